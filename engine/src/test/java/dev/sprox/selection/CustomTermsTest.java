package dev.sprox.selection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import dev.sprox.Dataset;
import dev.sprox.Fit;
import dev.sprox.Loss;
import dev.sprox.Options;
import dev.sprox.Problem;
import dev.sprox.SeparablePenalty;
import dev.sprox.SmoothLoss;
import dev.sprox.Solver;
import dev.sprox.Sprox;
import dev.sprox.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A user's loss and penalty that restate built-in ones must give the built-in optimum. */
class CustomTermsTest {
  private static final double L1 = 4e-3;
  private final RandomProblem sample = new RandomProblem(1, "huber", 400, 300, 8);

  private static final class OwnHuber implements SmoothLoss {
    @Override
    public double value(double y, double m) {
      return slope(y, m) * (m - y - slope(y, m) / 2);
    }

    @Override
    public double slope(double y, double m) {
      return Math.clamp(m - y, -1.0, 1.0);
    }

    @Override
    public double curvature(double y, double m) {
      return Math.abs(m - y) < 1 ? 1 : 0;
    }

    @Override
    public double largestCurvature() {
      return 1;
    }

    @Override
    public double conjugate(double y, double slope) {
      return slope * y + slope * slope / 2;
    }

    @Override
    public double lowestSlope(double y) {
      return -1;
    }

    @Override
    public double highestSlope(double y) {
      return 1;
    }
  }

  private static final class OwnLasso implements SeparablePenalty {
    @Override
    public double value(int column, double weight) {
      return L1 * Math.abs(weight);
    }

    @Override
    public double prox(int column, double point, double step) {
      return Math.signum(point) * Math.max(0, Math.abs(point) - step * L1);
    }

    @Override
    public double conjugate(int column, double slope) {
      return 0;
    }

    @Override
    public double lowestSlope(int column) {
      return -L1;
    }

    @Override
    public double highestSlope(int column) {
      return L1;
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"AUTO", "PROXASAGA", "FISTA", "APPROX"})
  void generalSolversTakeThem(Solver solver) {
    sample.l1 = L1;
    Options options = Options.defaults().tolerance(1e-6).threads(1);
    try (Dataset data = sample.dataset()) {
      double optimum = Sprox.solve(sample.on(data), options.tolerance(1e-10)).objective();
      Problem own = Problem.of(data, Loss.of(new OwnHuber()));
      for (Problem problem : new Problem[] {own.l1(L1), own.penalty(new OwnLasso())}) {
        Fit fit = Sprox.solve(problem, options.solver(solver));
        assertThat(fit.status()).isEqualTo(Status.CONVERGED);
        assertThat(sample.objective(fit.model())).isCloseTo(optimum, within(1e-6 * optimum));
      }
    }
  }

  @Test
  void aCustomPenaltyDoesNotSilentlyDropTheBuiltInOnes() {
    try (Dataset data = sample.dataset()) {
      Problem both = Problem.squared(data).l2(1).penalty(new OwnLasso());
      assertThatIllegalArgumentException()
          .isThrownBy(() -> Sprox.solve(both))
          .withMessageContaining("custom penalty");
    }
  }
}
