package dev.sprox.objective;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.sprox.Dataset;
import dev.sprox.Fit;
import dev.sprox.FitPath;
import dev.sprox.Grid;
import dev.sprox.Learner;
import dev.sprox.Loss;
import dev.sprox.Options;
import dev.sprox.Problem;
import dev.sprox.Solver;
import dev.sprox.Sprox;
import dev.sprox.SproxException;
import dev.sprox.Status;
import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Inputs on which solvers are known to claim too much, or to fail at the optimum. */
class ConvergenceTest {
  private static final Options ONE = Options.defaults().threads(1);

  private final Random random = new Random(1);

  private double[][] gaussian(int rows, int columns) {
    double[][] x = new double[rows][columns];
    Arrays.stream(x).forEach(row -> Arrays.setAll(row, _ -> random.nextGaussian()));
    return x;
  }

  private double[] labels(double[][] x, DoubleUnaryOperator ofFirstColumn) {
    return Arrays.stream(x).mapToDouble(row -> ofFirstColumn.applyAsDouble(row[0])).toArray();
  }

  private double[] classes(double[][] x) {
    return labels(x, value -> random.nextDouble() < 1 / (1 + Math.exp(-value)) ? 1 : -1);
  }

  private static Fit converge(double[][] x, double[] y, Function<Dataset, Problem> problem) {
    try (Dataset data = Dataset.ofDense(x, y)) {
      Fit fit = Sprox.solve(problem.apply(data), ONE);
      assertThat(fit.status()).isEqualTo(Status.CONVERGED);
      return fit;
    }
  }

  private static void assertOptimal(Fit fit, double optimum) {
    assertThat(fit.objective()).isCloseTo(optimum, within(2e-4 * Math.abs(optimum)));
  }

  /** A sentinel on the side of its own class has no loss, so the optimum is that of the rest. */
  @ParameterizedTest
  @ValueSource(doubles = {9999, 999999999, 1e13})
  void aSentinelHidesNoEffect(double sentinel) {
    double[][] x = gaussian(60, 3);
    double[] y = classes(x);
    y[0] = 1;
    double[] factors = {0, 1, 1};
    for (double l2 : new double[] {0, 0.01}) {
      Fit rest =
          converge(
              Arrays.copyOfRange(x, 1, 60),
              Arrays.copyOfRange(y, 1, 60),
              data -> Problem.logistic(data).l2(l2 * 60 / 59).penaltyFactors(factors));
      x[0][0] = sentinel;
      assertOptimal(
          converge(x, y, data -> Problem.logistic(data).l2(l2).penaltyFactors(factors)),
          rest.objective() * 59 / 60);
    }
  }

  @Test
  void unixTimesAndPowersOfYearsFitAsWellAsCentredOnes() {
    double[][] centred = new double[90][];
    double[][] raw = new double[90][];
    for (int i = 0; i < 90; i++) {
      double year = i % 30 - 15;
      double time = random.nextInt(3600);
      centred[i] = new double[] {year / 8, year * year, Math.pow(year, 3), time};
      raw[i] =
          new double[] {
            year + 2005, Math.pow(year + 2005, 2), Math.pow(year + 2005, 3), 1.7e9 + time
          };
    }
    double[] y = labels(centred, value -> Math.sin(2 * value) + 0.1 * random.nextGaussian());
    assertOptimal(
        converge(raw, y, Problem::squared), converge(centred, y, Problem::squared).objective());
  }

  @Test
  void allDummiesBesideAnInterceptGiveTheGroupMeans() {
    double[][] x = new double[41][5];
    double[] y = new double[41];
    for (int i = 0; i < 41; i++) {
      int group = i / 10;
      x[i][group] = 1;
      y[i] = group * group + (i == 40 ? 0 : i % 2 - 0.5);
    }
    assertOptimal(converge(x, y, Problem::squared), 40 * 0.125 / 41);
  }

  @Test
  void largeCountsDoNotLoosenTheTolerance() {
    double[][] x = new double[40][1];
    Arrays.setAll(x, i -> new double[] {i % 2});
    double[] y = labels(x, group -> group == 0 ? 5000 : 5100);
    y[0] += 70;
    y[2] -= 70;
    Fit fit = converge(x, y, data -> Problem.of(data, Loss.poisson()).l2(1e-3));
    assertThat(fit.model().weight(0)).isCloseTo(Math.log(1.02), within(1e-4));
  }

  /** The feasible point nearest zero has margins of about this scale. */
  @ParameterizedTest
  @ValueSource(doubles = {100, 1e4})
  void aStartWithAHugeObjectiveDoesNotCount(double scale) {
    double[][] x = gaussian(50, 2);
    Arrays.stream(x).forEach(row -> row[1] *= scale);
    double[] y = labels(x, value -> Math.rint(Math.exp(value)));
    Fit fit = converge(x, y, data -> Problem.of(data, Loss.poisson()).sum(1).intercept(false));
    double nearby = 0;
    for (int i = 0; i < y.length; i++) {
      nearby += (Math.exp(x[i][0]) - y[i] * x[i][0]) / y.length;
    }
    assertThat(fit.objective()).isLessThan(nearby + 1e-4);
    assertThat(fit.model().weight(0) + fit.model().weight(1)).isCloseTo(1, within(1e-9));
  }

  @Test
  void aSeparatingColumnIsNamed() {
    double[][] x = gaussian(50, 3);
    try (Dataset data = Dataset.ofDense(x, labels(x, value -> value > 0.3 ? 1 : 0))) {
      Problem problem = Problem.logistic(data).l2(0.1).penaltyFactors(new double[] {0, 1, 1});
      assertThatThrownBy(() -> Sprox.solve(problem, ONE))
          .isInstanceOf(SproxException.class)
          .hasMessageContainingAll("column 0", "no finite optimum", "Problem.l2");
      assertThat(Sprox.solve(problem.bounds(-5, 5), ONE).warnings()).isEmpty();
    }
  }

  @Test
  void aColumnOfOneClassIsNamedAndTheRestIsFitted() {
    double[][] x = gaussian(80, 3);
    double[] y = classes(x);
    for (int i = 0; i < 80; i++) {
      x[i][2] = i < 5 ? 1 + i : 0;
      y[i] = i < 5 ? 1 : y[i];
    }
    Fit fit = converge(x, y, Problem::logistic);
    assertThat(fit.warnings()).singleElement().asString().contains("column 2", "no finite optimum");
    Fit rest =
        converge(Arrays.copyOfRange(x, 5, 80), Arrays.copyOfRange(y, 5, 80), Problem::logistic);
    assertOptimal(fit, rest.objective() * 75 / 80);
  }

  @Test
  void offsetsThatSeparateLeaveAnOptimum() {
    double[][] x = gaussian(50, 2);
    double[] y = classes(x);
    double[] offsets = Arrays.stream(y).map(label -> 3 * label).toArray();
    assertThat(converge(x, y, data -> Problem.logistic(data).offsets(offsets)).warnings())
        .isEmpty();
  }

  @Test
  void anOutlierInAStreamsFirstRowIsForgotten() {
    double[][] x = gaussian(10_000, 2);
    double[] y = classes(x);
    double[] weights = new double[2];
    for (int run = 0; run < 2; run++, x[0][0] = 999) {
      try (Learner learner = new Learner(ONE);
          Dataset data = Dataset.ofDense(x, y)) {
        learner.learn(Problem.logistic(data).l2(1e-5));
        weights[run] = learner.model().weight(0);
      }
    }
    assertThat(weights[1]).isCloseTo(weights[0], within(0.05)).isCloseTo(1, within(0.3));
  }

  @Test
  void aPathStartsWithExactZerosBesideFreeColumns() {
    double[][] x = gaussian(70, 6);
    try (Dataset data = Dataset.ofDense(x, classes(x))) {
      Problem problem =
          Problem.logistic(data)
              .penaltyFactors(new double[] {1, 0, 2, 0, 1, 1})
              .offsets(random.doubles(70).toArray())
              .rowWeights(random.doubles(70, 0.1, 3).toArray());
      FitPath path = Sprox.path(problem, Grid.defaults().points(3), ONE);
      assertThat(path.fit(0).model().usedColumns()).containsExactly(1, 3);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, -1})
  void aWeightDoesNotSwingBetweenTwinColumns(double sign) {
    double[][] x = gaussian(80, 5);
    Arrays.stream(x).forEach(row -> row[0] = row[0] > 0 ? 1 : 0);
    Arrays.stream(x).forEach(row -> row[3] = sign > 0 ? row[0] : 1 - row[0]);
    try (Dataset data = Dataset.ofDense(x, labels(x, value -> 3 * value + random.nextGaussian()))) {
      FitPath path = Sprox.path(Problem.squared(data), Grid.defaults().points(40), ONE);
      for (int point = 1; point < path.size(); point++) {
        for (int twin : new int[] {0, 3}) {
          assertThat(Math.abs(path.fit(point).model().weight(twin)))
              .isGreaterThan(Math.abs(path.fit(point - 1).model().weight(twin)) - 0.05);
        }
      }
    }
  }

  @Test
  void anUnconvergedRunSaysWhyAndWhatToTry() {
    double[][] x = gaussian(40, 4);
    try (Dataset data =
        Dataset.ofDense(x, labels(x, value -> 1e14 + value + random.nextGaussian()))) {
      Fit rounded = Sprox.solve(Problem.of(data, Loss.absolute()).l1(0.01), ONE);
      assertThat(rounded.status()).isEqualTo(Status.STALLED);
      assertThat(rounded.warnings()).singleElement().asString().contains("double precision");
    }
    try (Dataset data = Dataset.ofDense(x, classes(x))) {
      Fit cut = Sprox.solve(Problem.logistic(data).l1(1e-3), ONE.solver(Solver.FISTA).maxEpochs(1));
      assertThat(cut.warnings())
          .singleElement()
          .asString()
          .contains("Options.maxEpochs", "Solver.AUTO");
    }
  }

  @Test
  void constrainedSolversKeepTheMemoryBudget() {
    double[][] x = gaussian(2, 5000);
    try (Dataset data = Dataset.ofDense(x, new double[] {0, 1})) {
      assertThatThrownBy(
              () -> Sprox.solve(Problem.squared(data).fused(1), ONE.memoryBudget(1 << 20)))
          .hasMessageContaining("memory budget");
    }
  }
}
