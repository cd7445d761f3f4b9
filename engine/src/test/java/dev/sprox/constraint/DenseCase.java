package dev.sprox.constraint;

import dev.sprox.Dataset;
import dev.sprox.Loss;
import dev.sprox.Model;
import dev.sprox.Problem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** A random small problem with a mix of coupled terms, and a plain ADMM to solve it. */
final class DenseCase implements AutoCloseable {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  final int columns;
  final double[][] x;
  final double[] y;
  final boolean logistic;
  final boolean intercept;
  final double l1;
  final double l2;
  final double fused;
  final double generalized;
  final double lower;
  final double upper;
  final boolean summed;
  final double[][] a;
  final double[] c;
  final double[][] d;
  private final List<Dataset> opened = new ArrayList<>();

  DenseCase(long seed, int mostColumns) {
    Random random = new Random(new Random(seed).nextLong());
    columns = 2 + random.nextInt(mostColumns - 1);
    logistic = random.nextBoolean();
    intercept = random.nextInt(4) > 0;
    l1 = random.nextBoolean() ? 0 : 0.1 * random.nextDouble();
    l2 = random.nextInt(3) > 0 ? 0 : 0.1 * random.nextDouble();
    fused = random.nextInt(3) > 0 ? 0 : 0.1 * random.nextDouble();
    generalized = random.nextInt(3) > 0 ? 0 : 0.1 * random.nextDouble();
    lower = new double[] {-INFINITY, -INFINITY, 0, -0.2}[random.nextInt(4)];
    upper = random.nextInt(4) > 0 ? INFINITY : 0.5;
    boolean wide = (l1 > 0 || l2 > 0) && random.nextInt(4) == 0;
    x = new double[wide ? columns / 2 + 3 : 60 + 8 * columns][columns];
    y = new double[x.length];
    fillRows(random);
    summed = random.nextBoolean() || fused + generalized == 0;
    int others = random.nextBoolean() ? 0 : random.nextInt(1 + Math.min(6, columns / 2));
    a = new double[(summed ? 1 : 0) + others][];
    double[] feasible = random.doubles(columns, 0, 0.4).toArray();
    Arrays.setAll(a, r -> r == 0 && summed ? Vectors.filled(columns, 1) : smallIntegers(random));
    if (others > 1 && random.nextBoolean()) {
      Vectors.combine(2, a[0], -1, a[1], a[a.length - 1]);
    }
    c = Arrays.stream(a).mapToDouble(row -> Vectors.dot(row, feasible)).toArray();
    d = generalized == 0 ? new double[0][] : penaltyMatrix(random);
  }

  private void fillRows(Random random) {
    int empty = random.nextInt(4 * columns);
    for (int i = 0; i < x.length; i++) {
      double margin = 2 * random.nextGaussian();
      for (int j = 0; j < columns; j++) {
        x[i][j] =
            j == empty || random.nextBoolean() ? 0 : (1 + j % 3) * random.nextGaussian() + 0.5;
        margin += x[i][j] * (j / 3 % 3 - 0.8) / Math.sqrt(columns);
      }
      y[i] = !logistic ? margin : (i < 2 ? i == 0 : margin > 0) ? 1 : -1;
    }
  }

  private double[] smallIntegers(Random random) {
    return random.ints(columns, -2, 3).asDoubleStream().toArray();
  }

  /** Second differences, the edges of a random graph, or dense rows. */
  private double[][] penaltyMatrix(Random random) {
    int kind = columns < 3 ? 1 : random.nextInt(3);
    double[][] rows =
        new double[kind == 0 ? columns - 2 : 1 + random.nextInt(2 * columns)][columns];
    for (int r = 0; r < rows.length; r++) {
      if (kind == 0) {
        System.arraycopy(new double[] {1, -2, 1}, 0, rows[r], r, 3);
      } else if (kind == 1) {
        rows[r][random.nextInt(columns)] = 1;
        rows[r][random.nextInt(columns)] = -1;
      } else {
        rows[r] = smallIntegers(random);
      }
    }
    return rows;
  }

  Problem problem() {
    Problem problem =
        Problem.of(open(x, y), logistic ? Loss.logistic() : Loss.squared())
            .intercept(intercept)
            .l1(l1)
            .l2(l2)
            .fused(fused)
            .bounds(lower, upper);
    int first = summed ? 1 : 0;
    problem = summed ? problem.sum(c[0]) : problem;
    if (a.length > first) {
      problem =
          problem.equalities(
              open(Arrays.copyOfRange(a, first, a.length), Arrays.copyOfRange(c, first, a.length)));
    }
    return d.length == 0
        ? problem
        : problem.generalizedL1(generalized, open(d, new double[d.length]));
  }

  private Dataset open(double[][] rows, double[] labels) {
    opened.add(Dataset.ofDense(rows, labels));
    return opened.getLast();
  }

  /** The weights, and then the intercept. */
  double[] pointOf(Model model) {
    return IntStream.rangeClosed(0, columns)
        .mapToDouble(j -> j < columns ? model.weight(j) : model.intercept())
        .toArray();
  }

  double objective(double[] w) {
    double sum = 0;
    for (int i = 0; i < x.length; i++) {
      double margin = Vectors.dot(x[i], w) + w[columns];
      sum +=
          (logistic ? Math.log1p(Math.exp(-y[i] * margin)) : Math.pow(margin - y[i], 2) / 2)
              / x.length;
    }
    for (int j = 0; j < columns; j++) {
      sum += l1 * Math.abs(w[j]) + l2 / 2 * w[j] * w[j];
      sum += j == 0 ? 0 : fused * Math.abs(w[j] - w[j - 1]);
    }
    for (double[] row : d) {
      sum += generalized * Math.abs(Vectors.dot(row, w));
    }
    return sum;
  }

  double infeasibility(double[] w) {
    double worst = 0;
    for (int r = 0; r < a.length; r++) {
      worst = Math.max(worst, Math.abs(Vectors.dot(a[r], w) - c[r]));
    }
    for (int j = 0; j < columns; j++) {
      worst = Math.max(worst, Math.max(lower - w[j], w[j] - upper));
    }
    return worst;
  }

  /** A copy z of row·w, which pays strength·|z| and lies between two bounds. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Split(double[] row, double strength, double low, double high) {}

  private List<Split> splits() {
    List<Split> splits = new ArrayList<>();
    for (int j = 0; j < columns; j++) {
      double[] unit = new double[columns];
      unit[j] = 1;
      splits.add(new Split(unit.clone(), l1, lower, upper));
      if (j > 0 && fused > 0) {
        unit[j - 1] = -1;
        splits.add(new Split(unit, fused, -INFINITY, INFINITY));
      }
    }
    Arrays.stream(d).forEach(row -> splits.add(new Split(row, generalized, -INFINITY, INFINITY)));
    IntStream.range(0, a.length).forEach(r -> splits.add(new Split(a[r], 0, c[r], c[r])));
    return splits;
  }

  /** ADMM, with one step under the loss's quadratic upper bound in each round. */
  double[] reference() {
    double rho = 0.3;
    List<Split> splits = splits();
    double[][] bound = SmallCholesky.triangle(columns + 1);
    for (double[] row : x) {
      double[] extended = Arrays.copyOf(row, columns + 1);
      extended[columns] = intercept ? 1 : 0;
      SmallCholesky.addOuter((logistic ? 0.25 : 1) / x.length, extended, bound);
    }
    splits.forEach(s -> SmallCholesky.addOuter(rho, Arrays.copyOf(s.row, columns + 1), bound));
    IntStream.range(0, columns).forEach(j -> bound[j][j] += l2);
    SmallCholesky factor = new SmallCholesky(bound);
    double[] w = new double[columns + 1];
    double[] duals = new double[splits.size()];
    for (int round = 0; round < 200_000; round++) {
      double[] step = smoothGradient(w);
      double change = 0;
      for (int k = 0; k < duals.length; k++) {
        Split split = splits.get(k);
        double value = Vectors.dot(split.row, w);
        double shrunk = Math.max(0, Math.abs(value + duals[k]) - split.strength / rho);
        double copy = Math.clamp(Math.copySign(shrunk, value + duals[k]), split.low, split.high);
        duals[k] += value - copy;
        change += Math.abs(value - copy);
        for (int j = 0; j < columns; j++) {
          step[j] += rho * (value - copy + duals[k]) * split.row[j];
        }
      }
      factor.solve(step);
      Vectors.add(-1, step, w);
      if (change + Math.sqrt(Vectors.dot(step, step)) < 1e-11) {
        break;
      }
    }
    return w;
  }

  private double[] smoothGradient(double[] w) {
    double[] gradient = new double[columns];
    double total = 0;
    for (int i = 0; i < x.length; i++) {
      double margin = Vectors.dot(x[i], w) + w[columns];
      double slope = (logistic ? -y[i] / (1 + Math.exp(y[i] * margin)) : margin - y[i]) / x.length;
      Vectors.add(slope, x[i], gradient);
      total += slope;
    }
    Vectors.add(l2, w, gradient);
    double[] extended = Arrays.copyOf(gradient, columns + 1);
    extended[columns] = total;
    return extended;
  }

  @Override
  public String toString() {
    return "%s %dx%d intercept=%b l1=%.3f l2=%.3f fused=%.3f D=%d [%s, %s] sum=%b equalities=%d"
        .formatted(
            logistic ? "logistic" : "squared",
            x.length,
            columns,
            intercept,
            l1,
            l2,
            fused,
            d.length,
            lower,
            upper,
            summed,
            a.length);
  }

  @Override
  public void close() {
    opened.forEach(Dataset::close);
  }
}
