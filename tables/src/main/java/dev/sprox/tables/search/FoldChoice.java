package dev.sprox.tables.search;

import dev.sprox.Validation;
import dev.sprox.scoring.Measure;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How rows are held out, where the user has said only some of it.
 *
 * @param count the user's, if any
 */
public record FoldChoice(@Nullable Integer count, int usualCount, Measure measure) {
  /** Up to this many names are taken for the user's own folds, and more for groups to deal out. */
  private static final int MOST_NAMED_FOLDS = 20;

  public Validation of(int rows, int @Nullable [] groups, double @Nullable [] times) {
    if (groups != null) {
      boolean few = IntStream.of(groups).distinct().count() <= MOST_NAMED_FOLDS;
      return atMost(few ? MOST_NAMED_FOLDS : usualCount).groups(groups);
    }
    return times != null
        ? atMost(usualCount).times(times)
        : atMost(Math.clamp(rows, 2, usualCount));
  }

  private Validation atMost(int usual) {
    return Validation.folds(count == null ? usual : count).measure(measure);
  }
}
