package dev.sprox.tools.input;

import org.jspecify.annotations.Nullable;

/**
 * What a table's named columns say of each row. Null where no column was named.
 *
 * @param offsets with the logarithm of the exposure
 * @param folds numbered from 0 in order of first appearance
 */
@SuppressWarnings("ArrayRecordComponent")
public record RowFacts(
    double @Nullable [] weights,
    double @Nullable [] offsets,
    double @Nullable [] events,
    int @Nullable [] folds) {
  public static final RowFacts NONE = new RowFacts(null, null, null, null);
}
