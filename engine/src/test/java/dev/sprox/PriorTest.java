package dev.sprox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.sprox.scoring.Predictor;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Priors against their formula, against a penalty of the user's own, and against a fit on all rows.
 */
class PriorTest {
  private static final Options TIGHT = Options.defaults().threads(1).tolerance(1e-10);
  private static final double L2 = 0.02;

  private static double[][] rows(long seed, int count, int columns, double density) {
    SplittableRandom random = new SplittableRandom(seed);
    double[][] x = new double[count][];
    Arrays.setAll(
        x, _ -> random.doubles(columns).map(u -> u < density ? 4 * u / density - 1 : 0).toArray());
    return x;
  }

  /** Classes from 0, which follow the first columns. */
  private static Dataset data(long seed, int count, int columns, double density, int classes) {
    double[][] x = rows(seed, count, columns, density);
    SplittableRandom random = new SplittableRandom(~seed);
    double[] y = new double[count];
    Arrays.setAll(
        y,
        i ->
            i < classes
                ? i
                : Math.floorMod(Math.round(x[i][0] - x[i][1] + random.nextDouble()), classes));
    return Dataset.ofDense(x, y);
  }

  private static Model first(Loss loss, int columns, int classes) {
    try (Dataset old = data(1, 150, columns, 0.3, classes)) {
      return Sprox.solve(Problem.of(old, loss).l2(L2).precisions(true), TIGHT).model();
    }
  }

  /** The prior's term, l2 elsewhere, and l1, by the formula. */
  private static double penalty(
      Model prior, double d, int rows, double l1, int column, int output, double w) {
    double h = output < prior.outputs() ? prior.precision(column, output) : 0;
    return l1 * Math.abs(w)
        + (h > 0 ? d * h / rows * Math.pow(w - prior.weight(column, output), 2) : L2 * w * w) / 2;
  }

  /** Each weight's slope must lie between its penalty's left and right derivatives. */
  private static void assertOptimal(
      Fit fit, Dataset data, Model prior, double d, double l1, double lower, double slack) {
    Model model = fit.model();
    int outputs = model.outputs();
    int count = data.rows();
    double[] chances = new double[count * model.classes().length];
    model.probabilities(data, chances);
    double[] gradient = new double[model.columns() * outputs];
    double[] curvature = new double[gradient.length];
    double value = 0;
    for (int i = 0; i < count; i++) {
      int[] columns = new int[data.rowLength(i)];
      double[] values = new double[columns.length];
      data.copyRow(i, columns, values);
      value -=
          Math.log(
                  chances[
                      i * model.classes().length
                          + Arrays.binarySearch(model.classes(), data.label(i))])
              / count;
      for (int k = 0; k < outputs; k++) {
        int place = outputs == 1 ? 1 : k;
        double p = chances[i * model.classes().length + place];
        for (int at = 0; at < columns.length; at++) {
          gradient[columns[at] * outputs + k] +=
              (p - (data.label(i) == model.classes()[place] ? 1 : 0)) * values[at] / count;
          curvature[columns[at] * outputs + k] += p * (1 - p) * values[at] * values[at];
        }
      }
    }
    for (int at = 0; at < gradient.length; at++) {
      int j = at / outputs;
      int k = at % outputs;
      double w = model.weight(j, k);
      double own = penalty(prior, d, count, l1, j, k, w);
      value += own;
      assertThat(w).isGreaterThanOrEqualTo(lower);
      assertThat(gradient[at] + (penalty(prior, d, count, l1, j, k, w + 1e-7) - own) / 1e-7)
          .isGreaterThan(-slack);
      if (w > lower) {
        assertThat(gradient[at] + (own - penalty(prior, d, count, l1, j, k, w - 1e-7)) / 1e-7)
            .isLessThan(slack);
      }
      double before = k < prior.outputs() ? prior.precision(j, k) : 0;
      assertThat(model.precision(j, k))
          .isCloseTo(
              curvature[at] + (before > 0 ? d * before : count * L2), withinPercentage(1e-7));
    }
    assertThat(fit.objective()).isCloseTo(value, withinPercentage(1e-9));
    assertThat(fit.status()).isEqualTo(Status.CONVERGED);
  }

  /** The new rows have fewer columns, as many, or more. */
  @ParameterizedTest
  @CsvSource({
    "auto,2,2,12,1,0,-9e99", "auto,2,2,30,0.1,0,-9e99", "auto,2,2,400,0.02,0,-9e99",
        "auto,2,2,400,0.02,0.002,-9e99",
    "auto,2,2,12,1,0.01,-9e99", "auto,2,2,12,1,0,-0.05", "auto,2,2,30,0.1,0.005,0",
        "auto,3,3,20,0.3,0,-9e99",
    "auto,3,4,30,0.1,0.003,-9e99", "auto,4,3,12,1,0,-9e99", "fista,3,4,12,1,0.003,-9e99",
        "proxasaga,2,2,12,0.2,0.005,-9e99",
    "approx,2,2,30,0.1,0.005,-0.05", "pcdm,2,2,30,0.1,0,-9e99", "asyspcd,2,2,12,1,0,-9e99"
  })
  void meetsTheConditionsOfOptimality(
      String solver, int known, int classes, int columns, double density, double l1, double lower) {
    Loss loss = known > 2 ? Loss.multinomial() : Loss.logistic();
    Model prior = first(loss, 20, known);
    try (Dataset data = data(2, 90, columns, density, classes)) {
      Problem problem =
          Problem.of(data, loss).prior(prior).priorWeight(0.5).l1(l1).l2(L2).precisions(true);
      problem = lower > -1 ? problem.bounds(lower, Double.POSITIVE_INFINITY) : problem;
      Fit fit = Sprox.solve(problem, TIGHT.solver(Solver.valueOf(solver.toUpperCase(Locale.ROOT))));
      assertThat(fit.model().columns()).isEqualTo(Math.max(20, columns));
      assertThat(fit.model().classes()).hasSize(Math.max(known, classes));
      assertThat(fit.warnings()).hasSize(classes < known ? 1 : 0);
      assertOptimal(fit, data, prior, 0.5, l1, lower, 1e-4);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 1e-4})
  void workersThatShareSweepsFindTheSameOptimum(double l1) {
    Model prior = first(Loss.logistic(), 2000, 2);
    try (Dataset data = data(2, 3000, 4000, 0.025, 2)) {
      Problem problem = Problem.logistic(data).prior(prior).l1(l1).l2(L2).precisions(true);
      Fit fit = Sprox.solve(problem, TIGHT.threads(2).tolerance(1e-8));
      assertThat(fit.solver()).isEqualTo("dual-ascent");
      assertOptimal(fit, data, prior, 1, l1, -9e99, 1e-4);
    }
  }

  /** With one column and no intercept, the Laplace approximation of least squares is exact. */
  @Test
  void refreshingOneColumnEqualsAFitOnAllRows() {
    double[][] x = rows(3, 60, 1, 1);
    double[] y = Arrays.stream(x).mapToDouble(row -> 3 * row[0] + Math.sin(99 * row[0])).toArray();
    Model model = null;
    for (int from = 0; from < 60; from += 20) {
      try (Dataset part =
          Dataset.ofDense(
              Arrays.copyOfRange(x, from, from + 20), Arrays.copyOfRange(y, from, from + 20))) {
        Problem problem = Problem.squared(part).intercept(false).l2(0.3).precisions(true);
        model = Sprox.solve(model == null ? problem : problem.prior(model), TIGHT).model();
      }
    }
    double products = IntStream.range(0, 60).mapToDouble(i -> x[i][0] * y[i]).sum();
    double squares = 20 * 0.3 + Arrays.stream(x).mapToDouble(row -> row[0] * row[0]).sum();
    assertThat(model.weight(0)).isCloseTo(products / squares, within(1e-6));
    assertThat(model.precision(0, 0)).isCloseTo(squares, within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void aSmallModelSharesItsPriorAndSavesWhole(int classes) throws IOException {
    Loss loss = classes > 2 ? Loss.multinomial() : Loss.logistic();
    Model prior = first(loss, 600, classes);
    Model model = prior;
    for (int seed = 2; seed < 4; seed++) {
      try (Dataset data = data(seed, 8, 700, 0.002, classes)) {
        Fit fit = Sprox.solve(Problem.of(data, loss).l2(L2).prior(model).precisions(true), TIGHT);
        assertOptimal(fit, data, model, 1, 0, -9e99, 1e-4);
        model = fit.model();
      }
    }
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    model.save(file);
    Model loaded = Model.load(new ByteArrayInputStream(file.toByteArray()), "file");
    Predictor predictor = Predictor.load(new ByteArrayInputStream(file.toByteArray()));
    assertThat(loaded.usedColumns()).isEqualTo(model.usedColumns()).contains(prior.usedColumns());
    int[] all = IntStream.range(-1, 702).toArray();
    double[] values = new SplittableRandom(1).doubles(all.length).toArray();
    double[] expected = new double[model.outputs()];
    double[] found = new double[model.outputs()];
    predictor.margins(all, values, all.length, 0.25, expected);
    model.margins(all, values, all.length, 0.25, found);
    assertThat(found).isEqualTo(expected);
    assertThat(model.predict(all, values, all.length))
        .isEqualTo(predictor.predict(all, values, all.length));
    assertThat(model.predict(values)).isEqualTo(predictor.predict(values));
    for (int column : all) {
      assertThat(loaded.precision(column, 0)).isEqualTo(model.precision(column, 0));
    }
    assertThat(model.toFloats().hasPrecisions()).isFalse();
    assertThat(model.toFloats().usedColumns()).isEqualTo(model.usedColumns());
  }

  private static Dataset named(
      List<String> columns, Map<Double, String> labels, double[][] x, double... y) {
    try (Dataset.Builder builder =
        Dataset.builder().schema(Schema.plain().columnNames(columns).labelNames(labels))) {
      IntStream.range(0, y.length).forEach(i -> builder.add(y[i], x[i]));
      return builder.build();
    }
  }

  @Test
  void columnsAndLabelsMatchByName() {
    try (Dataset old =
            named(
                List.of("a", "b", "c"),
                Map.of(0.0, "no", 1.0, "yes"),
                rows(1, 4, 3, 1),
                0,
                1,
                1,
                0);
        Dataset same =
            named(
                List.of("a", "b", "c", "d"),
                Map.of(0.0, "no", 1.0, "yes"),
                new double[][] {{1, 0, 2, 3}, {2, 0, 1, -1}},
                1,
                1);
        Dataset other =
            named(
                List.of("d", "c", "a"),
                Map.of(0.0, "yes"),
                new double[][] {{3, 2, 1}, {-1, 1, 2}},
                0,
                0)) {
      Model prior = Sprox.solve(Problem.logistic(old).l2(L2).precisions(true), TIGHT).model();
      Model expected = Sprox.solve(Problem.logistic(same).l2(L2).prior(prior), TIGHT).model();
      Fit fit = Sprox.solve(Problem.logistic(other).l2(L2).prior(prior), TIGHT);
      assertThat(fit.warnings())
          .singleElement()
          .asString()
          .contains("no row has the label no", "intercept stays");
      assertThat(fit.model().intercept()).isEqualTo(prior.intercept());
      assertThat(fit.model().schema().labelNames()).isEqualTo(prior.schema().labelNames());
      assertThat(fit.model().schema().columnNames()).containsExactly("d", "c", "a", "b");
      for (int column = 0; column < 4; column++) {
        assertThat(fit.model().weight(column))
            .isCloseTo(expected.weight(new int[] {3, 2, 0, 1}[column]), within(1e-5));
      }
      assertThat(fit.model().weight(3)).isEqualTo(prior.weight(1));
    }
  }

  @Test
  void eachLabelAgainstTheRestHasItsOwnPrior() {
    try (Dataset old = data(1, 100, 10, 0.5, 3);
        Dataset data = data(2, 60, 12, 0.5, 4)) {
      Model prior =
          Sprox.solve(Problem.logistic(old).oneVsRest().l2(L2).precisions(true), TIGHT).model();
      Model all =
          Sprox.solve(
                  Problem.logistic(data).oneVsRest().l2(L2).prior(prior).precisions(true), TIGHT)
              .model();
      for (int label : new int[] {1, 3}) {
        try (Dataset oldOwn =
                Dataset.ofDense(
                    rows(1, 100, 10, 0.5),
                    DoubleStream.of(old.labels()).map(y -> y == 1 ? 1 : 0).toArray());
            Dataset own =
                Dataset.ofDense(
                    rows(2, 60, 12, 0.5),
                    DoubleStream.of(data.labels()).map(y -> y == label ? 1 : 0).toArray())) {
          Problem alone = Problem.logistic(own).l2(L2).precisions(true);
          alone =
              label == 1
                  ? alone.prior(
                      Sprox.solve(Problem.logistic(oldOwn).l2(L2).precisions(true), TIGHT).model())
                  : alone;
          Model expected = Sprox.solve(alone, TIGHT).model();
          for (int column = 0; column < 12; column++) {
            assertThat(all.weight(column, label)).isCloseTo(expected.weight(column), within(1e-4));
            assertThat(all.precision(column, label))
                .isCloseTo(expected.precision(column, 0), withinPercentage(0.1));
          }
        }
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"2,0", "2,0.004", "3,0"})
  void foldsAndPointsOfThePriorsWeightAreSingleFits(int classes, double l1) {
    Loss loss = classes > 2 ? Loss.multinomial() : Loss.logistic();
    Model prior = first(loss, 20, classes);
    try (Dataset data = data(2, 90, 25, 0.2, classes)) {
      Problem problem = Problem.of(data, loss).prior(prior).l1(l1).l2(L2).precisions(true);
      CrossValidation tried = Sprox.crossValidate(problem, Grid.priorWeights().points(5), 3, TIGHT);
      for (int point = 0; point < 5; point++) {
        assertThat(tried.path().lambda(point))
            .isCloseTo(Math.pow(10, 2 - point), withinPercentage(1e-9));
        assertOptimal(
            tried.path().fit(point), data, prior, tried.path().lambda(point), l1, -9e99, 1e-3);
      }
      double[] kept =
          IntStream.range(0, 90).mapToDouble(row -> tried.fold(row) == 1 ? 0 : 1).toArray();
      Fit without =
          Sprox.solve(
              problem.priorWeight(tried.path().lambda(tried.bestPoint())).rowWeights(kept), TIGHT);
      assertThat(tried.foldFit(1).objective())
          .isCloseTo(without.objective(), withinPercentage(1e-7));
    }
  }

  @Test
  void aHeldInterceptIsAnOffset() {
    Model prior = first(Loss.logistic(), 20, 2);
    try (Dataset data = data(2, 30, 20, 0.2, 2)) {
      Problem problem = Problem.logistic(data).prior(prior);
      Fit held = Sprox.solve(problem.holdIntercept(true), TIGHT);
      Fit offset =
          Sprox.solve(
              problem
                  .intercept(false)
                  .offsets(DoubleStream.generate(prior::intercept).limit(30).toArray()),
              TIGHT);
      assertThat(held.model().intercept()).isEqualTo(prior.intercept());
      assertThat(offset.model().intercept()).isZero();
      assertThat(held.objective()).isCloseTo(offset.objective(), withinPercentage(1e-7));
    }
  }

  @Test
  void anUnfitPriorIsRefused() {
    Model prior = first(Loss.logistic(), 5, 2);
    try (Dataset data = data(2, 30, 5, 1, 2)) {
      assertThatThrownBy(() -> Problem.logistic(data).prior(prior.toFloats()))
          .hasMessageContaining("Problem.precisions");
      assertThatThrownBy(() -> Problem.squared(data).prior(prior))
          .hasMessageContaining("logistic", "squared");
      assertThatThrownBy(() -> Sprox.path(Problem.logistic(data), Grid.priorWeights()))
          .hasMessageContaining("Problem.prior");
    }
  }

  /**
   * Least squares on the row "2 1:1 3:2" with l2 = 1 and no intercept, and then that at half weight
   * as the prior of "1 2:1 5:0".
   */
  @Test
  void versionThreeOpensAndPlainModelsKeepVersionTwo() throws IOException {
    try (InputStream in = PriorTest.class.getResourceAsStream("version3-precisions.sprox")) {
      Model model = Model.load(in, "version 3");
      assertThat(IntStream.range(0, 6).mapToDouble(model::weight).toArray())
          .containsExactly(new double[] {1 / 3.0, 2 / 3.0, 2 / 3.0, 0, 0, 0}, within(1e-5));
      assertThat(IntStream.range(0, 6).mapToDouble(j -> model.precision(j, 0)).toArray())
          .containsExactly(1, 1.5, 2.5, 1, 1, 0);
      for (Model saved : List.of(model, model.toFloats())) {
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        saved.save(file);
        assertThat(file.toByteArray()[16]).isEqualTo((byte) (saved.hasPrecisions() ? 3 : 2));
      }
    }
  }
}
