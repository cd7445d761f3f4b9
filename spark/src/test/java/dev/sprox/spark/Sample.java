package dev.sprox.spark;

import dev.sprox.Loss;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Generated dense rows, with a naive objective and a naive solver to judge fits by. */
record Sample(List<Point> points, int columns, boolean logistic) {
  @SuppressWarnings("ArrayRecordComponent")
  record Point(double label, double weight, double[] values) {}

  /** Correlated sparse columns of unequal scales. Some rows weigh nothing. */
  static Sample of(long seed, int rows, int columns, boolean logistic) {
    SplittableRandom random = new SplittableRandom(seed);
    double[] truth = random.doubles(columns, -2, 2).map(w -> Math.abs(w) < 1 ? 0 : w).toArray();
    List<Point> points = new ArrayList<>();
    for (int i = 0; i < rows; i++) {
      double[] values = new double[columns];
      double common = random.nextGaussian();
      double margin = 0.5 + 2 * random.nextGaussian();
      for (int j = 0; j < columns; j++) {
        double value = random.nextInt(3) == 0 ? 1 + common + random.nextGaussian() : 0;
        margin += truth[j] * value;
        values[j] = value * (1 + j % 4);
      }
      double label = !logistic ? margin : i < 2 ? i : margin > 0 ? 1 : 0;
      points.add(new Point(label, i < 2 ? 1 : random.nextInt(4), values));
    }
    return new Sample(points, columns, logistic);
  }

  static Terms terms(boolean logistic, double l1, double l2, boolean intercept, boolean scaled) {
    NamedLoss loss = NamedLoss.of(logistic ? Loss.logistic() : Loss.squared());
    return new Terms(loss, l1, l2, intercept, scaled);
  }

  Sample map(UnaryOperator<Point> change) {
    return new Sample(points.stream().map(change).toList(), columns, logistic);
  }

  Sample sortedByLabel() {
    return new Sample(
        points.stream().sorted(Comparator.comparingDouble(Point::label)).toList(),
        columns,
        logistic);
  }

  LocalCluster cluster(int partitions) {
    int[] every = IntStream.range(0, columns).toArray();
    return new LocalCluster(
        logistic,
        points.size(),
        partitions,
        (builder, i) -> {
          Point point = points.get(i);
          builder.add(point.label, point.weight, columns, every, point.values);
        });
  }

  /** The intercept is the last of the weights. */
  double objective(Terms terms, double[] weights) {
    double sum = 0;
    for (Point point : points) {
      double margin = margin(point, weights);
      double loss =
          logistic
              ? Math.log1p(Math.exp((1 - 2 * point.label) * margin))
              : Math.pow(point.label - margin, 2) / 2;
      sum += point.weight * loss;
    }
    sum /= totalWeight();
    for (int j = 0; j < columns; j++) {
      sum += terms.l1() * Math.abs(weights[j]) + terms.l2() / 2 * weights[j] * weights[j];
    }
    return sum;
  }

  /** Cyclic coordinate descent, until nothing moves. */
  double[] optimum(Terms terms) {
    double[] weights = new double[columns + 1];
    double[] margins = new double[points.size()];
    double total = totalWeight();
    for (double moved = 1; moved > 1e-11; ) {
      moved = 0;
      for (int j = 0; j < columns + (terms.intercept() ? 1 : 0); j++) {
        double slope = 0;
        double curvature = 0;
        for (int i = 0; i < margins.length; i++) {
          Point point = points.get(i);
          double x = j < columns ? point.values[j] : 1;
          if (x != 0) {
            double fitted = logistic ? 1 / (1 + Math.exp(-margins[i])) : margins[i];
            slope += point.weight / total * x * (fitted - point.label);
            curvature += point.weight / total * x * x * (logistic ? 0.25 : 1);
          }
        }
        double pull = curvature * weights[j] - slope;
        double excess = Math.max(0, Math.abs(pull) - (j < columns ? terms.l1() : 0));
        double next =
            excess == 0
                ? 0
                : Math.copySign(excess, pull) / (curvature + (j < columns ? terms.l2() : 0));
        for (int i = 0; i < margins.length; i++) {
          margins[i] += (next - weights[j]) * (j < columns ? points.get(i).values[j] : 1);
        }
        moved = Math.max(moved, Math.abs(next - weights[j]));
        weights[j] = next;
      }
    }
    return weights;
  }

  private double margin(Point point, double[] weights) {
    double margin = weights[columns];
    for (int j = 0; j < columns; j++) {
      margin += weights[j] * point.values[j];
    }
    return margin;
  }

  double totalWeight() {
    return points.stream().mapToDouble(Point::weight).sum();
  }
}
