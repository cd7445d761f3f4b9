package dev.sprox.scoring.internal;

import org.jspecify.annotations.Nullable;

/**
 * The inner loops of scoring. Each adds a row's products in the order given, with no fused
 * multiply-add, so a margin has the same bits in every form of table and on every JVM.
 */
final class Dots {
  /** Outputs whose sums stay in registers through a pass over a row. */
  private static final int BLOCK = 8;

  private Dots() {}

  /** For one output. */
  static double dot(WeightTable table, int[] columns, double[] values, int from, int to) {
    if (table.isCompact()) {
      return table.isFloat()
          ? dot(table.floats, table.pages, table.shift, columns, values, from, to)
          : dot(table.doubles, table.pages, table.shift, columns, values, from, to);
    }
    return table.isFloat()
        ? dot(table.floats, columns, values, from, to)
        : dot(table.doubles, columns, values, from, to);
  }

  /** The test of the column doubles as the array's bounds check. */
  private static double dot(double[] weights, int[] columns, double[] values, int from, int to) {
    double sum = 0;
    for (int at = from; at < to; at++) {
      int column = columns[at];
      if (column >= 0 && column < weights.length) {
        sum += weights[column] * values[at];
      }
    }
    return sum;
  }

  private static double dot(float[] weights, int[] columns, double[] values, int from, int to) {
    double sum = 0;
    for (int at = from; at < to; at++) {
      int column = columns[at];
      if (column >= 0 && column < weights.length) {
        sum += weights[column] * values[at];
      }
    }
    return sum;
  }

  private static double dot(
      double[] weights, int[] pages, int shift, int[] columns, double[] values, int from, int to) {
    double sum = 0;
    for (int at = from; at < to; at++) {
      int column = columns[at];
      int page = column >> shift;
      if (page >= 0 && page < pages.length) {
        sum += weights[pages[page] + column] * values[at];
      }
    }
    return sum;
  }

  private static double dot(
      float[] weights, int[] pages, int shift, int[] columns, double[] values, int from, int to) {
    double sum = 0;
    for (int at = from; at < to; at++) {
      int column = columns[at];
      int page = column >> shift;
      if (page >= 0 && page < pages.length) {
        sum += weights[pages[page] + column] * values[at];
      }
    }
    return sum;
  }

  static double dot(WeightTable table, double[] row, int output) {
    double sum = 0;
    for (int column = 0, end = Math.min(row.length, table.width); column < end; column++) {
      sum += table.at(table.slot(column) * table.outputs + output) * row[column];
    }
    return sum;
  }

  /**
   * For several outputs. Writes their margins from {@code into[start]} on, if there is an array.
   *
   * @return the first output with the largest margin, or −1 if any is NaN
   */
  static int margins(
      WeightTable table,
      double[] intercepts,
      int[] columns,
      double[] values,
      int from,
      int to,
      double offset,
      double @Nullable [] into,
      int start) {
    int outputs = table.outputs;
    int best = 0;
    double largest = Double.NEGATIVE_INFINITY;
    for (int first = 0; first < outputs; first += BLOCK) {
      int size = Math.min(BLOCK, outputs - first);
      double s0 = 0, s1 = 0, s2 = 0, s3 = 0, s4 = 0, s5 = 0, s6 = 0, s7 = 0;
      for (int at = from; at < to; at++) {
        int column = columns[at];
        if (column >= 0 && column < table.width) {
          int index = table.slot(column) * outputs + first;
          double value = values[at];
          s0 += table.at(index) * value;
          s1 += table.at(index + 1) * value;
          s2 += table.at(index + 2) * value;
          s3 += table.at(index + 3) * value;
          if (size > BLOCK / 2) {
            s4 += table.at(index + 4) * value;
            s5 += table.at(index + 5) * value;
            s6 += table.at(index + 6) * value;
            s7 += table.at(index + 7) * value;
          }
        }
      }
      for (int output = first; output < first + size; output++) {
        double margin = s0 + intercepts[output] + offset;
        if (into != null) {
          into[start + output] = margin;
        }
        best = margin > largest ? output : best;
        largest = Math.max(largest, margin);
        s0 = s1;
        s1 = s2;
        s2 = s3;
        s3 = s4;
        s4 = s5;
        s5 = s6;
        s6 = s7;
      }
    }
    return Double.isNaN(largest) ? -1 : best;
  }
}
