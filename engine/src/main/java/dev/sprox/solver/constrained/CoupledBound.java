package dev.sprox.solver.constrained;

import dev.sprox.constraint.CoupledPenalty;
import dev.sprox.constraint.Coupling;
import dev.sprox.constraint.SaddleSystem;
import dev.sprox.constraint.Vectors;
import dev.sprox.kernels.Doubles;
import dev.sprox.kernels.Kernels;
import dev.sprox.objective.Certificate;
import dev.sprox.parallel.Workspace;
import dev.sprox.penalty.ElasticNet;
import dev.sprox.solver.Run;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * Bounds the optimum from the rows' duals u and the coupling's multipliers ν:
 *
 * <pre>F* ≥ −loss*(u) − net*(−G) − c·ν,  where G = Xᵀu + Kᵀν</pre>
 *
 * <p>Where the net leaves a weight free, G must vanish. One multiplier may see to that; otherwise u
 * and ν move together by a Newton step on the free columns. Then both shrink until they are
 * feasible.
 */
final class CoupledBound {
  private final Run run;
  private final Certificate certificate;
  private final ElasticNet net;
  private final Coupling coupling;
  private final Effort effort;
  private final Doubles duals;
  private final Doubles changes;
  private final Doubles gradient;
  private final boolean hasFreeWeights;

  CoupledBound(Run run, CoupledPenalty penalty, Effort effort) {
    this.run = run;
    this.certificate = run.certificate();
    this.net = penalty.net();
    this.coupling = penalty.coupling();
    this.effort = effort;
    this.duals = run.workspace().doubles(run.objective().rows());
    this.changes = run.workspace().doubles(run.objective().rows());
    this.gradient = run.workspace().doubles(coupling.columns());
    this.hasFreeWeights = net.hasFreeWeights();
  }

  /**
   * Offers the bound that goes with these weights, and returns G before any repair.
   *
   * @param near whether the weights may be near enough to the optimum for a repair to pay
   */
  double[] offer(
      Doubles slopes, Doubles curvatures, double[] weights, double[] guess, boolean near) {
    certificate.balance(slopes, duals);
    double[] plain = lagrangianGradient(guess);
    double[] multipliers = guess.clone();
    double[] shifted = plain.clone();
    coupling.shiftIntoDomain(net, shifted, multipliers);
    raise(shifted, multipliers, 0);
    // Multipliers that give way easily need the fewest passes; stiff ones cost the bound least.
    for (double give :
        coupling.rows() > coupling.equalities() ? new double[] {1e-10, 1} : new double[] {0}) {
      if (hasFreeWeights && near && !certificate.converged()) {
        certificate.balance(slopes, duals);
        pin(curvatures, weights, plain, guess.clone(), give);
      }
    }
    return plain;
  }

  private double[] lagrangianGradient(double[] multipliers) {
    certificate.products().gradient(duals, gradient);
    double[] sum = gradient.toArray();
    coupling.addRows(1, multipliers, sum);
    return sum;
  }

  private void raise(double[] lagrangianGradient, double[] multipliers, double allowance) {
    gradient.copyFrom(lagrangianGradient);
    double gauge = Math.max(net.gauge(gradient, 0, net.blocks()), coupling.gauge(multipliers));
    double scale = gauge <= 1 ? 1 : 1 / gauge;
    certificate.raiseBound(duals, gradient, scale, scale * coupling.price(multipliers) + allowance);
  }

  private void pin(
      Doubles curvatures, double[] weights, double[] first, double[] multipliers, double give) {
    BitSet pinned = new BitSet();
    double[] present = first;
    for (int round = 0; round < 4; round++) {
      include(pinned, weights, present);
      int[] free = pinned.stream().toArray();
      if (free.length == 0) {
        return;
      }
      try (Workspace scratch = run.workspace().child()) {
        SubproblemHessian hessian =
            new SubproblemHessian(
                run.objective(), free, curvatures, run.workers(), scratch, effort);
        SaddleSystem system =
            new SaddleSystem(coupling.restrict(free, weights), run.workers()::checkpoint);
        system.factor(hessian, give);
        double[] move = Vectors.pick(present, free);
        double[] shifts = new double[multipliers.length];
        if (!system.solve(hessian, move, shifts, 1e-20, 100 * certificate.target())) {
          return;
        }
        hessian.slopeChanges(move, changes);
        Kernels.chosen().dense().combine(1, duals, -1, changes, duals, 0, run.objective().rows());
        certificate.balance(duals, duals);
        Vectors.add(-1, shifts, multipliers);
        present = lagrangianGradient(multipliers);
        if (!include(pinned, weights, present) && atRoundingLevel(free, present, multipliers)) {
          double allowance = 0;
          for (int j : free) {
            allowance += Math.abs(present[j] * weights[j]);
            present[j] = 0;
          }
          raise(present, multipliers, allowance);
          return;
        }
      }
    }
  }

  private boolean include(BitSet pinned, double[] weights, double[] lagrangianGradient) {
    int before = pinned.cardinality();
    IntStream.range(0, weights.length)
        .filter(j -> net.pins(j, weights[j], lagrangianGradient[j]))
        .forEach(pinned::set);
    return pinned.cardinality() > before;
  }

  /** Whether G is below 1e-12 of the magnitude of its terms, in each free column. */
  private boolean atRoundingLevel(int[] free, double[] present, double[] multipliers) {
    Doubles rowWeights = run.objective().rowWeights();
    double squares = 0;
    for (int i = 0; i < run.objective().rows(); i++) {
      squares += rowWeights.get(i) > 0 ? duals.get(i) * duals.get(i) / rowWeights.get(i) : 0;
    }
    certificate.products().squares(rowWeights, gradient);
    double[] magnitudes = gradient.toArray();
    for (int j = 0; j < magnitudes.length; j++) {
      magnitudes[j] = Math.sqrt(squares * magnitudes[j]); // Cauchy and Schwarz's bound on Xᵀu.
    }
    coupling.addMagnitudes(multipliers, magnitudes);
    return IntStream.of(free).allMatch(j -> Math.abs(present[j]) <= 1e-12 * magnitudes[j]);
  }
}
