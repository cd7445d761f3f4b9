package dev.sprox.scoring.internal;

import java.util.Arrays;

/**
 * Immutable weights, as doubles or floats, with a column's outputs side by side in its slot. Any
 * column outside the table has weight zero.
 *
 * <p>In a dense table a column is its own slot. A compact one cuts the columns into pages of
 * 2^shift, and the slot is {@code pages[column >>> shift] + column}. Its unused pages all lead to
 * the same zeros, so that a look-up needs no branch.
 */
public final class WeightTable {
  /** The most columns that a model or a dataset may have. */
  public static final int MAX_COLUMNS = 1 << 28;

  /** The most weights, so that they fit one array with its padding. */
  static final int MAX_WEIGHTS = Integer.MAX_VALUE - 16;

  /** A zero after the last of several outputs, which {@link BlockDots} reads in pairs. */
  private static final int PADDING = 1;

  /** Up to a megabyte of weights, a compact table saves too little to pay for its look-up. */
  private static final int ALWAYS_DENSE = 1 << 17;

  /** With one column in this many used, a compact table is about half the size of a dense one. */
  static final int COMPACT_RATIO = 8;

  private static final int LARGEST_SHIFT = 16;
  private static final int WINDOW = 1 << 12;

  /** Weights that lie at {@code column * outputs + output}, wherever they are kept. */
  public interface Source {
    void copy(int from, double[] into, int at, int count);

    static Source of(double[] weights) {
      return (from, into, at, count) -> System.arraycopy(weights, from, into, at, count);
    }
  }

  final int width;
  final int outputs;
  final int shift;

  /** Empty in a dense table. */
  final int[] pages;

  /** One of these two is empty. */
  final double[] doubles;

  final float[] floats;

  private WeightTable(
      int width, int outputs, int shift, int[] pages, double[] doubles, float[] floats) {
    this.width = width;
    this.outputs = outputs;
    this.shift = shift;
    this.pages = pages;
    this.doubles = doubles;
    this.floats = floats;
  }

  /** Copies every column's weights. */
  public static WeightTable of(int width, int outputs, Source all) {
    int length = Math.multiplyExact(width, outputs);
    int mostUsed = compactBelow(width, outputs);
    int[] used = new int[64];
    int count = 0;
    double[] window = new double[mostUsed == 0 ? 0 : WINDOW];
    for (int from = 0, size; from < length && count < mostUsed; from += size) {
      size = Math.min(WINDOW, length - from);
      all.copy(from, window, 0, size);
      for (int at = nextNonzero(window, 0, size);
          at < size;
          at = nextNonzero(window, at + 1, size)) {
        int column = (from + at) / outputs;
        if (count == 0 || used[count - 1] != column) {
          used = count < used.length ? used : Arrays.copyOf(used, 2 * count);
          used[count++] = column;
        }
      }
    }
    WeightTable table = empty(width, outputs, Arrays.copyOf(used, count));
    if (!table.isCompact()) {
      all.copy(0, table.doubles, 0, length);
      return table;
    }
    for (int at = 0; at < count; at++) {
      all.copy(used[at] * outputs, table.doubles, table.slot(used[at]) * outputs, outputs);
    }
    return table;
  }

  /** Copies the weights of some columns, which ascend. */
  static WeightTable of(int width, int outputs, int[] used, double[] theirWeights) {
    WeightTable table = empty(width, outputs, used);
    for (int at = 0; at < used.length; at++) {
      System.arraycopy(
          theirWeights, at * outputs, table.doubles, table.slot(used[at]) * outputs, outputs);
    }
    return table;
  }

  /** A dense table that may keep the array. */
  static WeightTable adopt(int width, int outputs, double[] all) {
    double[] padded = outputs == 1 ? all : Arrays.copyOf(all, all.length + PADDING);
    return new WeightTable(width, outputs, 0, new int[0], padded, new float[0]);
  }

  /** A table is compact if it uses fewer columns than this. */
  private static int compactBelow(int width, int outputs) {
    return (long) width * outputs <= ALWAYS_DENSE ? 0 : width / COMPACT_RATIO;
  }

  private static int nextNonzero(double[] values, int from, int to) {
    int at = from;
    while (at < to && values[at] == 0) {
      at++;
    }
    return at;
  }

  /** Zeros, with a slot of its own for each used column. */
  private static WeightTable empty(int width, int outputs, int[] used) {
    int slots = width;
    int shift = 0;
    int[] pages = {};
    if (used.length < compactBelow(width, outputs)) {
      shift = smallestShift(width, outputs, used);
      pages = new int[((width - 1) >>> shift) + 1];
      for (int page = 0; page < pages.length; page++) {
        pages[page] = -(page << shift);
      }
      slots = 1 << shift;
      for (int at = 0; at < used.length; at++) {
        if (at == 0 || used[at] >>> shift != used[at - 1] >>> shift) {
          pages[used[at] >>> shift] += slots;
          slots += 1 << shift;
        }
      }
    }
    double[] zeros = new double[(int) length(slots, outputs, pages.length != 0)];
    return new WeightTable(width, outputs, shift, pages, zeros, new float[0]);
  }

  /** A compact table of one output is a power of two long, so that {@link Dots} can mask a slot. */
  private static long length(long slots, int outputs, boolean compact) {
    if (outputs > 1) {
      return slots * outputs + PADDING;
    }
    return compact ? Long.highestOneBit(2 * slots - 1) : slots;
  }

  /** The size of page that makes the smallest table. */
  private static int smallestShift(int width, int outputs, int[] used) {
    // Two neighbours are on different pages for every shift below the length of their XOR.
    int[] byLength = new int[Integer.SIZE];
    for (int at = 1; at < used.length; at++) {
      byLength[Integer.SIZE - Integer.numberOfLeadingZeros(used[at] ^ used[at - 1])]++;
    }
    int best = 0;
    long fewestBytes = Long.MAX_VALUE;
    long storedPages = used.length + 1L;
    for (int shift = 0; shift <= LARGEST_SHIFT; shift++) {
      storedPages -= byLength[shift];
      long bytes =
          (long) Integer.BYTES * (width >>> shift)
              + Double.BYTES * length(storedPages << shift, outputs, true);
      if (bytes < fewestBytes) {
        fewestBytes = bytes;
        best = shift;
      }
    }
    return best;
  }

  /** The same table with each weight rounded to the nearest float. */
  WeightTable toFloats() {
    if (isFloat()) {
      return this;
    }
    float[] rounded = new float[doubles.length];
    for (int at = 0; at < rounded.length; at++) {
      rounded[at] = (float) doubles[at];
      if (Float.isInfinite(rounded[at])) {
        throw new IllegalStateException("the weight " + doubles[at] + " is too large for a float");
      }
    }
    return new WeightTable(width, outputs, shift, pages, new double[0], rounded);
  }

  public int columns() {
    return width;
  }

  public boolean isFloat() {
    return floats.length != 0;
  }

  boolean isLarge() {
    return doubles.length + floats.length / 2 > ALWAYS_DENSE;
  }

  boolean isCompact() {
    return pages.length != 0;
  }

  /** For a column within the width. */
  int slot(int column) {
    return isCompact() ? pages[column >>> shift] + column : column;
  }

  double at(int index) {
    return isFloat() ? floats[index] : doubles[index];
  }

  public double weight(int column, int output) {
    return column >= 0 && column < width ? at(slot(column) * outputs + output) : 0;
  }

  /** The columns with a nonzero weight, ascending. */
  public int[] usedColumns() {
    return usedColumns(width);
  }

  /** The first of the used columns, up to this many. */
  int[] usedColumns(int atMost) {
    int[] used = new int[Math.min(atMost, 64)];
    int count = 0;
    for (int column = 0; column < width && count < atMost; column++) {
      if (isCompact() && slot(column) == 0) {
        column += (1 << shift) - 1;
      } else if (isUsed(column)) {
        used = count < used.length ? used : Arrays.copyOf(used, Math.min(atMost, 2 * count));
        used[count++] = column;
      }
    }
    return Arrays.copyOf(used, count);
  }

  private boolean isUsed(int column) {
    for (int output = 0, first = slot(column) * outputs; output < outputs; output++) {
      if (at(first + output) != 0) {
        return true;
      }
    }
    return false;
  }
}
