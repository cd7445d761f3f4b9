package dev.sprox.solver.newton;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sprox.Dataset;
import dev.sprox.Fit;
import dev.sprox.FitPath;
import dev.sprox.Grid;
import dev.sprox.Loss;
import dev.sprox.Model;
import dev.sprox.Options;
import dev.sprox.Problem;
import dev.sprox.Sprox;
import dev.sprox.Status;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each form of the Hessian, against optimality conditions that are computed here. */
class ProxNewtonTest {
  private static final int GROUP = 5;

  @SuppressWarnings("ArrayRecordComponent")
  private record Sample(double[][] rows, double[] labels, int outputs) {
    /** Dense columns share a factor and differ in scale and mean. Every 99th column is dense. */
    static Sample of(int rows, int columns, double density, int classes) {
      SplittableRandom random = new SplittableRandom(rows);
      double[][] x = new double[rows][columns];
      double[] labels = new double[rows];
      for (int i = 0; i < rows; i++) {
        double factor = random.nextGaussian();
        double signal = random.nextGaussian();
        for (int j = 0; j < columns; j++) {
          if (j % 99 == 0 || random.nextDouble() < density) {
            double value = random.nextGaussian() + (density == 1 ? factor : 0);
            signal += j % 3 == 0 ? value / Math.sqrt(columns * density / 8) : 0;
            x[i][j] = density == 1 ? (1 + j % 4) * value + j % 7 : value;
          }
        }
        labels[i] =
            classes == 0
                ? signal
                : i < classes
                    ? i
                    : Math.clamp((long) Math.floor(signal + classes / 2.0), 0, classes - 1);
      }
      return new Sample(x, labels, classes > 2 ? classes : 1);
    }

    /** The loss's gradient, by column and output, with the intercepts last. */
    double[][] gradient(Model model) {
      int columns = rows[0].length;
      double[][] gradient = new double[columns + 1][outputs];
      for (int i = 0; i < rows.length; i++) {
        double[] row = rows[i];
        int[] used = IntStream.range(0, columns).filter(j -> row[j] != 0).toArray();
        double[] margins = new double[outputs];
        Arrays.setAll(
            margins,
            k ->
                model.intercept(k)
                    + IntStream.of(used).mapToDouble(j -> row[j] * model.weight(j, k)).sum());
        double total = Arrays.stream(margins).map(Math::exp).sum();
        for (int k = 0; k < outputs; k++) {
          double slope =
              switch (model.lossName()) {
                case "squared" -> margins[0] - labels[i];
                case "logistic" -> total / (1 + total) - labels[i];
                case "poisson" -> total - labels[i];
                default -> Math.exp(margins[k]) / total - (labels[i] == k ? 1 : 0);
              };
          for (int j : used) {
            gradient[j][k] += slope * row[j] / rows.length;
          }
          gradient[columns][k] += slope / rows.length;
        }
      }
      return gradient;
    }

    /** The largest distance of a group's gradient from the penalty's subdifferential. */
    double violation(Model model, double l1, double l2, double groupL1) {
      double[][] gradient = gradient(model);
      int columns = rows[0].length;
      double largest = Arrays.stream(gradient[columns]).map(Math::abs).max().orElseThrow();
      for (int first = 0; first < columns * outputs; first += GROUP * outputs) {
        int[] members = IntStream.range(first, first + GROUP * outputs).toArray();
        double norm =
            Math.sqrt(
                IntStream.of(members)
                    .mapToDouble(j -> Math.pow(model.weight(j / outputs, j % outputs), 2))
                    .sum());
        double squares = 0;
        for (int j : members) {
          double weight = model.weight(j / outputs, j % outputs);
          double slope =
              gradient[j / outputs][j % outputs] + (l2 + (norm > 0 ? groupL1 / norm : 0)) * weight;
          squares +=
              Math.pow(
                  weight == 0
                      ? Math.max(0, Math.abs(slope) - l1)
                      : slope + Math.copySign(l1, weight),
                  2);
        }
        largest = Math.max(largest, Math.sqrt(squares) - (norm > 0 ? 0 : groupL1));
      }
      return largest;
    }
  }

  @ParameterizedTest
  @CsvSource({
    "newton-gram, squared,     0,   40,  900, 1,    0.002,  0,    0",
    "newton-gram, logistic,    2,  600,   40, 1,    0.001,  0,    0.01",
    "newton-gram, multinomial, 4,  500,   20, 1,    0.01,   0,    0",
    "newton-rows, logistic,    2,   30, 1500, 1,    0,      0.1,  0",
    "newton-rows, multinomial, 3,   30, 1500, 1,    0,      0.1,  0",
    "newton-cg,   poisson,     3, 1000, 2000, 0.01, 0,      0.01, 0",
    "newton-cd,   poisson,     2, 3000, 2000, 0.04, 0.0005, 0,    0",
    "newton-cd,   squared,     0, 1500, 2000, 0.02, 0.001,  0,    0.005",
    "newton-cd,   multinomial, 3, 1500, 1500, 0.02, 0.001,  0.01, 0",
  })
  void meetsTheOptimalityConditions(
      String form,
      String loss,
      int classes,
      int rows,
      int columns,
      double density,
      double l1,
      double l2,
      double groupL1) {
    Sample made = Sample.of(rows, columns, density, classes);
    Sample sample = new Sample(made.rows, made.labels, loss.equals("multinomial") ? classes : 1);
    try (Dataset data = Dataset.ofDense(sample.rows, sample.labels)) {
      int[] groups = IntStream.range(0, columns).map(j -> j / GROUP).toArray();
      Problem problem = Problem.of(data, Loss.named(loss)).l1(l1).l2(l2).groupL1(groupL1, groups);
      Fit fit = Sprox.solve(problem, Options.defaults().tolerance(l2 > 0 ? 1e-11 : 1e-7));
      assertThat(fit.status()).isEqualTo(Status.CONVERGED);
      assertThat(fit.solver()).isEqualTo(form);
      assertThat(sample.violation(fit.model(), l1, l2, groupL1)).isLessThan(1e-5);
    }
  }

  @Test
  void conjugateGradientsTakeBackRowsOfLittleCurvatureThatAloneHoldTheirColumns() {
    SplittableRandom random = new SplittableRandom(1);
    double[] weights = random.doubles(7000, -0.7, 0.7).toArray();
    try (Dataset.Builder builder = Dataset.builder()) {
      for (int row = 0; row < 10_000; row++) {
        int[] columns =
            random
                .doubles(30)
                .mapToInt(u -> (int) (Math.pow(1 - u, -3) % weights.length))
                .distinct()
                .sorted()
                .toArray();
        double time = Math.exp(IntStream.of(columns).mapToDouble(j -> weights[j]).sum());
        int events = -1;
        for (; time > 0; time -= random.nextExponential()) {
          events++;
        }
        builder.add(
            events, columns, IntStream.of(columns).mapToDouble(_ -> 1).toArray(), columns.length);
      }
      try (Dataset data = builder.build()) {
        Fit fit =
            Sprox.solve(
                Problem.of(data, Loss.named("poisson")).l2(1e-6),
                Options.defaults().threads(1).tolerance(1e-6).maxEpochs(1500));
        assertThat(fit.solver()).isEqualTo("newton-cg");
        assertThat(fit.status()).isEqualTo(Status.CONVERGED);
      }
    }
  }

  @Test
  void aPathOverCorrelatedColumnsTakesFewEpochsAPoint() {
    Sample sample = Sample.of(50, 1500, 1, 0);
    try (Dataset data = Dataset.ofDense(sample.rows, sample.labels)) {
      FitPath path =
          Sprox.path(
              Problem.squared(data),
              Grid.defaults().points(50),
              Options.defaults().tolerance(1e-7));
      assertThat(path.status()).isEqualTo(Status.CONVERGED);
      assertThat(sample.violation(path.fit(49).model(), path.lambda(49), 0, 0)).isLessThan(1e-6);
      assertThat(
              IntStream.range(0, 50).mapToDouble(k -> path.fit(k).epochs()).average().orElseThrow())
          .isLessThan(3);
    }
  }
}
