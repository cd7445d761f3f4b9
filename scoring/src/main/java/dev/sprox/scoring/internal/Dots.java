package dev.sprox.scoring.internal;

/**
 * The inner loops of scoring one output. Each adds a row's products in the order given, with no
 * fused multiply-add, so a margin has the same bits in every form of table and on every JVM.
 */
final class Dots {
  private Dots() {}

  static double dot(ScoringTable table, int[] columns, double[] values, int from, int to) {
    if (table.hashed != null) {
      return dot(table, columns, values, from, to, 0);
    } else if (table.isCompact()) {
      return table.isFloat()
          ? dot(table.floats, table.pages, table.shift, columns, values, from, to)
          : dot(table.doubles, table.pages, table.shift, columns, values, from, to);
    }
    return table.isFloat()
        ? dot(table.floats, columns, values, from, to, 0)
        : dot(table.doubles, columns, values, from, to, 0);
  }

  /** One output, in any form of table. */
  static double dot(
      ScoringTable table, int[] columns, double[] values, int from, int to, int output) {
    double sum = 0;
    for (int at = from; at < to; at++) {
      sum += table.has(columns[at]) ? table.weight(columns[at], output) * values[at] : 0;
    }
    return sum;
  }

  /** The test of the column doubles as the array's bounds check. */
  private static double dot(
      double[] weights, int[] columns, double[] values, int from, int to, double start) {
    double sum = start;
    for (int at = from; at < to; at++) {
      int column = columns[at];
      if (column >= 0 && column < weights.length) {
        sum += weights[column] * values[at];
      }
    }
    return sum;
  }

  private static double dot(
      float[] weights, int[] columns, double[] values, int from, int to, double start) {
    double sum = start;
    for (int at = from; at < to; at++) {
      int column = columns[at];
      if (column >= 0 && column < weights.length) {
        sum += weights[column] * values[at];
      }
    }
    return sum;
  }

  /** The mask changes no slot. It spares the second bounds check. */
  private static double dot(
      double[] weights, int[] pages, int shift, int[] columns, double[] values, int from, int to) {
    double sum = 0;
    for (int at = from; at < to; at++) {
      int column = columns[at];
      int page = column >> shift;
      if (page >= 0 && page < pages.length) {
        sum += weights[(pages[page] + column) & (weights.length - 1)] * values[at];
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
        sum += weights[(pages[page] + column) & (weights.length - 1)] * values[at];
      }
    }
    return sum;
  }

  /**
   * Writes each row's sum at {@code row * stride}. A dense table takes two rows at a time, so that
   * neither waits for the other's cache misses or additions. A compact one lacks the registers.
   */
  static void dots(
      ScoringTable table,
      int[] starts,
      int[] columns,
      double[] values,
      int rows,
      double[] into,
      int stride) {
    int row = 0;
    for (; !table.isCompact() && table.hashed == null && row + 1 < rows; row += 2) {
      if (table.isFloat()) {
        dotTwo(table.floats, starts, row, columns, values, into, stride);
      } else {
        dotTwo(table.doubles, starts, row, columns, values, into, stride);
      }
    }
    for (; row < rows; row++) {
      into[row * stride] = dot(table, columns, values, starts[row], starts[row + 1]);
    }
  }

  private static void dotTwo(
      double[] weights,
      int[] starts,
      int row,
      int[] columns,
      double[] values,
      double[] into,
      int stride) {
    int first = starts[row];
    int second = starts[row + 1];
    int end = starts[row + 2];
    int shared = Math.min(second - first, end - second);
    double sum = 0;
    double other = 0;
    for (int at = 0; at < shared; at++) {
      int column = columns[first + at];
      if (column >= 0 && column < weights.length) {
        sum += weights[column] * values[first + at];
      }
      column = columns[second + at];
      if (column >= 0 && column < weights.length) {
        other += weights[column] * values[second + at];
      }
    }
    into[row * stride] = dot(weights, columns, values, first + shared, second, sum);
    into[(row + 1) * stride] = dot(weights, columns, values, second + shared, end, other);
  }

  private static void dotTwo(
      float[] weights,
      int[] starts,
      int row,
      int[] columns,
      double[] values,
      double[] into,
      int stride) {
    int first = starts[row];
    int second = starts[row + 1];
    int end = starts[row + 2];
    int shared = Math.min(second - first, end - second);
    double sum = 0;
    double other = 0;
    for (int at = 0; at < shared; at++) {
      int column = columns[first + at];
      if (column >= 0 && column < weights.length) {
        sum += weights[column] * values[first + at];
      }
      column = columns[second + at];
      if (column >= 0 && column < weights.length) {
        other += weights[column] * values[second + at];
      }
    }
    into[row * stride] = dot(weights, columns, values, first + shared, second, sum);
    into[(row + 1) * stride] = dot(weights, columns, values, second + shared, end, other);
  }

  static double dot(ScoringTable table, double[] row, int output) {
    double sum = 0;
    for (int column = 0, end = Math.min(row.length, table.width); column < end; column++) {
      sum += table.weight(column, output) * row[column];
    }
    return sum;
  }
}
