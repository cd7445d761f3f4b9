package dev.sprox.solver.approx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sprox.kernels.memory.Doubles;
import dev.sprox.loss.LogisticLoss;
import dev.sprox.loss.ScalarLoss;
import dev.sprox.loss.SquaredLoss;
import dev.sprox.objective.Objective;
import dev.sprox.parallel.Workers;
import dev.sprox.parallel.Workspace;
import dev.sprox.penalty.ElasticNet;
import dev.sprox.solver.Run;
import dev.sprox.solver.Settings;
import dev.sprox.solver.Toy;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** The paper's claims, counted in iterations. */
class ApproxTheoryTest {
  private static final double L1 = 0.02;

  /** Algorithm 2 from zero on every block, with no restarts. */
  private static final class Rig implements AutoCloseable {
    final Workspace workspace = new Workspace(Long.MAX_VALUE);
    final Workers workers;
    final StepSizes sizes;
    final SynchronousSweep sweep;
    final Doubles z;
    final Doubles u;

    Rig(Toy toy, ScalarLoss loss, StepSizes.Rule rule, int tau, int threads, long seed) {
      workers = new Workers(threads);
      Objective objective = toy.objective(loss, ElasticNet.of(toy.columns, L1, 0), workspace);
      Run run = Run.begin(objective, 0, workers, workspace, Settings.none(), seed);
      Side side = new PrimalSide(run, 0);
      sizes = new StepSizes(run, side, rule, true);
      z = workspace.doubles(toy.columns);
      u = workspace.doubles(toy.columns);
      Doubles trial = workspace.doubles(toy.columns);
      ActiveCoordinates set = new ActiveCoordinates(run, side, sizes, trial, false);
      set.choose(z);
      Replica[] replicas = new Replica[threads];
      for (int k = 0; k < threads; k++) {
        replicas[k] =
            new Replica(
                side,
                sizes,
                workspace.doubles((long) side.stride() * side.terms()),
                false,
                trial,
                tau,
                workspace);
        side.fill(replicas[k].records(), workspace.doubles(toy.rows), 0, toy.rows);
      }
      sweep = new SynchronousSweep(run, replicas, set, sizes, tau);
      sweep.restart();
    }

    double[] sweep() {
      double scale = sweep.accelerated(z, u);
      double[] x = z.toArray();
      Arrays.setAll(x, j -> x[j] + scale * u.get(j));
      return x;
    }

    @Override
    public void close() {
      workers.close();
      workspace.close();
    }
  }

  /** Theorem 1's v, from its formula. */
  private static double[] eso(Toy toy, double curvature, int tau) {
    double[] v = new double[toy.columns];
    for (double[] row : toy.x) {
      long omega = Arrays.stream(row).filter(value -> value != 0).count();
      double beta = 1 + (omega - 1.0) * (tau - 1) / Math.max(1, toy.columns - 1);
      Arrays.setAll(v, j -> v[j] + beta * curvature * row[j] * row[j] / toy.rows);
    }
    return v;
  }

  @ParameterizedTest
  @CsvSource({"1, 1, false", "4, 1, true", "5, 2, false", "12, 3, true"})
  void followsAlgorithmOneStepForStep(int tau, int threads, boolean logistic) {
    int n = 12;
    Toy toy = Toy.twoClasses(tau, 30, n, 0.3);
    ScalarLoss loss = logistic ? new LogisticLoss() : new SquaredLoss();
    double[] v = eso(toy, logistic ? 0.25 : 1, tau);
    double[] x = new double[n];
    double[] z = new double[n];
    double theta = tau / (double) n;
    try (Rig rig = new Rig(toy, loss, StepSizes.Rule.ESO, tau, threads, 7)) {
      for (int sweep = 0; sweep < 25; sweep++) {
        double[] efficient = rig.sweep();
        for (int first = 0; first < n; first += tau) {
          for (int j = 0; j < n; j++) {
            x[j] = (1 - theta) * x[j] + theta * z[j];
          }
          double[] gradient = toy.gradient(x, 0, loss::slope);
          for (int k = first; k < first + tau; k++) {
            int j = rig.sweep.draws().get(k);
            double step = tau / (n * theta * v[j]);
            double moved = ElasticNet.softThreshold(z[j] - step * gradient[j], step * L1);
            x[j] += n * theta / tau * (moved - z[j]);
            z[j] = moved;
          }
          theta = (Math.sqrt(Math.pow(theta, 4) + 4 * theta * theta) - theta * theta) / 2;
        }
        assertThat(efficient).containsExactly(x, within(1e-11));
        assertThat(rig.z.toArray()).containsExactly(z, within(1e-11));
      }
    }
  }

  /** Theorem 3, on correlated columns, where the same steps without momentum break the bound. */
  @Test
  void staysUnderItsBound() {
    int n = 20;
    int tau = 4;
    int seeds = 10;
    int sweeps = 150;
    Toy toy = Toy.regression(1, 15, n, 1);
    for (double[] row : toy.x) {
      for (int j = 1; j < n; j++) {
        row[j] = 3 * row[0] + 0.5 * row[j];
      }
    }
    double[] optimum;
    try (Rig rig = new Rig(toy, new SquaredLoss(), StepSizes.Rule.ESO, 1, 1, 99)) {
      for (int sweep = 0; sweep < 3000; sweep++) {
        rig.sweep();
      }
      optimum = rig.sweep();
    }
    double least = toy.leastSquares(optimum, L1, 0);
    double[] v = eso(toy, 1, tau);
    double c = (1 - tau / (double) n) * (toy.leastSquares(new double[n], L1, 0) - least);
    for (int j = 0; j < n; j++) {
      c += v[j] * optimum[j] * optimum[j] / 2;
    }
    double[] errors = new double[sweeps];
    double plainError = 0;
    for (int seed = 0; seed < seeds; seed++) {
      try (Rig rig = new Rig(toy, new SquaredLoss(), StepSizes.Rule.ESO, tau, 1, seed);
          Rig plain = new Rig(toy, new SquaredLoss(), StepSizes.Rule.ESO, tau, 1, seed)) {
        for (int sweep = 0; sweep < sweeps; sweep++) {
          errors[sweep] += (toy.leastSquares(rig.sweep(), L1, 0) - least) / seeds;
          plain.sweep.plain(plain.z);
        }
        plainError += (toy.leastSquares(plain.z.toArray(), L1, 0) - least) / seeds;
      }
    }
    double bound = 0;
    for (int sweep = 0; sweep < sweeps; sweep++) {
      int k = (sweep + 1) * n / tau;
      bound = 4.0 * n * n * c / Math.pow((k - 1) * tau + 2 * n, 2);
      assertThat(errors[sweep]).isLessThan(bound);
    }
    assertThat(plainError).isGreaterThan(bound);
  }

  /** For a quadratic, the ESO says E ‖X·h_S‖²/rows ≤ (τ/n)·Σ v·h². Every S is tried. */
  @ParameterizedTest
  @EnumSource(names = {"ESO", "RICHTARIK_TAKAC", "NECOARA_CLIPICI"})
  void stepSizesOverestimateTheExpectedCurvature(StepSizes.Rule rule) {
    SplittableRandom random = new SplittableRandom(3);
    for (int trial = 0; trial < 40; trial++) {
      int n = random.nextInt(1, 9);
      int tau = random.nextInt(1, n + 1);
      Toy toy = Toy.regression(trial, random.nextInt(1, 8), n, random.nextDouble());
      boolean tight = trial % 2 == 0; // Equal entries and equal moves make it an equality.
      for (double[] row : toy.x) {
        Arrays.setAll(row, j -> tight ? Math.abs(Math.signum(row[j])) : row[j]);
      }
      double[] h = random.doubles(n).map(value -> tight ? 1 : value - 0.3).toArray();
      double sum = 0;
      int subsets = 0;
      for (int subset = 0; subset < 1 << n; subset++) {
        if (Integer.bitCount(subset) == tau) {
          double[] part = new double[n];
          for (int j = 0; j < n; j++) {
            part[j] = (subset >> j & 1) * h[j];
          }
          for (int i = 0; i < toy.rows; i++) {
            sum += Math.pow(toy.margin(i, part), 2) / toy.rows;
          }
          subsets++;
        }
      }
      try (Rig rig = new Rig(toy, new SquaredLoss(), rule, tau, 1, 0)) {
        double bound = 0;
        for (int j = 0; j < n; j++) {
          bound += rig.sizes.of(j) * h[j] * h[j] * tau / n;
        }
        assertThat(sum / subsets).isLessThanOrEqualTo(bound * (1 + 1e-12));
        if (tight && rule == StepSizes.Rule.ESO) {
          assertThat(sum / subsets).isCloseTo(bound, within(1e-12 * bound));
        }
      }
    }
  }

  @Test
  void theClosedFormShrinksTheScaleAsTheRecursionDoes() {
    for (int steps = 1; steps < 100; steps++) {
      Momentum momentum = Momentum.after(steps, 7);
      assertThat(momentum.scale() / Momentum.after(steps - 1, 7).scale())
          .isCloseTo(1 - momentum.stretch() / 7, within(1e-14));
    }
    assertThat(Momentum.after(0, 7).recoil()).isZero();
  }
}
