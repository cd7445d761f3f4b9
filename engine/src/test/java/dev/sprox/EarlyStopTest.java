package dev.sprox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A solve that is stopped in its set-up answers from the labels alone. */
class EarlyStopTest {
  private static final int ROWS = 2500;
  private static final Options ONE = Options.defaults().threads(1);
  private static final Options LATE = ONE.timeLimit(Duration.ZERO);
  private static final double[] WEIGHTS =
      IntStream.range(0, ROWS).mapToDouble(row -> row * row % 7).toArray();

  static Stream<Loss> losses() {
    return Loss.builtIn().stream().filter(loss -> !loss.equals(Loss.cox()));
  }

  private static Dataset data(IntToDoubleFunction label) {
    SplittableRandom random = new SplittableRandom(1);
    return Dataset.ofDense(
        Stream.generate(() -> random.doubles(2).toArray()).limit(ROWS).toArray(double[][]::new),
        IntStream.range(0, ROWS).mapToDouble(label).toArray());
  }

  @ParameterizedTest
  @MethodSource("losses")
  void itGivesTheObjectiveOfItsModelAndAValidGap(Loss loss) {
    int kinds = !loss.classifies() ? 1000 : loss.equals(Loss.multinomial()) ? 5 : 2;
    try (Dataset data = data(row -> 1 + row / 3 * (row % 4) % kinds)) {
      Problem plain = Problem.of(data, loss).l2(0.01).intercept(false);
      Problem weighted = Problem.of(data, loss).l1(1e-3).rowWeights(WEIGHTS);
      for (Problem problem :
          Stream.of(plain, loss.classifies() ? weighted.classWeights(Map.of(1.0, 3.0)) : weighted)
              .toList()) {
        Fit early = Sprox.solve(problem, LATE);
        assertThat(early.status()).isEqualTo(Status.TIME_LIMIT);
        assertThat(early.model().usedColumns()).isEmpty();
        Fit full = Sprox.solve(problem, ONE.maxEpochs(0));
        assertThat(early.model().classes()).isEqualTo(full.model().classes());
        double rounding = 1e-10 * Math.abs(full.objective());
        assertThat(early.objective() - early.gap().orElseThrow())
            .isCloseTo(full.objective() - full.gap().orElseThrow(), within(rounding));
        assertThat(early.objective()).isGreaterThan(full.objective() - rounding);
        if (Math.abs(early.model().intercept(0) - full.model().intercept(0)) < 1e-9) {
          assertThat(early.objective()).isCloseTo(full.objective(), within(rounding));
        } else {
          assertThat(loss.name()).isIn("hinge", "absolute", "huber", "quantile");
        }
      }
    }
  }

  @Test
  void everyMomentOfTheSetUpGivesTheSameNullModel() {
    try (Dataset data = data(row -> row % 3 == 0 ? 7 : 4)) {
      Problem problem = Problem.logistic(data).l2(1e-3).standardize(true);
      double expected = Sprox.solve(problem, ONE.maxEpochs(0)).objective();
      for (int allowed = 0; allowed < 8; allowed++) {
        AtomicInteger left = new AtomicInteger(allowed);
        Fit fit = Sprox.solve(problem, ONE.cancelWhen(() -> left.decrementAndGet() < 0));
        assertThat(fit.status()).isEqualTo(Status.CANCELLED);
        assertThat(fit.objective()).isCloseTo(expected, within(1e-12));
      }
      Thread.currentThread().interrupt();
      try {
        assertThat(Sprox.solve(problem, ONE).objective()).isCloseTo(expected, within(1e-12));
      } finally {
        assertThat(Thread.interrupted()).isTrue();
      }
    }
  }

  @Test
  void badLabelsAreStillNamed() {
    try (Dataset data = data(row -> row == 77 ? -1 : 2)) {
      assertThatThrownBy(() -> Sprox.solve(Problem.of(data, Loss.poisson()), LATE))
          .hasMessageContaining("row 78");
    }
    try (Dataset data = data(_ -> 2)) {
      assertThatThrownBy(() -> Sprox.solve(Problem.logistic(data), LATE))
          .hasMessageContaining("the only label is 2");
    }
  }
}
