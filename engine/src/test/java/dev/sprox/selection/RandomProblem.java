package dev.sprox.selection;

import dev.sprox.Dataset;
import dev.sprox.Loss;
import dev.sprox.Model;
import dev.sprox.Problem;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** A seeded problem on the heap, with its objective and optimality conditions written naively. */
final class RandomProblem {
  static final String[] SMOOTH = {"logistic", "squared", "squared-hinge", "huber", "poisson"};

  final String loss;
  final int width;
  final int[][] columns;
  final double[][] values;
  final double[] labels;
  final double[] rowWeights;
  final double[] offsets;
  final double[] factors;
  double l1;
  double l2;
  double lower = Double.NEGATIVE_INFINITY;
  double upper = Double.POSITIVE_INFINITY;
  boolean intercept = true;
  boolean standardize;

  /** Rows of about {@code length} entries, in which low columns are the popular ones. */
  RandomProblem(long seed, String loss, int rows, int width, int length) {
    SplittableRandom random = new SplittableRandom(seed);
    this.loss = loss;
    this.width = width;
    columns = new int[rows][];
    values = new double[rows][];
    labels = new double[rows];
    rowWeights = new double[rows];
    offsets = new double[rows];
    factors = new double[width];
    Arrays.fill(rowWeights, 1);
    Arrays.fill(factors, 1);
    for (int i = 0; i < rows; i++) {
      columns[i] =
          length >= width
              ? IntStream.range(0, width).toArray()
              : IntStream.generate(() -> (int) Math.pow(width + 1, random.nextDouble()) - 1)
                  .limit(length)
                  .distinct()
                  .sorted()
                  .toArray();
      values[i] = random.doubles(columns[i].length, 0.1, 2 / Math.sqrt(length)).toArray();
      double signal = 0.3 + 0.5 * random.nextGaussian();
      for (int k = 0; k < columns[i].length; k++) {
        signal += columns[i][k] % 3 == 0 ? 2 * values[i][k] * Math.cos(columns[i][k] + 2) : 0;
      }
      labels[i] =
          switch (loss) {
            case "logistic", "hinge", "squared-hinge" -> signal > 0 ? 1 : -1;
            case "poisson" -> Math.floor(Math.exp(Math.min(signal, 3)));
            default -> 2 * signal;
          };
    }
  }

  Dataset dataset() {
    try (Dataset.Builder builder = Dataset.builder()) {
      for (int i = 0; i < labels.length; i++) {
        builder.add(labels[i], columns[i], values[i], columns[i].length);
      }
      return builder.columns(width).build();
    }
  }

  Problem on(Dataset data) {
    Loss named =
        switch (loss) {
          case "logistic" -> Loss.logistic();
          case "hinge" -> Loss.hinge();
          case "squared-hinge" -> Loss.squaredHinge();
          case "huber" -> Loss.huber(1);
          case "poisson" -> Loss.poisson();
          case "absolute" -> Loss.absolute();
          default -> Loss.squared();
        };
    Problem problem = Problem.of(data, named).l1(l1).l2(l2).bounds(lower, upper);
    problem = problem.intercept(intercept).standardize(standardize).rowWeights(rowWeights);
    problem = Arrays.stream(offsets).anyMatch(o -> o != 0) ? problem.offsets(offsets) : problem;
    return Arrays.stream(factors).anyMatch(f -> f != 1) ? problem.penaltyFactors(factors) : problem;
  }

  private double lossAt(double y, double m) {
    double size = Math.abs(y - m);
    return switch (loss) {
      case "logistic" -> Math.log1p(Math.exp(-y * m));
      case "hinge" -> Math.max(0, 1 - y * m);
      case "squared-hinge" -> Math.pow(Math.max(0, 1 - y * m), 2);
      case "huber" -> size <= 1 ? size * size / 2 : size - 0.5;
      case "poisson" -> Math.exp(m) - y * m;
      case "absolute" -> size;
      default -> size * size / 2;
    };
  }

  private double margin(Model model, int i) {
    double margin = model.intercept() + offsets[i];
    for (int k = 0; k < columns[i].length; k++) {
      margin += values[i][k] * model.weight(columns[i][k]);
    }
    return margin;
  }

  private double[] spreads() {
    double total = Arrays.stream(rowWeights).sum();
    double[] means = new double[width];
    double[] spreads = new double[width];
    for (int i = 0; standardize && i < labels.length; i++) {
      for (int k = 0; k < columns[i].length; k++) {
        means[columns[i][k]] += rowWeights[i] / total * values[i][k];
        spreads[columns[i][k]] += rowWeights[i] / total * values[i][k] * values[i][k];
      }
    }
    Arrays.setAll(spreads, j -> spreads[j] > 0 ? Math.sqrt(spreads[j] - means[j] * means[j]) : 1);
    return spreads;
  }

  double objective(Model model) {
    double sum = 0;
    for (int i = 0; i < labels.length; i++) {
      sum += rowWeights[i] * lossAt(labels[i], margin(model, i));
    }
    sum /= Arrays.stream(rowWeights).sum();
    double[] spreads = spreads();
    for (int j = 0; j < width; j++) {
      double scaled = spreads[j] * model.weight(j);
      boolean inside = lower <= model.weight(j) && model.weight(j) <= upper;
      sum += inside ? factors[j] * (l1 * Math.abs(scaled) + l2 / 2 * scaled * scaled) : Double.NaN;
    }
    return sum;
  }

  /** How far a prox-gradient step of length 1 would move any weight, by numerical derivatives. */
  double residual(Model model) {
    double total = Arrays.stream(rowWeights).sum();
    double[] gradient = new double[width];
    double interceptGradient = 0;
    for (int i = 0; i < labels.length; i++) {
      double m = margin(model, i);
      double slope = (lossAt(labels[i], m + 1e-6) - lossAt(labels[i], m - 1e-6)) / 2e-6;
      interceptGradient += rowWeights[i] / total * slope;
      for (int k = 0; k < columns[i].length; k++) {
        gradient[columns[i][k]] += rowWeights[i] / total * slope * values[i][k];
      }
    }
    double[] spreads = spreads();
    double largest = intercept ? Math.abs(interceptGradient) : Math.abs(model.intercept());
    for (int j = 0; j < width; j++) {
      double w = model.weight(j);
      double moved = w - gradient[j] - factors[j] * l2 * spreads[j] * spreads[j] * w;
      moved = Math.signum(moved) * Math.max(0, Math.abs(moved) - factors[j] * l1 * spreads[j]);
      largest = Math.max(largest, Math.abs(Math.clamp(moved, lower, upper) - w));
    }
    return largest;
  }
}
