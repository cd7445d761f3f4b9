package dev.sprox.constraint;

import java.util.Arrays;

/** Makes exact the zeros, bounds and equal neighbours that an interior point only nears. */
final class Ties {
  /** A row holds when its give is below this share of what the curvature alone allows. */
  private static final double STIFF = 1e-3;

  private Ties() {}

  static void snap(Coupling rows, double[] give, double[] metric, double[] weights) {
    UnionFind groups = new UnionFind(weights.length);
    boolean[] holds = new boolean[rows.rows()];
    for (int row = 0; row < holds.length; row++) {
      holds[row] = give[row] < STIFF * rows.compliance(row, metric);
      int k = rows.starts[row];
      boolean difference =
          rows.length(row) == 2 && rows.values[k] == -rows.values[k + 1] && rows.targets[row] == 0;
      if (holds[row] && difference) {
        groups.join(rows.indices[k], rows.indices[k + 1]);
      }
    }
    double[] values = new double[weights.length];
    double[] masses = new double[weights.length];
    for (int j = 0; j < weights.length; j++) {
      int group = groups.find(j);
      masses[group] += metric[j];
      values[group] += metric[j] / masses[group] * (weights[j] - values[group]);
    }
    for (int row = 0; row < holds.length; row++) {
      if (holds[row] && rows.length(row) == 1) {
        int k = rows.starts[row];
        values[groups.find(rows.indices[k])] = rows.targets[row] / rows.values[k] + 0.0;
      }
    }
    Arrays.setAll(weights, j -> values[groups.find(j)]);
  }
}
