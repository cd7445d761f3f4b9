package dev.sprox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.sprox.scoring.Measure;
import java.time.Duration;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** One against the rest, held to the same problems solved one at a time. */
class OneVsRestTest {
  private static final int ROWS = 90;
  private static final int COLUMNS = 30;
  private static final int LABELS = 5;
  private static final double[][] X = new double[ROWS][COLUMNS];
  private static final double[][] SIGNS = new double[LABELS][ROWS];
  private static final double[] WEIGHTS =
      new SplittableRandom(2).doubles(ROWS).map(u -> u < 0.1 ? 0 : u).toArray();
  private static final double[] OFFSETS = new SplittableRandom(3).doubles(ROWS, -1, 1).toArray();
  private static final Dataset DATA = generate();
  private static final Options TIGHT = Options.defaults().tolerance(1e-8);

  private static Dataset generate() {
    SplittableRandom random = new SplittableRandom(1);
    try (Dataset.Builder builder = Dataset.builder()) {
      for (int i = 0; i < ROWS; i++) {
        int row = i;
        Arrays.setAll(X[row], _ -> random.nextInt(4) == 0 ? random.nextGaussian() : 0);
        for (int k = 0; k < LABELS; k++) {
          SIGNS[k][row] = X[row][k] + X[row][k + 1] + random.nextGaussian() > 0.7 ? 1 : -1;
        }
        double[] own =
            IntStream.range(0, LABELS).filter(k -> SIGNS[k][row] > 0).asDoubleStream().toArray();
        builder.add(own, IntStream.range(0, COLUMNS).toArray(), X[row], COLUMNS);
      }
      return builder.build();
    }
  }

  @AfterAll
  static void close() {
    DATA.close();
  }

  @ParameterizedTest
  @CsvSource({
    "logistic, ridge, 1e-4",
    "squared-hinge, ridge, 1e-4",
    "hinge, ridge, 1e-4",
    "logistic, ridge, 1e-10",
    "logistic, weighted, 1e-4",
    "hinge, weighted, 1e-4",
    "squared-hinge, origin, 1e-4",
    "logistic, bounded, 1e-4",
    "squared-hinge, standardised, 1e-4"
  })
  void eachLabelIsWithinItsOwnGapOfItsOwnOptimum(String loss, String kind, double tolerance) {
    UnaryOperator<Problem> terms =
        switch (kind) {
          case "ridge" -> p -> p.l2(0.02);
          case "weighted" -> p -> p.l2(0.02).rowWeights(WEIGHTS).offsets(OFFSETS);
          case "origin" -> p -> p.l2(0.02).intercept(false);
          case "bounded" -> p -> p.l1(0.01).bounds(-0.1, 0.5);
          default -> p -> p.l2(0.02).standardize(true);
        };
    Fit all =
        Sprox.solve(
            terms.apply(Problem.of(DATA, Loss.named(loss))).oneVsRest(),
            Options.defaults().tolerance(tolerance));
    assertThat(all.status()).isEqualTo(Status.CONVERGED);
    assertThat(all.model().isMultiLabel()).isTrue();
    double total = 0;
    for (int k = 0; k < LABELS; k++) {
      try (Dataset binary = Dataset.ofDense(X, SIGNS[k])) {
        Problem alone = terms.apply(Problem.of(binary, Loss.named(loss)));
        double optimum = Sprox.solve(alone, TIGHT).objective();
        double value =
            Sprox.solve(alone, TIGHT.start(output(all.model(), k)).maxEpochs(0)).objective();
        double gap = all.model().gaps()[k];
        assertThat(value - optimum).isBetween(-2e-8, gap + 1e-13);
        assertThat(gap).isLessThanOrEqualTo(tolerance * value * (1 + 1e-9));
        total += value;
      }
    }
    assertThat(all.objective()).isCloseTo(total, within(1e-12));
  }

  private static Model output(Model model, int k) {
    double[] weights = IntStream.range(0, COLUMNS).mapToDouble(j -> model.weight(j, k)).toArray();
    return Model.of("logistic", new double[] {-1, 1}, weights, new double[] {model.intercept(k)});
  }

  @Test
  void crossValidationSumsTheLabelsOwnOnSharedStrengths() {
    Grid grid = Grid.defaults().points(3).lowestRatio(0.1);
    Validation folds =
        Validation.folds(2)
            .groups(IntStream.range(0, ROWS).map(i -> i % 2).toArray())
            .measure(Measure.AUC);
    CrossValidation all =
        Sprox.crossValidate(Problem.logistic(DATA).oneVsRest(), grid, folds, TIGHT);
    assertThat(all.path().fit(0).model().usedColumns()).isEmpty();
    double[] sums = new double[3];
    for (int k = 0; k < LABELS; k++) {
      try (Dataset binary = Dataset.ofDense(X, SIGNS[k])) {
        CrossValidation alone =
            Sprox.crossValidate(
                Problem.logistic(binary), grid.lambdas(all.path().lambda(2)), folds, TIGHT);
        sums[0] += alone.path().fit(0).objective();
        sums[1] += alone.meanLoss(0);
        sums[2] += alone.score(0) / LABELS;
      }
    }
    assertThat(new double[] {all.path().fit(2).objective(), all.meanLoss(2), all.score(2)})
        .containsExactly(sums, within(2e-3));
    assertThat(all.foldFit(1).model().outputs()).isEqualTo(LABELS);
  }

  @Test
  void limitsLeaveEveryLabelAFitAndAStartResumes() {
    Problem problem = Problem.logistic(DATA).l2(1e-3).oneVsRest();
    Fit late = Sprox.solve(problem, Options.defaults().timeLimit(Duration.ofNanos(1)));
    Fit brief = Sprox.solve(problem, Options.defaults().maxEpochs(1));
    assertThat(late.status()).isEqualTo(Status.TIME_LIMIT);
    assertThat(brief.status()).isEqualTo(Status.EPOCH_LIMIT);
    assertThat(Sprox.solve(problem, Options.defaults().cancelWhen(() -> true)).status())
        .isEqualTo(Status.CANCELLED);
    Fit best = Sprox.solve(problem);
    assertThat(brief.objective() - best.objective()).isBetween(0.0, brief.gap().orElseThrow());
    Fit kept = Sprox.solve(problem, Options.defaults().start(best.model()).maxEpochs(0));
    assertThat(kept.objective()).isCloseTo(best.objective(), within(1e-12));
  }

  @Test
  void labelsThatDoNotFitAreNamed() {
    assertThatThrownBy(() -> Sprox.solve(Problem.logistic(DATA).l2(1)))
        .hasMessageContaining("Problem.oneVsRest");
    assertThatThrownBy(() -> Sprox.solve(Problem.squared(DATA).oneVsRest()))
        .hasMessageContaining("two classes");
    try (Dataset data = Rows.parseMultiLabel("7 1:1\n7 2:1")) {
      assertThatThrownBy(() -> Sprox.solve(Problem.logistic(data).oneVsRest()))
          .hasMessageContaining("every row has the label 7");
    }
  }
}
