package dev.sprox;

import dev.sprox.scoring.FeatureHasher;

/**
 * A sparse row made from named features by hashing, so that no dictionary is needed. Use the same
 * width to train and to score. A row is for one thread, and allocates nothing once it has grown.
 *
 * {@snippet :
 * HashedRow row = new HashedRow(1 << 20);
 * row.clear().add("country", "DE").add("visits", 3);
 * double chance = model.probability(row.columns(), row.values(), row.count());
 * }
 *
 * <p>It gives the columns of {@link FeatureHasher}, which services without the engine use.
 */
public final class HashedRow {
  private final FeatureHasher row;

  /** An empty row that hashes into this many columns. */
  public HashedRow(int width) {
    row = new FeatureHasher(width);
  }

  /** Empties the row. */
  public HashedRow clear() {
    row.clear();
    return this;
  }

  /** Adds a numeric feature. */
  public HashedRow add(CharSequence name, double value) {
    row.add(name, value);
    return this;
  }

  /** Adds a category: the feature "name=level", with the value 1. */
  public HashedRow add(CharSequence name, CharSequence level) {
    row.add(name, level);
    return this;
  }

  /** The row's columns, in the first {@link #count} places. The array is reused. */
  public int[] columns() {
    return row.columns();
  }

  /** The row's values, in the first {@link #count} places. The array is reused. */
  public double[] values() {
    return row.values();
  }

  /** The number of distinct columns in the row. */
  public int count() {
    return row.count();
  }
}
