package dev.sprox.solver.constrained;

import dev.sprox.SproxException;
import dev.sprox.constraint.CoupledPenalty;
import dev.sprox.constraint.Vectors;
import dev.sprox.kernels.arithmetic.DenseKernels;
import dev.sprox.kernels.arithmetic.LossKernels.Rows;
import dev.sprox.kernels.memory.Doubles;
import dev.sprox.loss.ScalarLoss;
import dev.sprox.objective.Objective;
import dev.sprox.parallel.Workers;
import dev.sprox.parallel.Workspace;
import dev.sprox.solver.Run;
import org.jspecify.annotations.Nullable;

/**
 * The loss at the iterate and along a Newton step. Steps that have to be cut raise a damping of the
 * curvatures, which keeps the model bounded where the loss is flat.
 */
final class CoupledLineSearch {
  /** Armijo's share of the predicted decrease. */
  private static final double SUFFICIENT_DECREASE = 1e-4;

  /** Levenberg's damping at the start and after a failure, as a share of the mean curvature. */
  private static final double FIRST_DAMPING = 1e-2;

  /** How far to go, the intercept there, and what the objective gains. */
  record Step(double length, double intercept, double decrease) {}

  private final Objective objective;
  private final ScalarLoss loss;
  private final Workers workers;
  private final Rows here;
  private final Rows trial;
  private final Doubles damped;
  private final Doubles changes;
  private final Doubles travelled;
  private final boolean unpenalised;
  private final @Nullable MoreauEnvelope envelope;
  private double value;
  private double damping;

  CoupledLineSearch(Run run) {
    this.objective = run.objective();
    this.loss = objective.scalarLoss();
    this.workers = run.workers();
    this.here = rows(run.workspace());
    this.trial = rows(run.workspace());
    this.damped = run.workspace().doubles(objective.rows());
    this.changes = run.workspace().doubles(objective.rows());
    this.travelled = run.workspace().doubles(objective.rows());
    this.damping = quadratic() ? 0 : FIRST_DAMPING;
    this.envelope =
        loss.smooth()
            ? null
            : new MoreauEnvelope(
                loss, run.workspace().doubles(objective.rows()), run.certificate().objective());
    CoupledPenalty penalty = (CoupledPenalty) objective.penalty();
    this.unpenalised =
        penalty.net().vanishes() && penalty.coupling().rows() == penalty.coupling().equalities();
  }

  private Rows rows(Workspace workspace) {
    int size = objective.rows();
    return new Rows(
        objective.labels(),
        objective.rowWeights(),
        workspace.doubles(size),
        workspace.doubles(size),
        workspace.doubles(size));
  }

  boolean quadratic() {
    return loss.quadratic();
  }

  /** Moves to the margins of freshly certified weights. */
  void takeUp(Rows certified) {
    here.margins().copyFrom(certified.margins(), 0, objective.rows());
    value = workers.sum(objective.rows(), (_, from, to) -> evaluate(here, from, to));
  }

  /** For a kinked loss, moves on to a narrower envelope. */
  void tighten() {
    if (envelope != null) {
      envelope.tighten(here);
      value = workers.sum(objective.rows(), (_, from, to) -> evaluate(here, from, to));
    }
  }

  private double evaluate(Rows rows, int from, int to) {
    return envelope != null ? envelope.evaluate(rows, from, to) : loss.evaluate(rows, from, to);
  }

  Doubles slopes() {
    return here.slopes();
  }

  Doubles curvatures() {
    return here.curvatures();
  }

  double totalSlope() {
    return workers.sum(
        objective.rows(), (_, from, to) -> DenseKernels.sum(here.slopes(), from, to));
  }

  Doubles dampedCurvatures() {
    double total =
        workers.sum(
            objective.rows(), (_, from, to) -> DenseKernels.sum(here.curvatures(), from, to));
    double floor = total > 0 ? damping * total : damping;
    workers.forRange(
        objective.rows(),
        (_, from, to) ->
            DenseKernels.combine(1, here.curvatures(), floor, here.weights(), damped, from, to));
    return damped;
  }

  /** Armijo's search from the subproblem's origin toward its answer. */
  Step search(CoupledSubproblem problem, double intercept) {
    SubproblemHessian hessian = problem.hessian();
    double[] move = new double[problem.point().length];
    Vectors.combine(1, problem.point(), -1, problem.origin(), move);
    double interceptMove =
        objective.intercept()
            ? -totalSlope() / hessian.totalCurvature - Vectors.dot(hessian.means, move)
            : 0;
    hessian.margins(move, interceptMove, changes);
    double before = problem.penalty().value(problem.origin());
    double penaltyChange = problem.penalty().value(problem.point()) - before;
    double predicted =
        penaltyChange
            + workers.sum(
                objective.rows(), (_, f, t) -> DenseKernels.dot(here.slopes(), changes, f, t));
    double rounding = 1e-13 * (Math.abs(value) + before);
    for (double length = 1; length > 1e-12; length /= 4) {
      // The penalty is convex, so its chord bounds it.
      double change = valueAt(length) - value + length * penaltyChange;
      if (change <= SUFFICIENT_DECREASE * length * Math.min(0, predicted) + rounding) {
        damping = quadratic() ? 0 : length == 1 ? damping / 10 : Math.max(damping, 1e-4) / length;
        requireFiniteOptimum(length);
        return new Step(length, intercept + length * interceptMove, Math.max(0, -change));
      }
    }
    damping = quadratic() ? 0 : Math.max(100 * damping, FIRST_DAMPING);
    return new Step(0, intercept, 0);
  }

  private double valueAt(double length) {
    return workers.sum(
        objective.rows(),
        (_, from, to) -> {
          DenseKernels.combine(1, here.margins(), length, changes, trial.margins(), from, to);
          return evaluate(trial, from, to);
        });
  }

  /** The total move keeps the equalities, so any multiple of it is feasible. */
  private void requireFiniteOptimum(double length) {
    if (!unpenalised || envelope != null) {
      return;
    }
    DenseKernels.combine(1, travelled, length, changes, travelled, 0, objective.rows());
    Rows way =
        new Rows(here.labels(), here.weights(), travelled, trial.slopes(), trial.curvatures());
    if (loss.separates(way, 0, objective.rows())) {
      throw new SproxException(
          "the classes are separable within the equalities, so no finite optimum exists; add a penalty, such as Problem.l2(1e-4)");
    }
  }
}
