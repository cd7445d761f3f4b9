package dev.sprox.tools.command;

import dev.sprox.tables.text.Figures;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A small dense problem to write out in any format, with a naive objective to check answers by. */
@SuppressWarnings("ArrayRecordComponent")
record Sample(double[][] x, double[] y) {
  static Sample regression(int rows, int columns, long seed) {
    Random random = new Random(seed);
    double[][] x = new double[rows][columns];
    double[] y = new double[rows];
    for (int row = 0; row < rows; row++) {
      for (int column = 0; column < columns; column++) {
        x[row][column] =
            random.nextInt(4) == 0 ? 0 : Math.round(100 * random.nextGaussian()) / 100.0;
        y[row] += x[row][column] * (column % 2 == 0 ? 1 : -0.5);
      }
      y[row] = Math.round(100 * (y[row] + 0.3 + random.nextGaussian())) / 100.0;
    }
    return new Sample(x, y);
  }

  static Sample binary(int rows, int columns, long seed) {
    return regression(rows, columns, seed).labels(y -> y > 0 ? 1 : -1);
  }

  Sample labels(DoubleUnaryOperator change) {
    return new Sample(x, DoubleStream.of(y).map(change).toArray());
  }

  Sample column(int column, IntToDoubleFunction valueOfRow) {
    double[][] changed = Stream.of(x).map(double[]::clone).toArray(double[][]::new);
    IntStream.range(0, x.length)
        .forEach(row -> changed[row][column] = valueOfRow.applyAsDouble(row));
    return new Sample(changed, y);
  }

  String libsvm() {
    return libsvm(1);
  }

  String libsvm(int base) {
    StringBuilder text = new StringBuilder();
    for (int row = 0; row < y.length; row++) {
      text.append(Figures.exact(y[row]));
      for (int column = 0; column < x[row].length; column++) {
        text.append(x[row][column] == 0 ? "" : " " + (column + base) + ":" + x[row][column]);
      }
      text.append('\n');
    }
    return text.toString();
  }

  double margin(int row, Map<String, Double> weights) {
    return weights.get("intercept")
        + IntStream.range(0, x[row].length)
            .mapToDouble(column -> x[row][column] * weights.getOrDefault("" + (column + 1), 0.0))
            .sum();
  }

  /**
   * The largest violation of the elastic net's optimality conditions, for the logistic or the
   * squared loss. Each is measured against its column's size and the size of the residuals.
   */
  double violation(Map<String, Double> weights, boolean logistic, double l1, double l2) {
    double[] slopes =
        IntStream.range(0, y.length)
            .mapToDouble(
                row ->
                    logistic
                        ? -y[row] / (1 + Math.exp(y[row] * margin(row, weights)))
                        : margin(row, weights) - y[row])
            .toArray();
    double residual = Math.sqrt(mean(row -> slopes[row] * slopes[row]));
    double worst = Math.abs(mean(row -> slopes[row])) / residual;
    for (int j = 0; j < x[0].length; j++) {
      int column = j;
      double centre = mean(row -> x[row][column]);
      double size = Math.sqrt(mean(row -> Math.pow(x[row][column] - centre, 2)));
      double weight = weights.getOrDefault("" + (column + 1), 0.0);
      double gradient = mean(row -> slopes[row] * (x[row][column] - centre)) + l2 * weight;
      double excess =
          weight == 0
              ? Math.max(0, Math.abs(gradient) - l1)
              : Math.abs(gradient + l1 * Math.signum(weight));
      worst = Math.max(worst, excess == 0 ? 0 : excess / ((size + Math.sqrt(l2)) * residual));
    }
    return worst;
  }

  double mean(IntToDoubleFunction valueOfRow) {
    return IntStream.range(0, y.length).mapToDouble(valueOfRow).average().orElseThrow();
  }
}
