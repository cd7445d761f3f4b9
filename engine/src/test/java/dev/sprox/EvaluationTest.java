package dev.sprox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.sprox.scoring.Measure;
import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.OptionalInt;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class EvaluationTest {
  private static final Model IDENTITY =
      Model.of("logistic", new double[] {0, 1}, new double[] {1}, new double[] {0});

  @Test
  void aShareCountsAsItsSuccessesAndFailures() {
    Evaluation.Builder shares = Evaluation.builder(IDENTITY);
    Evaluation.Builder trials = Evaluation.builder(IDENTITY);
    for (int successes = 0; successes <= 4; successes++) {
      double[] margin = {successes % 3 - 0.5};
      shares.add(successes / 4.0, margin, 4);
      trials.add(1, margin, successes).add(0, margin, 4 - successes);
    }
    assertThat(shares.build().toMap()).containsOnlyKeys("accuracy", "log_loss", "auc");
    shares
        .build()
        .toMap()
        .forEach(
            (name, value) ->
                assertThat(value)
                    .as(name)
                    .isCloseTo(trials.build().toMap().get(name), within(1e-12)));
    assertThatThrownBy(() -> shares.build().get(Measure.RMSE))
        .hasMessageContaining("does not measure");
  }

  @ParameterizedTest
  @EnumSource(names = {"RMSE", "R2", "MAE", "LOSS", "AUC", "ACCURACY"})
  void heldOutMeasuresAreThoseOfTheSearch(Measure measure) {
    boolean classes = measure == Measure.AUC || measure == Measure.ACCURACY;
    SplittableRandom random = new SplittableRandom(1);
    double[][] rows =
        Stream.generate(() -> random.doubles(3).toArray()).limit(30).toArray(double[][]::new);
    double[] labels =
        Stream.of(rows)
            .mapToDouble(row -> row[0] + random.nextDouble())
            .map(y -> classes ? (y > 1 ? 1 : 0) : y)
            .toArray();
    try (Dataset data = Dataset.ofDense(rows, labels)) {
      CrossValidation run =
          Sprox.crossValidate(
              classes ? Problem.logistic(data) : Problem.squared(data),
              Grid.defaults().points(4),
              Validation.folds(classes ? 3 : 30).measure(measure),
              Options.defaults());
      assertThat(Evaluation.heldOut(run, () -> data).get(measure))
          .isCloseTo(run.score(run.bestPoint()), within(1e-12));
      if (measure == Measure.R2) {
        double mean = DoubleStream.of(labels).average().orElseThrow();
        double errors =
            IntStream.range(0, 30)
                .mapToDouble(
                    i -> Math.pow(labels[i] - run.foldFit(run.fold(i)).model().predict(rows[i]), 2))
                .sum();
        assertThat(run.score(run.bestPoint()))
            .isCloseTo(
                1 - errors / DoubleStream.of(labels).map(y -> (y - mean) * (y - mean)).sum(),
                within(1e-12));
      }
    }
  }

  /**
   * A column has no finite weight if it varies among those at risk, and each event has its risk
   * set's extreme.
   */
  @Test
  void coxNamesExactlyTheColumnsThatLeadEveryRiskSet() {
    SplittableRandom random = new SplittableRandom(1);
    int monotone = 0;
    for (int round = 0; round < 150; round++) {
      int n = 6;
      double[] x = random.ints(n, -1, 2).asDoubleStream().toArray();
      double[] times = random.ints(n, 0, 4).asDoubleStream().toArray();
      boolean[] events = {true, random.nextBoolean(), false, random.nextBoolean(), false, false};
      IntPredicate leads =
          sign ->
              IntStream.range(0, n)
                  .allMatch(
                      i ->
                          !events[i]
                              || IntStream.range(0, n)
                                  .allMatch(
                                      j -> times[j] < times[i] || sign * x[i] >= sign * x[j]));
      boolean expected = leads.test(1) != leads.test(-1);
      String said;
      try (Dataset data =
          Dataset.ofDense(
              DoubleStream.of(x).mapToObj(value -> new double[] {value}).toArray(double[][]::new),
              times)) {
        said =
            Sprox.solve(
                    Problem.of(data, Loss.cox()).events(events),
                    Options.defaults().threads(1).maxEpochs(200))
                .warnings()
                .toString();
      } catch (SproxException e) {
        said = e.getMessage();
      }
      assertThat(said.contains("no finite optimum"))
          .as("round %d: %s", round, said)
          .isEqualTo(expected);
      monotone += expected ? 1 : 0;
    }
    assertThat(monotone).isBetween(20, 130);
  }

  @Test
  void aCoxModelsHazardsAreRelativeToTheMeanRow() {
    double[][] rows =
        IntStream.range(0, 9)
            .mapToObj(row -> new double[] {2020 + row * 4 % 9})
            .toArray(double[][]::new);
    boolean[] events = new boolean[9];
    Arrays.fill(events, true);
    try (Dataset data = Dataset.ofDense(rows, new double[] {1, 4, 9, 5, 6, 2, 8, 3, 7})) {
      Model model = Sprox.solve(Problem.of(data, Loss.cox()).events(events)).model();
      assertThat(model.weight(0)).isLessThan(-0.3);
      assertThat(model.predict(new double[] {2024})).isCloseTo(1, within(1e-9));
    }
  }

  @Test
  void multiLabelTextMayCountItselfAndHaveRowsOfOneSpace() {
    byte[] text = "3 2 2\n0,1 0:1\n \n1 1:2\n".getBytes(StandardCharsets.UTF_8);
    try (Dataset data =
        Dataset.readMultiLabel(
            new ByteArrayInputStream(text), "text", Options.defaults(), OptionalInt.empty())) {
      assertThat(IntStream.range(0, data.rows()).map(row -> data.labels(row).length))
          .containsExactly(2, 0, 1);
    }
  }
}
