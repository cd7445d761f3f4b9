package dev.sprox;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * How people know the columns and labels of a dataset. A model inherits the schema of the data that
 * it was trained on, and both keep it in their files. Immutable: each change returns a copy.
 *
 * {@snippet :
 * Schema schema =
 *     Schema.plain().columnNames(List.of("age", "income")).labelNames(Map.of(0.0, "no", 1.0, "yes"));
 * }
 */
public final class Schema {
  private static final Schema PLAIN = new Schema(0, List.of(), Map.of(), Map.of());

  private final int indexBase;
  private final List<String> columnNames;
  private final Map<Double, String> labelNames;
  private final Map<String, String> metadata;

  private Schema(
      int indexBase,
      List<String> columnNames,
      Map<Double, String> labelNames,
      Map<String, String> metadata) {
    this.indexBase = indexBase;
    this.columnNames = columnNames;
    this.labelNames = labelNames;
    this.metadata = metadata;
  }

  /** Columns numbered from 0, and no names. */
  public static Schema plain() {
    return PLAIN;
  }

  /**
   * The number that the source file gives its first column. In this API that is always column 0.
   */
  public int indexBase() {
    return indexBase;
  }

  /** A copy with this index base, 0 or 1. */
  public Schema indexBase(int base) {
    if (base != 0 && base != 1) {
      throw new IllegalArgumentException("the index base must be 0 or 1, but is " + base);
    }
    return new Schema(base, columnNames, labelNames, metadata);
  }

  /** One name for each column, or none at all. */
  public List<String> columnNames() {
    return columnNames;
  }

  /** A copy with these column names. */
  public Schema columnNames(List<String> names) {
    return new Schema(indexBase, List.copyOf(names), labelNames, metadata);
  }

  /** The text that each label stands for, in ascending order of label. Empty for plain numbers. */
  public Map<Double, String> labelNames() {
    return labelNames;
  }

  /** A copy with these label names. */
  public Schema labelNames(Map<Double, String> names) {
    return new Schema(indexBase, columnNames, sortedCopy(names), metadata);
  }

  /** Free text, such as how columns were encoded. The library stores it and does not read it. */
  public Map<String, String> metadata() {
    return metadata;
  }

  /** A copy with this metadata in place of the present. */
  public Schema metadata(Map<String, String> entries) {
    return new Schema(indexBase, columnNames, labelNames, sortedCopy(entries));
  }

  /** Sorted, so that equal contents give equal files. */
  static <K> Map<K, String> sortedCopy(Map<K, String> map) {
    return Collections.unmodifiableMap(new TreeMap<>(Map.copyOf(map)));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Schema that
        && indexBase == that.indexBase
        && columnNames.equals(that.columnNames)
        && labelNames.equals(that.labelNames)
        && metadata.equals(that.metadata);
  }

  @Override
  public int hashCode() {
    return Objects.hash(indexBase, columnNames, labelNames, metadata);
  }

  @Override
  public String toString() {
    return "Schema[base "
        + indexBase
        + ", "
        + columnNames.size()
        + " column names, label names "
        + labelNames
        + "]";
  }
}
