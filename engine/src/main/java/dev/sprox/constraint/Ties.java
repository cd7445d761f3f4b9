package dev.sprox.constraint;

import java.util.Arrays;
import java.util.function.IntPredicate;

/** Makes exact the zeros, bounds and equal neighbours that an interior point only nears. */
public final class Ties {
  private Ties() {}

  /**
   * Gives each set of tied weights one value: the destination of any of them, or else their mean.
   *
   * @param active whether a penalised row is to be zero
   * @param destinations each weight's kink or bound, or NaN
   * @param metric weighs the mean
   */
  public static void snap(
      Coupling rows,
      IntPredicate active,
      double[] destinations,
      double[] metric,
      double[] weights) {
    UnionFind sets = new UnionFind(weights.length);
    for (int row = rows.equalities(); row < rows.rows(); row++) {
      int k = rows.starts[row];
      if (active.test(row) && rows.length(row) == 1) {
        destinations[rows.indices[k]] = 0;
      } else if (active.test(row)
          && rows.length(row) == 2
          && rows.values[k] == -rows.values[k + 1]) {
        sets.join(rows.indices[k], rows.indices[k + 1]);
      }
    }
    double[] values = new double[weights.length];
    double[] masses = new double[weights.length];
    for (int j = 0; j < weights.length; j++) {
      int set = sets.find(j);
      masses[set] += metric[j];
      values[set] += metric[j] / masses[set] * (weights[j] - values[set]);
    }
    for (int j = 0; j < weights.length; j++) {
      if (!Double.isNaN(destinations[j])) {
        values[sets.find(j)] = destinations[j];
      }
    }
    Arrays.setAll(weights, j -> values[sets.find(j)]);
  }
}
