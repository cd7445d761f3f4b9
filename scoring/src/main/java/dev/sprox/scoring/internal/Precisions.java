package dev.sprox.scoring.internal;

import java.util.Arrays;
import java.util.stream.DoubleStream;

/**
 * How firmly each weight is known: the diagonal of the Laplace approximation. Most columns of a
 * wide model have met no row, and share the precision of their ridge. Nobody writes to the arrays.
 *
 * @param listed 0 for a weight that has its range's precision
 * @param ends where each range of columns ends, ascending. Later columns have no precision.
 * @param ofRanges at {@code range * outputs + output}
 */
@SuppressWarnings("ArrayRecordComponent")
public record Precisions(WeightTable listed, int[] ends, double[] ofRanges) {
  /** Listed for a weight that has no precision, in a range that has one. */
  public static final double NONE = Double.MIN_VALUE;

  /** 0 if the weight has none. */
  public double of(int column, int output) {
    return resolve(listed.weight(column, output), column, output);
  }

  /** As {@link WeightTable#gather}. */
  public void gather(int[] columns, int count, double[] into) {
    listed.gather(columns, count, into);
    for (int at = 0, index = 0; at < count; at++) {
      for (int output = 0; output < listed.outputs; output++, index++) {
        into[index] = resolve(into[index], columns[at], output);
      }
    }
  }

  /** Whether every weight has one. */
  public boolean areComplete() {
    boolean complete =
        ends.length > 0
            && ends[ends.length - 1] == listed.width
            && DoubleStream.of(ofRanges).allMatch(h -> h > 0);
    for (WeightTable layer = listed; layer != null && complete; layer = layer.base) {
      for (double own : layer.doubles) {
        complete &= own != NONE;
      }
    }
    return complete;
  }

  private double resolve(double own, int column, int output) {
    if (own != 0) {
      return own == NONE ? 0 : own;
    }
    int found = Arrays.binarySearch(ends, column);
    int range = found >= 0 ? found + 1 : ~found;
    return column >= 0 && range < ends.length ? ofRanges[range * listed.outputs + output] : 0;
  }
}
