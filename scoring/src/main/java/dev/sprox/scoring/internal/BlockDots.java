package dev.sprox.scoring.internal;

import org.jspecify.annotations.Nullable;

/**
 * The inner loops of scoring several outputs, in the order of {@link Dots}. A pass over a row
 * serves a block of outputs, whose sums stay in registers. Arrays of sums ran at half the speed.
 */
final class BlockDots {
  /** As many sums as the 16 floating-point registers of x86 hold beside the operands. */
  private static final int BLOCK = 12;

  private BlockDots() {}

  /**
   * Brings one block of the entries' weights into the cache. This loop is so short that the
   * processor has many misses under way at once, where that of the sums has two or three.
   */
  private static void prefetch(ScoringTable table, int[] columns, int from, int to, int output) {
    int outputs = table.outputs;
    int width = table.width & Integer.MAX_VALUE;
    for (int at = from; at < to; at++) {
      int column = columns[at];
      // Java has no prefetch, and the compiler drops a load that is not used.
      if (column >= 0
          && column < width
          && Double.isNaN(table.at(table.slot(column) * outputs + output))) {
        throw new AssertionError("weights are finite");
      }
    }
  }

  /**
   * Writes the margins from {@code into[start]} on, if there is an array.
   *
   * @param prefetch whether to prefetch, if the table outgrows the cache
   * @return the first output with the largest margin, or −1 if any is NaN
   */
  static int margins(
      ScoringTable table,
      double[] intercepts,
      int[] columns,
      double[] values,
      int from,
      int to,
      double offset,
      double @Nullable [] into,
      int start,
      boolean prefetch) {
    int outputs = table.outputs;
    double[] doubles = table.doubles;
    float[] floats = table.floats;
    int width = table.width & Integer.MAX_VALUE; // So one unsigned test checks a column.
    int best = 0;
    long largest = Long.MIN_VALUE;
    for (int first = 0; first < outputs; first += BLOCK) {
      int size = Math.min(BLOCK, outputs - first);
      if (prefetch && table.isLarge()) {
        prefetch(table, columns, from, to, first + size - 1);
      }
      double s0 = 0,
          s1 = 0,
          s2 = 0,
          s3 = 0,
          s4 = 0,
          s5 = 0,
          s6 = 0,
          s7 = 0,
          s8 = 0,
          s9 = 0,
          s10 = 0,
          s11 = 0;
      if (table.isFloat()) {
        for (int at = from; at < to; at++) {
          int column = columns[at];
          if (column < 0 || column >= width) continue;
          int index = table.slot(column) * outputs + first;
          double value = values[at];
          s0 += floats[index] * value;
          s1 += floats[index + 1] * value;
          if (size <= 2) continue;
          s2 += floats[index + 2] * value;
          s3 += floats[index + 3] * value;
          if (size <= 4) continue;
          s4 += floats[index + 4] * value;
          s5 += floats[index + 5] * value;
          if (size <= 6) continue;
          s6 += floats[index + 6] * value;
          s7 += floats[index + 7] * value;
          if (size <= 8) continue;
          s8 += floats[index + 8] * value;
          s9 += floats[index + 9] * value;
          if (size <= 10) continue;
          s10 += floats[index + 10] * value;
          s11 += floats[index + 11] * value;
        }
      } else {
        for (int at = from; at < to; at++) {
          int column = columns[at];
          if (column < 0 || column >= width) continue;
          int index = table.slot(column) * outputs + first;
          double value = values[at];
          s0 += doubles[index] * value;
          s1 += doubles[index + 1] * value;
          if (size <= 2) continue;
          s2 += doubles[index + 2] * value;
          s3 += doubles[index + 3] * value;
          if (size <= 4) continue;
          s4 += doubles[index + 4] * value;
          s5 += doubles[index + 5] * value;
          if (size <= 6) continue;
          s6 += doubles[index + 6] * value;
          s7 += doubles[index + 7] * value;
          if (size <= 8) continue;
          s8 += doubles[index + 8] * value;
          s9 += doubles[index + 9] * value;
          if (size <= 10) continue;
          s10 += doubles[index + 10] * value;
          s11 += doubles[index + 11] * value;
        }
      }
      for (int output = first; output < first + size; output++) {
        double margin = s0 + intercepts[output] + offset;
        if (into != null) {
          into[start + output] = margin;
        }
        long rank = rank(margin);
        best = rank > largest ? output : best;
        largest = Math.max(largest, rank);
        s0 = s1;
        s1 = s2;
        s2 = s3;
        s3 = s4;
        s4 = s5;
        s5 = s6;
        s6 = s7;
        s7 = s8;
        s8 = s9;
        s9 = s10;
        s10 = s11;
      }
    }
    return largest == rank(Double.NaN) ? -1 : best;
  }

  /** Orders as the margins do, with NaN on top. The largest long is found without a branch. */
  static long rank(double margin) {
    long bits = Double.doubleToLongBits(margin);
    return bits ^ (bits >> 63 >>> 1);
  }
}
