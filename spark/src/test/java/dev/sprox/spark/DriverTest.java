package dev.sprox.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.sprox.SproxException;
import dev.sprox.Status;
import dev.sprox.spark.Sample.Point;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class DriverTest {
  static IntStream seeds() {
    return IntStream.range(0, 24);
  }

  private static Terms terms(int seed) {
    int penalty = seed / 4 % 3;
    return Sample.terms(
        seed % 2 == 0, penalty == 0 ? 0 : 0.03, penalty == 1 ? 0 : 0.01, seed % 4 < 2, false);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void reachesTheOptimumWithItsExactZeros(int seed) {
    Terms terms = terms(seed);
    Sample sample = Sample.of(seed, seed < 12 ? 200 : 40, 12, terms.logistic()).sortedByLabel();
    double[] best = sample.optimum(terms);
    for (int partitions : new int[] {1, 4, 16}) {
      LocalCluster cluster = sample.cluster(partitions);
      Driver.Result fit = cluster.fit(terms, 1e-9, 500);
      double objective = sample.objective(terms, fit.weights());
      assertThat(fit.summary().status()).isEqualTo(Status.CONVERGED);
      assertThat(fit.summary().objective()).isCloseTo(objective, withinPercentage(1e-11));
      assertThat(objective).isCloseTo(sample.objective(terms, best), withinPercentage(1e-7));
      assertThat(fit.summary().rounds()).isEqualTo(1 + cluster.tasks.size());
      for (int j = 0; j < best.length; j++) {
        assertThat(fit.weights()[j] == 0).as("weight %d is zero", j).isEqualTo(best[j] == 0);
      }
    }
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void theGapBoundsTheErrorWhereverTheFitIsCut(int seed) {
    Terms terms = terms(seed);
    Sample sample = Sample.of(100 + seed, 100, 8, terms.logistic());
    double optimum = sample.objective(terms, sample.optimum(terms));
    for (int maxIter : new int[] {0, 1, 2, 4, 6, 9, 14}) {
      FitSummary summary = sample.cluster(3).fit(terms, 1e-13, maxIter).summary();
      assertThat(summary.objective() - optimum)
          .isBetween(-1e-13, summary.gap().orElseThrow() + 1e-13);
      assertThat(maxIter > 2 || summary.status() == Status.EPOCH_LIMIT).isTrue();
    }
  }

  /** One-hot fields are collinear, which is slow for secants alone. */
  @Test
  void localStepsSolveCollinearColumnsInFewRounds() {
    int fields = 12;
    int levels = 16;
    SplittableRandom random = new SplittableRandom(1);
    double[] truth = random.doubles((long) fields * levels, -1, 1).toArray();
    double[] ones = new double[fields];
    Arrays.fill(ones, 1);
    LocalCluster cluster =
        new LocalCluster(
            true,
            12_000,
            3,
            (builder, _) -> {
              int[] columns = new int[fields];
              Arrays.setAll(
                  columns, f -> f * levels + (int) (levels * Math.pow(random.nextDouble(), 2 + f)));
              double margin = Arrays.stream(columns).mapToDouble(j -> truth[j]).sum();
              double label = random.nextDouble() * (1 + Math.exp(-margin)) < 1 ? 1 : 0;
              builder.add(label, 1, fields * levels, columns, ones);
            });
    FitSummary summary =
        cluster.fit(Sample.terms(true, 0, 1e-4, false, false), 1e-8, 500).summary();
    assertThat(summary.status()).isEqualTo(Status.CONVERGED);
    assertThat(cluster.tasks).hasAtLeastOneElementOfType(LocalSolver.class);
    assertThat(summary.rounds()).isLessThan(40);
  }

  /** Rare columns are where a partition's rows differ most from all rows. */
  @Test
  void aLocalStepLeavesLessErrorThanAQuasiNewtonStepOnRareColumns() {
    int columns = 3000;
    SplittableRandom random = new SplittableRandom(2);
    double[] truth = random.doubles(columns, -4, 4).toArray();
    LocalCluster cluster =
        new LocalCluster(
            true,
            8000,
            5,
            (builder, _) -> {
              int[] words =
                  random
                      .doubles(40)
                      .mapToInt(u -> (int) Math.pow(columns, u))
                      .sorted()
                      .distinct()
                      .toArray();
              double[] values =
                  Arrays.stream(words).mapToDouble(j -> Math.log(1 + j) / 30).toArray();
              double margin = 0;
              for (int k = 0; k < words.length; k++) {
                margin += values[k] * truth[words[k]];
              }
              double label = random.nextDouble() * (1 + Math.exp(-margin)) < 1 ? 1 : 0;
              builder.add(label, 1, columns, words, values);
            });
    Terms terms = Sample.terms(true, 2e-5, 1e-4, true, false);
    FitSummary summary = cluster.fit(terms, 1e-6, 500).summary();
    assertThat(summary.status()).isEqualTo(Status.CONVERGED);
    assertThat(summary.rounds()).isLessThanOrEqualTo(9);

    double optimum = cluster.fit(terms, 1e-8, 500).summary().objective();
    double afterLocalStep = cluster.fit(terms, 1e-8, 1).summary().objective();
    cluster.localFactor = 0; // The first step is then refused, and the second is quasi-Newton.
    double afterOtherStep = cluster.fit(terms, 1e-8, 2).summary().objective();
    assertThat(afterLocalStep - optimum).isLessThan((afterOtherStep - optimum) / 10);
  }

  /** The proof of convergence must not lean on the local solves. */
  @ParameterizedTest
  @ValueSource(doubles = {0, -1, 50, Double.NaN})
  void uselessLocalStepsCostOnlyRounds(double factor) {
    for (int seed = 0; seed < 12; seed++) {
      Terms terms = terms(seed);
      Sample sample = Sample.of(seed, 200, 12, terms.logistic());
      LocalCluster cluster = sample.cluster(4);
      cluster.localFactor = factor;
      Driver.Result fit = cluster.fit(terms, 1e-9, 500);
      assertThat(cluster.tasks).hasAtLeastOneElementOfType(LocalSolver.class);
      assertThat(fit.summary().status()).isEqualTo(Status.CONVERGED);
      assertThat(sample.objective(terms, fit.weights()))
          .isCloseTo(sample.objective(terms, sample.optimum(terms)), withinPercentage(1e-7));
    }
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void theStatisticsGiveTheNullModelThatAPassWould(int seed) {
    Terms terms = terms(seed);
    double offset = terms.logistic() || seed < 12 ? 0 : 1e7;
    Sample sample =
        changed(terms.logistic(), p -> new Point(p.label() + offset, p.weight(), p.values()));
    LocalCluster cluster = sample.sortedByLabel().cluster(1 + seed % 5);
    RowStatistics statistics = cluster.statistics();
    Evaluation derived = Evaluation.ofNullModel(cluster, statistics, terms);
    Evaluation passed =
        Evaluation.of(cluster, statistics, Evaluation.primalPass(terms), derived.weights);
    assertThat(derived.loss())
        .isCloseTo(sample.objective(terms, derived.weights), withinPercentage(1e-7));
    assertThat(derived.curvature()).isCloseTo(passed.curvature(), withinPercentage(1e-10));
    for (int j = 0; j <= sample.columns(); j++) {
      assertThat(derived.gradient[j]).isCloseTo(passed.gradient[j], within(1e-12 + 1e-14 * offset));
    }
  }

  @Test
  void withoutAPenaltyThereIsNoGap() {
    for (boolean logistic : new boolean[] {true, false}) {
      Terms terms = Sample.terms(logistic, 0, 0, true, false);
      Sample sample = Sample.of(5, 300, 6, logistic);
      FitSummary summary = sample.cluster(4).fit(terms, 1e-6, 500).summary();
      assertThat(summary.status()).isEqualTo(Status.CONVERGED);
      assertThat(summary.gap()).isEmpty();
      assertThat(summary.objective())
          .isCloseTo(sample.objective(terms, sample.optimum(terms)), withinPercentage(1e-4));
    }
  }

  @Test
  void separableClassesWithoutAPenaltyAreRefused() {
    Sample sample = changed(true, p -> new Point(p.values()[0] > 0.5 ? 1 : 0, 1, p.values()));
    assertThatThrownBy(
            () -> sample.cluster(4).fit(Sample.terms(true, 0, 0, true, false), 1e-6, 500))
        .isInstanceOf(SproxException.class)
        .hasMessageContainingAll("separable", "regParam");
  }

  @Test
  void aConstantTargetIsTheIntercept() {
    Sample sample = changed(false, p -> new Point(0.1, p.weight(), p.values()));
    for (double strength : new double[] {0, 0.1}) {
      Driver.Result fit =
          sample.cluster(4).fit(Sample.terms(false, strength, 0, true, false), 1e-6, 500);
      assertThat(fit.summary().status()).isEqualTo(Status.CONVERGED);
      assertThat(fit.weights()).containsExactly(0, 0, 0, 0, 0, 0.1);
    }
  }

  @Test
  void anExactFitEndsAtTheRoundingLevel() {
    Sample sample = changed(false, p -> new Point(3 * p.values()[1] - 1, 1, p.values()));
    Driver.Result fit = sample.cluster(4).fit(Sample.terms(false, 0, 0, true, false), 1e-6, 500);
    assertThat(fit.summary().status()).isEqualTo(Status.CONVERGED);
    assertThat(fit.weights()).containsExactly(new double[] {0, 3, 0, 0, 0, -1}, within(1e-6));
  }

  @Test
  void aToleranceOfZeroStillEnds() {
    for (int seed = 0; seed < 12; seed++) {
      Terms terms = terms(seed);
      FitSummary summary =
          Sample.of(seed, 100, 5, terms.logistic()).cluster(2).fit(terms, 0, 5000).summary();
      assertThat(summary.status()).isIn(Status.CONVERGED, Status.STALLED);
      assertThat(summary.gap().orElseThrow()).isLessThan(1e-11);
      assertThat(summary.rounds()).isLessThan(200);
    }
  }

  @Test
  void overflowingSquaresNameTheIndex() {
    Sample sample = changed(false, p -> new Point(p.label(), 1, new double[] {1, 0, 1e200, 0, 0}));
    assertThatThrownBy(() -> sample.cluster(2).fit(terms(1), 1e-6, 500))
        .hasMessageContainingAll("'features'", "index 2", "overflow");
  }

  @Test
  void indicesOutOfPlaceNeverReachTheKernels() {
    for (int[] indices : List.of(new int[] {0, 3}, new int[] {1, 1}, new int[] {-1, 0})) {
      LocalCluster cluster =
          new LocalCluster(
              false, 1, 1, (rows, _) -> rows.add(1, 1, 3, indices, new double[] {1, 1}));
      assertThatThrownBy(() -> cluster.fit(terms(1), 1e-6, 500))
          .hasMessageContainingAll("'features'", "out of place");
    }
  }

  private static Sample changed(boolean logistic, UnaryOperator<Point> change) {
    return Sample.of(9, 60, 5, logistic).map(change);
  }
}
