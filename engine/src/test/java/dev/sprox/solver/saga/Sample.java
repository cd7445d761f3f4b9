package dev.sprox.solver.saga;

import dev.sprox.Dataset;
import java.util.Arrays;
import java.util.Comparator;
import java.util.SplittableRandom;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleSupplier;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** Random sparse rows on the heap, and a naive solver for them. The last column is empty. */
@SuppressWarnings("ArrayRecordComponent") // Samples are never compared.
record Sample(int width, int[][] columns, double[][] values, double[] labels) {
  /** Replaces the weights by their prox. */
  interface Prox {
    void apply(double[] weights, double step);
  }

  /**
   * Low columns are popular. {@code storage} rounds the values, which decides how they are kept.
   */
  static Sample of(int rows, int width, int draws, DoubleUnaryOperator storage) {
    SplittableRandom random = new SplittableRandom(rows);
    DoubleSupplier popular = () -> Math.pow(width, random.nextDouble()) - 1;
    Sample sample = new Sample(width, new int[rows][], new double[rows][], new double[rows]);
    for (int row = 0; row < rows; row++) {
      int[] drawn =
          IntStream.generate(() -> (int) popular.getAsDouble())
              .limit(row % 50 == 7 ? 0 : draws)
              .distinct()
              .sorted()
              .toArray();
      sample.columns[row] = drawn;
      sample.values[row] = random.doubles(drawn.length, 0.2, 1).map(storage).toArray();
      double margin = 0.5 + random.nextGaussian();
      for (int k = 0; k < drawn.length; k++) {
        margin += drawn[k] % 6 < 3 ? sample.values[row][k] * 2 * Math.cos(2 * drawn[k]) : 0;
      }
      sample.labels[row] = Math.signum(margin);
    }
    return sample;
  }

  Sample sortedByLabel() {
    Integer[] order = IntStream.range(0, rows()).boxed().toArray(Integer[]::new);
    Arrays.sort(order, Comparator.comparingDouble(row -> labels[row]));
    return new Sample(
        width,
        Arrays.stream(order).map(row -> columns[row]).toArray(int[][]::new),
        Arrays.stream(order).map(row -> values[row]).toArray(double[][]::new),
        Arrays.stream(order).mapToDouble(row -> labels[row]).toArray());
  }

  int rows() {
    return labels.length;
  }

  Dataset dataset() {
    try (Dataset.Builder builder = Dataset.builder()) {
      for (int row = 0; row < rows(); row++) {
        builder.add(labels[row], columns[row], values[row], columns[row].length);
      }
      return builder.columns(width).build();
    }
  }

  /** Plain proximal gradient steps until nothing moves. The intercept comes after the weights. */
  double[] optimum(DoubleBinaryOperator slope, Prox prox, double[] rowWeights, double[] offsets) {
    double step = 0.5;
    double total = Arrays.stream(rowWeights).sum();
    double[] weights = new double[width];
    double intercept = 0;
    for (double moved = 1; moved > 1e-10; ) {
      double[] next = weights.clone();
      double shift = 0;
      for (int row = 0; row < rows(); row++) {
        double margin = intercept + offsets[row];
        for (int k = 0; k < columns[row].length; k++) {
          margin += values[row][k] * weights[columns[row][k]];
        }
        double rowStep = step * rowWeights[row] / total * slope.applyAsDouble(labels[row], margin);
        shift -= rowStep;
        for (int k = 0; k < columns[row].length; k++) {
          next[columns[row][k]] -= rowStep * values[row][k];
        }
      }
      prox.apply(next, step);
      moved = Math.abs(shift);
      for (int column = 0; column < width; column++) {
        moved = Math.max(moved, Math.abs(next[column] - weights[column]));
      }
      weights = next;
      intercept += shift;
    }
    double[] optimum = Arrays.copyOf(weights, width + 1);
    optimum[width] = intercept;
    return optimum;
  }
}
