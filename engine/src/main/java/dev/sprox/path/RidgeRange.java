package dev.sprox.path;

import dev.sprox.kernels.arithmetic.DenseKernels;
import dev.sprox.kernels.arithmetic.LossKernels.Rows;
import dev.sprox.kernels.memory.Doubles;
import dev.sprox.linalg.ColumnDeviations;
import dev.sprox.objective.Certificate;
import dev.sprox.objective.Objective;
import dev.sprox.parallel.Workers;
import dev.sprox.parallel.Workspace;
import dev.sprox.penalty.ElasticNet;
import dev.sprox.penalty.PerWeight;
import dev.sprox.solver.Run;
import dev.sprox.solver.Settings;

/**
 * The ridges that are worth trying. No ridge zeroes a weight, so λ_max says nothing of them. They
 * are measured against the trace T of the loss's Hessian, and so follow the units of the columns
 * and the labels. At 10·T a fit has under a tenth of a degree of freedom. The best ridge is about
 * T/rows times the ratio of noise to signal, and the range goes down to a ratio of a hundredth.
 */
public record RidgeRange(double strongest, double weakest) {
  public static RidgeRange of(Objective objective, Workers workers, Workspace workspace) {
    try (Workspace scratch = workspace.child()) {
      ElasticNet net = objective.net();
      int outputs = objective.outputs();
      Objective plain = objective.withPenalty(ElasticNet.of(objective.weights(), 0, 1));
      Certificate start = Run.begin(plain, 0, workers, scratch, Settings.none(), 0).certificate();
      Rows rows = start.rows();
      double curvature =
          DenseKernels.sum(rows.curvatures(), 0, objective.rows() * outputs) / outputs;
      // A kinked loss has no curvature. That of a parabola with its slopes and its excess stands
      // in.
      double squares =
          workers.sumEach(objective.rows() * outputs, i -> squaredSlope(rows, i, outputs))
              / outputs;
      double secant = squares / (2 * start.excess(1));
      Doubles spreads =
          ColumnDeviations.of(objective.matrix(), objective.rowWeights(), workers, scratch);
      PerWeight factors = new PerWeight(1, net.l2().factors());
      double variance =
          workers.sumEach(
              objective.columns(),
              j ->
                  factors.get(j * outputs) > 0
                      ? Math.pow(spreads.get(j), 2) / factors.get(j * outputs)
                      : 0);
      double most = variance * Math.max(curvature, secant > 0 ? secant : 0);
      double least = variance * (curvature > 0 && !(secant < curvature) ? curvature : secant);
      return least > 0 && Double.isFinite(most)
          ? new RidgeRange(10 * most, least / (100.0 * objective.rows()))
          : new RidgeRange(1, 0.01);
    }
  }

  private static double squaredSlope(Rows rows, int index, int outputs) {
    double weight = rows.weights().get(index / outputs);
    return weight > 0 ? Math.pow(rows.slopes().get(index), 2) / weight : 0;
  }

  public RidgeRange union(RidgeRange other) {
    return new RidgeRange(Math.max(strongest, other.strongest), Math.min(weakest, other.weakest));
  }
}
