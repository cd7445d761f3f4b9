package dev.sprox.data;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import java.lang.foreign.MemorySegment;

/**
 * The labels of rows that have several or none, whose own label is NaN.
 *
 * @param pairs doubles (row, label) by ascending row; a row without labels has the one pair (row,
 *     NaN)
 */
record LabelLists(MemorySegment pairs) {
  static final int PAIR = 2 * Double.BYTES;
  static final LabelLists NONE = new LabelLists(MemorySegment.NULL);

  long size() {
    return pairs.byteSize() / PAIR;
  }

  /** The row of a pair, or infinity past the last. */
  double row(long pair) {
    return pair < size() ? pairs.getAtIndex(JAVA_DOUBLE, 2 * pair) : Double.POSITIVE_INFINITY;
  }

  double label(long pair) {
    return pairs.getAtIndex(JAVA_DOUBLE, 2 * pair + 1);
  }

  double[] of(int row) {
    long from = first(row);
    int count = (int) (first(row + 1) - from);
    double[] labels = new double[count == 0 || Double.isNaN(label(from)) ? 0 : count];
    for (int at = 0; at < labels.length; at++) {
      labels[at] = label(from + at);
    }
    return labels;
  }

  private long first(int row) {
    long low = 0;
    for (long high = size(); low < high; ) {
      long middle = (low + high) >>> 1;
      if (row(middle) < row) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
