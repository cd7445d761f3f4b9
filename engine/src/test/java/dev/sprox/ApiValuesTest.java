package dev.sprox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;

/** How the API's values print, compare, and tell a stop from a fault. */
class ApiValuesTest {
  private static final String ROW = "1 1:0.5 7:2\n";

  private record Scaled(double factor) implements SmoothLoss {
    @Override
    public double value(double label, double margin) {
      return factor * margin * margin / 2;
    }

    @Override
    public double slope(double label, double margin) {
      return factor * margin;
    }

    @Override
    public double curvature(double label, double margin) {
      return factor;
    }

    @Override
    public double largestCurvature() {
      return factor;
    }

    @Override
    public double conjugate(double label, double slope) {
      return slope * slope / (2 * factor);
    }
  }

  @Test
  void lossesAreEqualByKindAndParameters() {
    for (Loss loss : Loss.builtIn()) {
      assertThat(Loss.builtIn()).containsOnlyOnce(Loss.named(loss.name()));
    }
    assertThat(Set.of(Loss.logistic(), Loss.huber(2), Loss.of(new Scaled(1))))
        .contains(Loss.logistic(), Loss.huber(2), Loss.of(new Scaled(1)))
        .doesNotContain(Loss.hinge(), Loss.huber(1), Loss.of(new Scaled(2)));
    assertThat(Loss.huber(2)).hasSameHashCodeAs(Loss.huber(1).with("huber-delta", 2));
  }

  @Test
  void optionsProblemsAndGridsPrintThemselves() {
    assertThat(Options.defaults().threads(3).timeLimit(Duration.ofSeconds(5)).cpus(0, 2))
        .hasToString(
            "Options[solver=auto, tolerance=1.0E-4, seed=0, threads=3, timeLimit=PT5S, cpus=[0, 2]]");
    assertThat(Grid.defaults().l1Ratio(0.5))
        .hasToString("Grid[points=100, lowestRatio=0.01, l1Ratio=0.5]");
    assertThat(Grid.defaults().lambdas(3, 2, 1).toString()).contains("3 from 3.0 to 1.0");
    Problem problem;
    try (Dataset data = Rows.parse(ROW)) {
      problem = Problem.of(data, Loss.huber(2)).l1(0.25).sum(1);
    }
    assertThat(problem.toString()).contains("huber on ", "huber-delta=2.0", "l1=0.25", "sum=1.0");
  }

  @Test
  void aStopIsToldFromBadDataByItsType() {
    Options cancelled = Options.defaults().cancelWhen(() -> true);
    Options late = Options.defaults().timeLimit(Duration.ZERO);
    assertStopped(Status.CANCELLED, () -> Dataset.read(Rows.endless(ROW), "rows", cancelled));
    assertStopped(Status.TIME_LIMIT, () -> Dataset.read(Rows.endless(ROW), "rows", late));
    try (Dataset data = Rows.parse(Rows.text(100))) {
      Problem problem = Problem.logistic(data);
      assertStopped(Status.CANCELLED, () -> Sprox.path(problem, Grid.defaults(), cancelled));
      assertStopped(Status.TIME_LIMIT, () -> Sprox.lambdaMax(problem, late));
    }
    assertThatThrownBy(() -> Rows.parse("1 1:x")).isExactlyInstanceOf(SproxException.class);
  }

  @Test
  void batchesObeyTheOptions() {
    AtomicInteger batches = new AtomicInteger();
    Options thirty = Options.defaults().memoryBudget(8 << 20).cancelWhen(() -> batches.get() == 30);
    assertStopped(
        Status.CANCELLED,
        () ->
            Dataset.readBatches(
                Rows.endless(ROW), "rows", thirty, 1, _ -> batches.incrementAndGet() < 99));
    assertThat(batches).hasValue(30);
    assertThatThrownBy(
            () ->
                Dataset.readBatches(
                    Rows.endless(ROW), "rows", Options.defaults().memoryBudget(99), 1, _ -> false))
        .hasMessageContaining("memory budget");
  }

  private static void assertStopped(Status status, ThrowingCallable call) {
    assertThatThrownBy(call)
        .isInstanceOfSatisfying(
            StoppedException.class, stop -> assertThat(stop.status()).isEqualTo(status));
  }
}
