package dev.sprox.scoring;

import dev.sprox.scoring.internal.HashWidth;
import dev.sprox.scoring.internal.Murmur3;
import dev.sprox.scoring.internal.WeightTable;
import java.util.Arrays;
import java.util.Objects;

/**
 * A sparse row made from named features by hashing, so that no dictionary is needed. Use the same
 * width to train and to score. A row is for one thread, and allocates nothing once it has grown.
 *
 * <pre>{@code
 * FeatureHasher row = new FeatureHasher(1 << 20);
 * row.clear().add("country", "DE").add("visits", 3);
 * double chance = predictor.probability(row.columns(), row.values(), row.count());
 * }</pre>
 *
 * <p>A name's column is |h| mod width, where h is the 32-bit MurmurHash3 of its UTF-8 with seed 0.
 * Features that share a column add up. This is scikit-learn's {@code FeatureHasher} with {@code
 * alternate_sign=False}.
 */
public final class FeatureHasher {
  private final int width;
  private final Murmur3 hash = new Murmur3();
  private int[] columns;
  private double[] values = new double[64];
  private int[] positions = new int[256]; // Open addressing: 1 + where a column is, or 0.
  private int count;

  /** An empty row that hashes into this many columns. */
  public FeatureHasher(int width) {
    if (width <= 0) {
      throw new IllegalArgumentException(
          "the width must be from 1 to " + WeightTable.MAX_COLUMNS + ", but is " + width);
    }
    this.width = width;
    this.columns = HashWidth.note(new int[values.length + HashWidth.ROOM], width);
  }

  /** Empties the row. */
  public FeatureHasher clear() {
    Arrays.fill(positions, 0);
    count = 0;
    return this;
  }

  /** Adds a numeric feature. */
  public FeatureHasher add(CharSequence name, double value) {
    return put(hash.add(name).finish(), value);
  }

  /** Adds a category: the feature "name=level", with the value 1. */
  public FeatureHasher add(CharSequence name, CharSequence level) {
    Objects.requireNonNull(level, "level"); // Before the hash is half fed.
    return put(hash.add(name).add("=").add(level).finish(), 1);
  }

  /** The row's columns, in the first {@link #count} places. The array is reused. */
  public int[] columns() {
    return columns;
  }

  /** The row's values, in the first {@link #count} places. The array is reused. */
  public double[] values() {
    return values;
  }

  /** The number of distinct columns in the row. */
  public int count() {
    return count;
  }

  private FeatureHasher put(int hashed, double value) {
    if (count == values.length) {
      grow();
    }
    int column = (int) (Math.abs((long) hashed) % width);
    int slot = slot(column);
    if (positions[slot] == 0) {
      columns[count] = column;
      values[count] = 0;
      positions[slot] = ++count;
    }
    values[positions[slot] - 1] += value;
    return this;
  }

  private int slot(int column) {
    int mask = positions.length - 1;
    int slot = column & mask;
    while (positions[slot] != 0 && columns[positions[slot] - 1] != column) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  private void grow() {
    columns = HashWidth.note(Arrays.copyOf(columns, 2 * count + HashWidth.ROOM), width);
    values = Arrays.copyOf(values, 2 * count);
    positions = new int[8 * count];
    for (int at = 0; at < count; at++) {
      positions[slot(columns[at])] = at + 1;
    }
  }
}
