package dev.sprox.loss;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class ScalarLossProperties {
  private static final List<ScalarLoss> LOSSES =
      List.of(
          new LogisticLoss(),
          new HingeLoss(),
          new SquaredHingeLoss(),
          new SquaredLoss(),
          new AbsoluteLoss(),
          new HuberLoss(0.7),
          new PoissonLoss());

  private static double label(ScalarLoss loss, SplittableRandom random) {
    boolean binary = loss instanceof LogisticLoss || loss.toString().contains("Hinge");
    return binary ? (random.nextBoolean() ? 1 : -1) : random.nextInt(5);
  }

  @Property(tries = 200, seed = "1")
  void slopesAndCurvaturesAreTheDerivatives(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    for (ScalarLoss loss : LOSSES) {
      double y = label(loss, random);
      double m = random.nextDouble(-4, 4);
      assertThat(loss.slope(y, m))
          .isCloseTo((loss.value(y, m + 1e-6) - loss.value(y, m - 1e-6)) / 2e-6, within(1e-6));
      assertThat(loss.curvature(y, m))
          .isCloseTo((loss.slope(y, m + 1e-6) - loss.slope(y, m - 1e-6)) / 2e-6, within(1e-6))
          .isLessThanOrEqualTo(loss.smoothness());
      assertThat(loss.slope(y, m)).isBetween(loss.lowestSlope(y), loss.highestSlope(y));
    }
  }

  @Property(tries = 200, seed = "2")
  void fenchelAndYoungMeetAtTheSlope(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    for (ScalarLoss loss : LOSSES) {
      double y = label(loss, random);
      double m = random.nextDouble(-4, 4);
      double slope = loss.slope(y, m);
      double other = loss.clampSlope(y, random.nextDouble(-3, 3));
      assertThat(loss.value(y, m) + loss.conjugate(y, slope)).isCloseTo(slope * m, within(1e-10));
      assertThat(loss.value(y, m) + loss.conjugate(y, other)).isGreaterThan(other * m - 1e-12);
    }
  }

  @Property(tries = 200, seed = "3")
  void noSlopeBeatsTheDualStep(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    for (ScalarLoss loss : LOSSES) {
      double y = label(loss, random);
      double m = random.nextDouble(-4, 4);
      double old = loss.slope(y, random.nextDouble(-4, 4));
      double q = Math.pow(10, random.nextDouble(-3, 3));
      double step = loss.dualStep(y, old, m, q);
      for (double offset : new double[] {-1, -1e-3, 1e-3, 1}) {
        assertThat(dual(loss, y, old, m, q, loss.clampSlope(y, step + offset)))
            .as(loss.toString())
            .isLessThanOrEqualTo(dual(loss, y, old, m, q, step) + 1e-9);
      }
    }
  }

  private static double dual(ScalarLoss loss, double y, double old, double m, double q, double a) {
    return -loss.conjugate(y, a) + m * a - q / 2 * (a - old) * (a - old);
  }
}
