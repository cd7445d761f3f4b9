package dev.sprox.coupled;

import dev.sprox.constraint.Coupling;
import dev.sprox.constraint.SmallCholesky;
import dev.sprox.constraint.Vectors;

/**
 * Blocks with any columns. An edge's factor is made at its first step, and kept if there is room.
 */
final class DenseBlocks extends Blocks {
  private final double[][] columns;
  private final double[][][] grams;
  private final SmallCholesky whole;
  private final FactorStore factors;

  DenseBlocks(BlockForming.Formed formed, double[][] columns, Cost cost, FactorStore factors) {
    super(formed.groups(), columns[0].length, cost);
    this.columns = columns;
    this.grams = formed.grams();
    double[][] total = SmallCholesky.triangle(constraints);
    for (int block = 0; block < grams.length; block++) {
      SmallCholesky.add(stepSizes[block], grams[block], total);
    }
    this.whole = new SmallCholesky(total);
    this.factors = factors;
  }

  @Override
  void addImage(int block, double factor, double[] local, double[] sum) {
    int[] own = variables[block];
    int k = 0;
    for (; k < own.length - 3; k += 4) { // Four columns at once wait for memory only once.
      double[] first = columns[own[k]];
      double[] second = columns[own[k + 1]];
      double[] third = columns[own[k + 2]];
      double[] fourth = columns[own[k + 3]];
      double a = factor * local[k];
      double b = factor * local[k + 1];
      double c = factor * local[k + 2];
      double d = factor * local[k + 3];
      for (int row = 0; row < sum.length; row++) {
        sum[row] += a * first[row] + b * second[row] + c * third[row] + d * fourth[row];
      }
    }
    for (; k < own.length; k++) {
      Vectors.add(factor * local[k], columns[own[k]], sum);
    }
  }

  @Override
  void addPull(int block, double[] multipliers, double[] local) {
    int[] own = variables[block];
    for (int k = 0; k < own.length; k++) {
      local[k] += Vectors.dot(columns[own[k]], multipliers);
    }
  }

  @Override
  void measure(int block, double[] x, double[] sums, double[] magnitudes) {
    for (int j : variables[block]) {
      double[] column = columns[j];
      double value = x[j];
      Vectors.add(value, column, sums);
      for (int row = 0; row < magnitudes.length; row++) {
        magnitudes[row] += Math.abs(value * column[row]);
      }
    }
  }

  @Override
  void solve(Edges.Pair pair, double[] image, double[][] scratch) {
    if (grams.length == 1) {
      whole.solve(image);
    } else if (constraints == 1) {
      double gram =
          stepSizes[pair.master()] * grams[pair.master()][0][0]
              + stepSizes[pair.partner()] * grams[pair.partner()][0][0];
      image[0] = gram > 0 ? image[0] / gram : 0;
    } else {
      findFactor(pair, scratch);
      SmallCholesky.solve(scratch, image);
    }
  }

  private void findFactor(Edges.Pair pair, double[][] triangle) {
    if (!factors.read(pair.edge(), triangle)) {
      int one = pair.master();
      int other = pair.partner();
      for (int i = 0; i < constraints; i++) {
        Vectors.combine(
            stepSizes[one], grams[one][i], stepSizes[other], grams[other][i], triangle[i]);
      }
      SmallCholesky.factor(triangle);
      factors.write(pair.edge(), triangle);
    }
  }

  @Override
  double[][] scratch() {
    return SmallCholesky.triangle(constraints);
  }

  @Override
  void solveAll(double[] image) {
    whole.solve(image);
  }

  @Override
  void addEntries(int block, int row, int first, Coupling.Builder builder) {
    for (int k = 0; k < variables[block].length; k++) {
      builder.entry(first + k, columns[variables[block][k]][row]);
    }
  }
}
