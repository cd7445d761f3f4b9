package dev.sprox.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sprox.Dataset;
import dev.sprox.Fit;
import dev.sprox.Loss;
import dev.sprox.Options;
import dev.sprox.Problem;
import dev.sprox.Sprox;
import dev.sprox.Status;
import dev.sprox.scoring.Link;
import dev.sprox.spark.Sample.Point;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The regressor's other losses, against the engine's own solver on all the rows. */
class LossesTest {
  private static final int SEEDS = 5;

  static Stream<Loss> losses() {
    return Stream.of(
        Loss.squared().with("epsilon", 1.5),
        Loss.huber(0.7),
        Loss.poisson(),
        Loss.gamma(),
        Loss.tweedie(1.3),
        Loss.negativeBinomial(0.4));
  }

  /** Under the log link, labels are near 1 or near 1,000, and some are zero where that is valid. */
  private static Sample sample(Loss loss, int seed) {
    Sample sample = Sample.of(seed, 150, 8, false);
    if (NamedLoss.of(loss).spec().link() != Link.LOG) {
      return sample;
    }
    double unit = seed % 5 == 4 ? 1000 : 1;
    return sample.map(
        p -> {
          double amount = unit * Math.exp(p.label() / (2 + seed % 3));
          double label = loss.equals(Loss.gamma()) ? amount : Math.floor(amount);
          return new Point(label, p.weight(), p.values());
        });
  }

  private static Fit reference(Sample sample, Loss loss, Terms terms) {
    List<Point> points = sample.points();
    try (Dataset data =
        Dataset.ofDense(
            points.stream().map(Point::values).toArray(double[][]::new),
            points.stream().mapToDouble(Point::label).toArray())) {
      Problem problem =
          Problem.of(data, loss)
              .rowWeights(points.stream().mapToDouble(Point::weight).toArray())
              .l1(terms.l1())
              .l2(terms.l2())
              .intercept(terms.intercept());
      return Sprox.solve(problem, Options.defaults().threads(1).tolerance(1e-10));
    }
  }

  @ParameterizedTest
  @MethodSource("losses")
  void reachesTheOptimumAndBoundsItWhereverItIsCut(Loss loss) {
    for (int seed = 0; seed < SEEDS; seed++) {
      double l1 = seed % 3 == 0 ? 0 : 0.03;
      Terms terms =
          new Terms(NamedLoss.of(loss), l1, seed % 3 == 1 ? 0 : 0.01, seed % 4 < 3, false);
      Sample sample = sample(loss, seed).sortedByLabel();
      Fit best = reference(sample, loss, terms);
      double rounding = 1e-13 * (1 + Math.abs(best.objective()));
      for (int maxIter : new int[] {0, 2, 6, 12, 500}) {
        LocalCluster cluster = sample.cluster(4);
        FitSummary fit = cluster.fit(terms, 1e-7, maxIter).summary();
        assertThat(fit.objective() - best.objective())
            .as("seed %d: %s", seed, fit)
            .isBetween(-best.gap().orElseThrow() - rounding, fit.gap().orElseThrow() + rounding);
        assertThat(fit.rounds()).isEqualTo(1 + cluster.tasks.size());
        if (maxIter == 500) {
          assertThat(fit.status()).as("seed %d: %s", seed, fit).isEqualTo(Status.CONVERGED);
          assertThat(fit.gap().orElseThrow()).isLessThan(1.01e-7 * Math.abs(best.objective()));
        }
      }
    }
  }

  /** The mean label is 1,000,000 and the loss near −10⁷, beside which the effect is tiny. */
  @Test
  void largeCountsDoNotLoosenTheTolerance() {
    Sample sample =
        Sample.of(1, 150, 8, false)
            .map(p -> new Point(Math.floor(1e6 + 1e3 * p.label()), p.weight(), p.values()));
    Terms terms = new Terms(NamedLoss.of(Loss.poisson()), 1, 0, true, false);
    Driver.Result fit = sample.cluster(3).fit(terms, 1e-4, 500);
    assertThat(fit.summary().status()).isEqualTo(Status.CONVERGED);
    assertThat(fit.summary().objective() - reference(sample, Loss.poisson(), terms).objective())
        .isLessThan(1e-3);
  }

  @Test
  void labelsOutsideALossAreRefused() {
    Sample zeros = Sample.of(1, 20, 2, false).map(p -> new Point(0, 1, p.values()));
    assertThatThrownBy(() -> fit(zeros, Loss.gamma()))
        .hasMessage("column 'label' holds 0.0; the gamma loss needs labels above 0");
    assertThatThrownBy(() -> fit(zeros, Loss.poisson())).hasMessageContaining("zero in every row");
    assertThatThrownBy(() -> fit(Sample.of(1, 20, 2, false), Loss.tweedie(1.5)))
        .hasMessageContaining("needs labels of 0 or more");
  }

  private static void fit(Sample sample, Loss loss) {
    sample.cluster(1).fit(new Terms(NamedLoss.of(loss), 0, 1, true, false), 1e-4, 9);
  }
}
