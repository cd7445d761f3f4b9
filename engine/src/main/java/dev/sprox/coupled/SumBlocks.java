package dev.sprox.coupled;

import dev.sprox.constraint.Coupling;
import dev.sprox.constraint.Vectors;
import java.util.Arrays;

/** Blocks whose columns are the identity, so that nothing needs factoring. */
final class SumBlocks extends Blocks {
  private final int filled;

  SumBlocks(int[][] groups, Cost cost) {
    super(groups, groups[0].length, cost);
    this.filled = groups.length;
  }

  @Override
  void addImage(int block, double factor, double[] local, double[] sum) {
    if (block < filled) {
      Vectors.add(factor, local, sum);
    }
  }

  @Override
  void addPull(int block, double[] multipliers, double[] local) {
    Vectors.add(1, multipliers, local);
  }

  @Override
  void measure(int block, double[] x, double[] sums, double[] magnitudes) {
    for (int k = 0; k < variables[block].length; k++) {
      sums[k] += x[variables[block][k]];
      magnitudes[k] += Math.abs(x[variables[block][k]]);
    }
  }

  @Override
  void solve(Edges.Pair pair, double[] image, double[][] scratch) {
    divide(
        image, filled == 1 ? stepSizes[0] : stepSizes[pair.master()] + stepSizes[pair.partner()]);
  }

  @Override
  void solveAll(double[] image) {
    divide(image, Arrays.stream(stepSizes, 0, filled).sum());
  }

  private static void divide(double[] image, double divisor) {
    for (int row = 0; row < image.length; row++) {
      image[row] /= divisor;
    }
  }

  @Override
  void addEntries(int block, int row, int first, Coupling.Builder builder) {
    if (block < filled) {
      builder.entry(first + row, 1);
    }
  }
}
