package dev.sprox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.sprox.scoring.Measure;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What programs really do with the library, and the right result of each. */
class EverydayMistakesTest {
  private static final Options TIGHT = Options.defaults().threads(1).tolerance(1e-10);

  private final SplittableRandom random = new SplittableRandom(1);

  private double[][] gaussian(int rows, int columns) {
    double[][] x = new double[rows][columns];
    Arrays.stream(x).forEach(row -> Arrays.setAll(row, _ -> random.nextGaussian()));
    return x;
  }

  private static double[] labels(double[][] x, ToDoubleFunction<double[]> of) {
    return Arrays.stream(x).mapToDouble(of).toArray();
  }

  private static double best(double[] row, int classes) {
    return IntStream.range(0, classes).reduce(0, (a, b) -> row[b] > row[a] ? b : a);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 64, 65, 300})
  void hashedRowsGiveTheModelTheirWidth(int features) {
    HashedRow row = new HashedRow(1 << 20);
    try (Dataset.Builder builder = Dataset.builder()) {
      for (int label = 0; label < 2; label++) {
        row.clear();
        for (int k = 0; k < features; k++) {
          row.add("f" + k, "v" + label);
        }
        builder.add(label, row.columns(), row.values(), row.count());
      }
      HashedRow other = new HashedRow(100).add("f", 1);
      assertThatThrownBy(() -> builder.add(0, other.columns(), other.values(), 1))
          .hasMessageContaining("100", "1048576");
      try (Dataset data = builder.build()) {
        assertThat(data.rows()).isEqualTo(2);
        assertThat(Sprox.solve(Problem.logistic(data).l2(1)).model().columns()).isEqualTo(1 << 20);
      }
    }
  }

  private static Dataset named(double[] row, String... names) {
    return Dataset.builder().schema(Schema.plain().columnNames(List.of(names))).add(1, row).build();
  }

  @Test
  void namedColumnsMatchInAnyOrder() {
    Model model =
        Model.of("squared", new double[0], new double[] {1, 10}, new double[1])
            .withSchema(Schema.plain().columnNames(List.of("a", "b")));
    try (Dataset data = named(new double[] {2, 5, 3}, "b", "new", "a");
        Dataset strange = named(new double[] {2, 3}, "x", "y")) {
      double[] found = new double[1];
      model.predict(data, found);
      assertThat(found).containsExactly(23);
      assertThatThrownBy(() -> model.margins(strange, found))
          .hasMessageContaining("share no column name");
      Model started =
          Sprox.solve(
                  Problem.squared(data).intercept(false).offsets(new double[] {-22}),
                  TIGHT.start(model).maxEpochs(0))
              .model();
      assertThat(List.of(started.weight(0), started.weight(1), started.weight(2)))
          .containsExactly(10.0, 0.0, 1.0);
    }
  }

  @ParameterizedTest
  @CsvSource({"squared,1", "squared,1e6", "absolute,1e6", "logistic,1"})
  void aRidgesRangeHoldsItsBestPointInAnyUnit(String loss, double unit) {
    double[][] x = gaussian(120, 30);
    double[] y = labels(x, row -> unit * (Arrays.stream(row).sum() + 3 * random.nextGaussian()));
    try (Dataset data =
        Dataset.ofDense(
            x, loss.equals("logistic") ? DoubleStream.of(y).map(Math::signum).toArray() : y)) {
      Problem problem = Problem.of(data, Loss.named(loss));
      CrossValidation tried =
          Sprox.crossValidate(problem, Grid.defaults().l1Ratio(0).points(12), 4);
      assertThat(tried.bestPoint()).isBetween(2, 10);
      assertThat(tried.warnings()).isEmpty();
      Grid strong =
          Grid.defaults().l1Ratio(0).lambdas(tried.path().lambda(0), tried.path().lambda(1));
      assertThat(Sprox.crossValidate(problem, strong, 4).warnings())
          .singleElement()
          .asString()
          .contains("weaker");
    }
  }

  @Test
  void aPathMayEndWithNoPenalty() {
    double[][] x = gaussian(50, 4);
    try (Dataset data = Dataset.ofDense(x, labels(x, row -> row[0] + random.nextGaussian()))) {
      CrossValidation tried =
          Sprox.crossValidate(Problem.squared(data), Grid.defaults().lambdas(1, 0.1, 0), 3, TIGHT);
      assertThat(tried.path().fit(2).objective())
          .isCloseTo(Sprox.solve(Problem.squared(data), TIGHT).objective(), within(1e-9));
      assertThat(tried.largestGap()).isFinite();
    }
  }

  /** The work is counted in polls of the cancellation. */
  @Test
  void aCancelledValidationKeepsThePointsThatItPaidFor() {
    double[][] x = gaussian(300, 20);
    try (Dataset data =
        Dataset.ofDense(x, labels(x, row -> row[0] + row[1] + random.nextGaussian()))) {
      AtomicLong polls = new AtomicLong();
      Grid grid = Grid.defaults().points(8);
      Sprox.crossValidate(
          Problem.squared(data), grid, 5, TIGHT.cancelWhen(() -> polls.incrementAndGet() < 0));
      long limit = polls.getAndSet(0) * 7 / 10;
      List<Double> shares = new ArrayList<>();
      Options cut =
          TIGHT
              .cancelWhen(() -> polls.incrementAndGet() > limit)
              .listener(now -> shares.add(now.fractionDone()));
      assertThat(Sprox.crossValidate(Problem.squared(data), grid, 5, cut).path().size())
          .isBetween(4, 7);
      assertThat(shares.getLast()).isGreaterThanOrEqualTo(0.5);
    }
  }

  /** With x = 1 and no intercept, the optimum solves w·l2 = 1/(1 + e^w). */
  @ParameterizedTest
  @ValueSource(doubles = {-1, 0, 1})
  void oneClassHasAnOptimumWithoutAnIntercept(double label) {
    try (Dataset data = Dataset.ofDense(new double[][] {{1}, {1}}, new double[] {label, label})) {
      Fit fit = Sprox.solve(Problem.logistic(data).intercept(false).l2(0.1), TIGHT);
      double w = Math.abs(fit.model().weight(0));
      assertThat(0.1 * w).isCloseTo(1 / (1 + Math.exp(w)), within(1e-5));
      assertThat(fit.model().predict(new double[] {1})).isEqualTo(label);
      assertThat(fit.warnings()).singleElement().asString().contains("every row has the label");
    }
  }

  @ParameterizedTest
  @CsvSource({"auto,0,0.01", "auto,0.01,0", "auto,0,0", "proxasaga,0.01,0.01"})
  void sharesWithTrialsEqualTheRowsThatTheyCount(String solver, double l1, double l2) {
    double[][] x = gaussian(40, 3);
    double[] trials = labels(x, _ -> random.nextInt(1, 6));
    double[] shares = new double[40];
    try (Dataset.Builder each = Dataset.builder()) {
      for (int i = 0; i < 40; i++) {
        for (int trial = 0; trial < trials[i]; trial++) {
          int success = x[i][0] + 2 * random.nextGaussian() > 0 ? 1 : 0;
          shares[i] += success;
          each.add(success, x[i]);
        }
        shares[i] /= trials[i];
      }
      try (Dataset expanded = each.build();
          Dataset data = Dataset.ofDense(x, shares)) {
        Problem problem = Problem.logistic(data).rowWeights(trials).l1(l1).l2(l2);
        Fit fit =
            Sprox.solve(problem, TIGHT.solver(Solver.valueOf(solver.toUpperCase(Locale.ROOT))));
        Fit expected = Sprox.solve(Problem.logistic(expanded).l1(l1).l2(l2), TIGHT);
        assertThat(fit.status()).isEqualTo(Status.CONVERGED);
        assertThat(fit.objective()).isCloseTo(expected.objective(), withinPercentage(1e-7));
        assertThat(fit.model().probability(x[0]))
            .isCloseTo(expected.model().probability(x[0]), within(1e-4));
        assertThat(Sprox.crossValidate(problem, Grid.defaults().points(3), 3).meanLoss(2))
            .isBetween(0.3, 0.8);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void aStartMayLackAClass(int known) {
    double[][] x = gaussian(80, 4);
    try (Dataset old = Dataset.ofDense(x, labels(x, row -> 1 + best(row, known)));
        Dataset data = Dataset.ofDense(x, labels(x, row -> best(row, 4)))) {
      Model start =
          Sprox.solve(Problem.of(old, known == 2 ? Loss.logistic() : Loss.multinomial()).l2(0.1))
              .model();
      for (Problem problem :
          List.of(Problem.of(data, Loss.multinomial()), Problem.logistic(data).oneVsRest())) {
        assertThat(Sprox.solve(problem.l2(0.1), TIGHT.start(start)).objective())
            .isCloseTo(Sprox.solve(problem.l2(0.1), TIGHT).objective(), withinPercentage(1e-7));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aStreamTakesNewClassesAndNearsTheOptimum(boolean againstTheRest) {
    Function<Dataset, Problem> problem =
        data ->
            (againstTheRest
                    ? Problem.logistic(data).oneVsRest()
                    : Problem.of(data, Loss.multinomial()))
                .l2(0.01);
    Model model = null;
    for (int classes : new int[] {3, 5}) {
      try (Learner learner =
          new Learner(model == null ? Options.defaults() : Options.defaults().start(model))) {
        for (int batch = 0; batch < (classes == 3 ? 4 : 80); batch++) {
          double[][] x = gaussian(500, 5);
          int present = model == null && batch == 0 ? 1 : classes;
          try (Dataset data = Dataset.ofDense(x, labels(x, row -> 4 - best(row, present)))) {
            learner.learn(problem.apply(data));
          }
        }
        model = learner.model();
        assertThat(model.classes()).hasSize(classes);
      }
    }
    double[][] x = gaussian(4000, 5);
    try (Dataset data = Dataset.ofDense(x, labels(x, row -> 4 - best(row, 5)))) {
      double reached =
          Sprox.solve(problem.apply(data), TIGHT.start(model).maxEpochs(0)).objective();
      assertThat(reached)
          .isCloseTo(Sprox.solve(problem.apply(data)).objective(), withinPercentage(3));
    }
  }

  @Test
  void aLabelOnEveryRowIsAlwaysPredicted() {
    double[][] x = gaussian(30, 2);
    try (Dataset.Builder builder = Dataset.builder()) {
      Arrays.stream(x)
          .forEach(
              row -> builder.add(new double[] {row[0] > 0 ? 1 : 2, 9}, new int[] {0, 1}, row, 2));
      try (Dataset data = builder.build()) {
        Problem problem = Problem.logistic(data).oneVsRest().l2(0.1);
        for (Fit fit :
            List.of(
                Sprox.solve(problem),
                Sprox.solve(problem.l1(0.01)),
                Sprox.crossValidate(problem, Grid.defaults().points(3), 2).path().fit(2))) {
          double[] chances = new double[3];
          fit.model().probabilities(x[0], chances);
          assertThat(chances[2]).isEqualTo(1);
          assertThat(fit.status()).isEqualTo(Status.CONVERGED);
          assertThat(fit.warnings())
              .singleElement()
              .asString()
              .contains("every row has the label 9");
        }
      }
    }
  }

  @Test
  void anInfinitePenaltyFactorLeavesItsColumnOut() {
    double[][] x = gaussian(30, 2);
    double[] y = labels(x, row -> row[0] + row[1]);
    try (Dataset data = Dataset.ofDense(x, y);
        Dataset one =
            Dataset.ofDense(
                Arrays.stream(x).map(row -> new double[] {row[0]}).toArray(double[][]::new), y)) {
      Fit fit =
          Sprox.solve(
              Problem.squared(data)
                  .l1(0.01)
                  .penaltyFactors(new double[] {1, Double.POSITIVE_INFINITY}),
              TIGHT);
      assertThat(fit.objective())
          .isCloseTo(Sprox.solve(Problem.squared(one).l1(0.01), TIGHT).objective(), within(1e-9));
    }
  }

  @Test
  void aBinaryLossHasAValueForEachRow() {
    DoubleBinaryOperator logistic = Loss.logistic().perRow(Measure.LOSS);
    assertThat(logistic.applyAsDouble(1, 2)).isCloseTo(Math.log(1 + Math.exp(-2)), within(1e-15));
    assertThat(logistic.applyAsDouble(0, 2))
        .isEqualTo(logistic.applyAsDouble(-1, 2))
        .isCloseTo(Math.log(1 + Math.exp(2)), within(1e-15));
    assertThat(Loss.logistic().perRow(Measure.DEVIANCE).applyAsDouble(0.25, -Math.log(3)))
        .isCloseTo(0, within(1e-15));
    assertThat(Loss.hinge().perRow(Measure.LOSS).applyAsDouble(0, 2)).isEqualTo(3);
    assertThat(logistic.applyAsDouble(2, 0)).isNaN();
  }
}
