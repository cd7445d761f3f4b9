package dev.sprox.solver.interior;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sprox.Dataset;
import dev.sprox.Fit;
import dev.sprox.Loss;
import dev.sprox.Options;
import dev.sprox.Problem;
import dev.sprox.Solver;
import dev.sprox.Sprox;
import dev.sprox.Status;
import dev.sprox.solver.Toy;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NonsmoothLossTest {
  private static final Options TIGHT = Options.defaults().threads(1).tolerance(1e-7);

  /** The best line passes through two of the points, or is level through one. */
  private static double bestLine(Toy toy, double l1) {
    double best = Double.POSITIVE_INFINITY;
    for (int a = 0; a < toy.rows; a++) {
      for (int b = 0; b <= a; b++) {
        double slope = a == b ? 0 : (toy.y[a] - toy.y[b]) / (toy.x[a][0] - toy.x[b][0]);
        double value = l1 * Math.abs(slope);
        for (int i = 0; i < toy.rows; i++) {
          value += Math.abs(toy.y[a] + slope * (toy.x[i][0] - toy.x[a][0]) - toy.y[i]) / toy.rows;
        }
        best = Math.min(best, value);
      }
    }
    return best;
  }

  @ParameterizedTest
  @CsvSource({"AUTO, 0, 0", "AUTO, 0.1, 1e6", "APPROX, 0, 0", "APPROX, 0.1, 0", "PCDM, 0.1, 0"})
  void findsTheBestLine(Solver solver, double l1, double mean) {
    Toy toy = Toy.regression(4, 31, 1, 1);
    for (double[] row : toy.x) {
      row[0] += mean;
    }
    try (Dataset data = toy.dataset()) {
      Fit fit = Sprox.solve(Problem.of(data, Loss.absolute()).l1(l1), TIGHT.solver(solver));
      assertThat(fit.status()).isEqualTo(Status.CONVERGED);
      assertThat(fit.objective()).isCloseTo(bestLine(toy, l1), within(1e-7));
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theInteriorPointAndApproxAgree(boolean hinge) {
    Toy toy = Toy.twoClasses(8, 50, 6, 0.6);
    double[] rowWeights = new double[toy.rows];
    double[] offsets = new double[toy.rows];
    for (int i = 0; i < toy.rows; i++) {
      rowWeights[i] = i % 4;
      offsets[i] = i % 3 * 0.1;
    }
    List<UnaryOperator<Problem>> penalties =
        List.of(
            p -> p.l1(0.08),
            p -> p.l1(0.03).l2(0.05).intercept(false).offsets(offsets),
            p -> p.l1(0.05).penaltyFactors(new double[] {1, 0, 1, 2, 1, 1}).rowWeights(rowWeights),
            p -> p.bounds(0, Double.POSITIVE_INFINITY),
            p -> p.l1(0.01).bounds(0.1, 0.4).intercept(false));
    try (Dataset data = toy.dataset()) {
      for (UnaryOperator<Problem> penalty : penalties) {
        Problem problem = penalty.apply(Problem.of(data, hinge ? Loss.hinge() : Loss.absolute()));
        Fit interior = Sprox.solve(problem, TIGHT);
        Fit approx = Sprox.solve(problem, TIGHT.solver(Solver.APPROX).tolerance(1e-5));
        assertThat(interior.solver()).isEqualTo("interior-point");
        assertThat(List.of(interior.status(), approx.status())).containsOnly(Status.CONVERGED);
        assertThat(approx.objective() - interior.objective())
            .isBetween(-interior.gap().orElseThrow() - 1e-15, approx.gap().orElseThrow() + 1e-15);
      }
    }
  }

  @Test
  void uselessColumnsGetExactZeros() {
    Toy toy = Toy.regression(3, 200, 9, 1);
    try (Dataset data = toy.dataset()) {
      for (Solver solver : List.of(Solver.AUTO, Solver.APPROX)) {
        Fit fit =
            Sprox.solve(
                Problem.of(data, Loss.absolute()).l1(0.2), Options.defaults().solver(solver));
        assertThat(fit.model().usedColumns()).containsExactly(0, 3, 6);
      }
    }
  }

  @Test
  void groupsOfOneAreTheLasso() {
    Toy toy = Toy.twoClasses(6, 60, 6, 1);
    try (Dataset data = toy.dataset()) {
      Problem problem = Problem.of(data, Loss.hinge());
      Fit alone = Sprox.solve(problem.groupL1(0.05, new int[] {0, 1, 2, 3, 4, 5}), TIGHT);
      assertThat(alone.solver()).isEqualTo("interior-point");
      assertThat(alone.objective())
          .isCloseTo(Sprox.solve(problem.l1(0.05), TIGHT).objective(), within(1e-7));
    }
  }
}
