package dev.sprox.spark;

import dev.sprox.parallel.Workspace;
import java.util.Arrays;
import java.util.Iterator;

/**
 * The columns' standard deviations as Spark defines them: σ² = Σ s·(x − mean)² / (Σs − Σs²/Σs), for
 * row weights s. They take a round of their own, as the first round's Σx² cannot tell a constant
 * column from one that lies far from zero.
 *
 * <p>The message holds the means. The result holds, over a column's nonzeros, Σ s·(x − mean) and
 * then Σ s·(x − mean)², and last of all Σs².
 */
record Deviations() implements Cluster.Task {
  /** A deviation below this share of the mean is rounding. */
  private static final double CONSTANT = 1e-13;

  /** Each column's 1/σ, or 0 if it is constant. */
  static double[] reciprocals(Cluster cluster, RowStatistics statistics) {
    Moments moments = statistics.moments;
    double[] means = new double[statistics.columns];
    Arrays.setAll(means, moments::mean);
    double[] sums = cluster.sum(new Deviations(), means, 2 * means.length + 1);
    double weight = moments.weight();
    double freedom = 1 - sums[2 * means.length] / weight / weight;
    double[] reciprocals = new double[means.length];
    for (int j = 0; j < means.length && freedom > 0; j++) {
      double zeros = 1 - moments.density(j);
      double drift = sums[2 * j] / weight - zeros * means[j];
      double square = sums[2 * j + 1] / weight + zeros * means[j] * means[j];
      double deviation = Math.sqrt((square - drift * drift) / freedom);
      reciprocals[j] = deviation > CONSTANT * Math.abs(means[j]) ? 1 / deviation : 0;
    }
    return reciprocals;
  }

  @Override
  public double[] run(Iterator<Block> blocks, double[] means, Workspace workspace) {
    double[] sums = new double[2 * means.length + 1];
    while (blocks.hasNext()) {
      Block block = blocks.next();
      for (int row = 0; row < block.rows(); row++) {
        add(block, row, means, sums);
      }
    }
    return sums;
  }

  private static void add(Block block, int row, double[] means, double[] sums) {
    double weight = block.rowWeights[row];
    sums[2 * means.length] += weight * weight;
    for (int k = block.start(row), end = block.start(row + 1); k < end; k++) {
      int column = block.column(k);
      double distance = block.value(k) - means[column];
      sums[2 * column] += weight * distance;
      sums[2 * column + 1] += weight * distance * distance;
    }
  }
}
