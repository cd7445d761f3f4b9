package dev.sprox.selection;

import dev.sprox.kernels.layout.Matrix;
import dev.sprox.linalg.RowSample;
import dev.sprox.objective.Objective;
import dev.sprox.parallel.Exchange;
import dev.sprox.penalty.ElasticNet;
import dev.sprox.solver.Iteration;
import dev.sprox.solver.Method;
import dev.sprox.solver.Run;
import dev.sprox.solver.dual.DualAscent;
import dev.sprox.solver.dual.SoftmaxAscent;
import dev.sprox.solver.fista.Fista;
import dev.sprox.solver.interior.InteriorPoint;
import dev.sprox.solver.newton.Costs;
import dev.sprox.solver.newton.ProxNewton;
import dev.sprox.solver.newton.RowSpace;
import dev.sprox.solver.saga.ProxAsaga;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Chooses a method by an estimate of its cost, and hands over to another if its gap then falls too
 * slowly. Proximal Newton takes every smooth problem, unless dual ascent should need less work.
 */
public final class Auto implements Method {
  /** The epochs in which a method must halve the gap: dual ascent, the same at a kink, Newton. */
  private static final double PATIENCE = 30;

  private static final double KINK_PATIENCE = 300;
  private static final double NEWTON_PATIENCE = 500;

  /** A row's usual curvature under softmax. */
  private static final double SOFTMAX_CURVATURE = 0.25;

  /** So many further outputs, side by side in vectors, double the cost of a sweep. */
  private static final double OUTPUTS_PER_SWEEP = 12;

  /** With this many rows to a column, conjugate gradients need only so many passes. */
  private static final long TALL = 4;

  private static final double TALL_PASSES = 60;

  /**
   * A sweep of dual ascent, in passes and in further work for each row. Timed on text and tables.
   */
  private static final double SWEEP_PASSES = 2.5;

  private static final double ROW_STEP = 30;

  /** Its sweeps under l2 are this times 1 + √(L·‖x‖²/(rows·l2)): from text, tables and digits. */
  private static final double RIDGE_SWEEPS = 6;

  /** Its sweeps under l1. */
  private static final double PROXIMAL_SWEEPS = 40;

  /** Past this condition, tall data converges sooner with proximal terms. */
  private static final double ILL_CONDITIONED = 30;

  /** Newton's Hessians and its other passes, where it forms the whole Hessian. */
  private static final double HESSIANS = 3;

  private static final double NEWTON_PASSES = 25;

  /**
   * A formed Hessian speeds up as about this power of the workers. Sweeps, and sparse products,
   * follow the next.
   */
  private static final double GRAM_SCALING = 0.7;

  private static final double SWEEP_SCALING = 0.55;

  @Override
  public @Nullable String refusal(Objective objective) {
    return ProxNewton.takes(objective) || specialist(objective) != null
        ? null
        : "has no method for this loss with these penalties and constraints";
  }

  @Override
  public Iteration start(Run run) {
    Objective objective = run.objective();
    if (ProxNewton.takes(objective)) {
      Quick quick = quickerThanNewton(run);
      return quick == null
          ? newton(run)
          : new Alternation(run, quick.patience, quick.start, ProxNewton::new);
    } else if (!objective.loss().smooth() && objective.typicalRidge() > 0) {
      return new Alternation(run, KINK_PATIENCE, DualAscent::ridge, new NonsmoothLoss()::start);
    }
    Method specialist = Objects.requireNonNull(specialist(objective));
    Method stochastic = new ProxAsaga();
    return objective.penalty().net() == null && stochastic.refusal(objective) == null
        ? new Alternation(run, PATIENCE, ProxAsaga::onUsefulWorkers, specialist::start)
        : specialist.start(run);
  }

  /** A method, and the epochs in which it must halve the gap. */
  record Quick(Function<Run, Iteration> start, double patience) {}

  /** For a problem that Newton's method takes, the method that should need less work, if any. */
  static @Nullable Quick quickerThanNewton(Run run) {
    Objective objective = run.objective();
    double formed = HESSIANS * Costs.wholeHessian(objective);
    double conjugate = Costs.CONJUGATE_PASSES * Costs.pass(objective.matrix(), objective.outputs());
    if (RowSpace.cost(objective, run.workspace()) < Math.min(formed, conjugate)) {
      return new Quick(RowSpace::new, NEWTON_PATIENCE);
    }
    Function<Run, Iteration> dual = cheaperDualAscent(run);
    return dual == null ? null : new Quick(dual, PATIENCE);
  }

  /** A loss that is nearly kinked, such as Huber's with a small δ, may need the interior point. */
  private static Iteration newton(Run run) {
    Objective objective = run.objective();
    double cost = InteriorPoint.cost(objective, run.workspace());
    double patience = NEWTON_PATIENCE + cost / 4 / Costs.pass(objective.matrix(), 1);
    return Double.isFinite(cost)
        ? new Alternation(run, patience, ProxNewton::new, InteriorPoint::new)
        : new ProxNewton(run);
  }

  /** Null where Newton's method should win, as it does on a lasso: its model is then exact. */
  private static @Nullable Function<Run, Iteration> cheaperDualAscent(Run run) {
    Objective objective = run.objective();
    double ridge = objective.typicalRidge();
    if (!suitsDualAscent(objective, ridge)) {
      return null;
    }
    Matrix matrix = objective.matrix();
    int outputs = objective.outputs();

    double smoothness = outputs > 1 ? SOFTMAX_CURVATURE : objective.scalarLoss().smoothness();
    double condition = smoothness * RowSample.meanSquaredNorm(matrix) / (matrix.rows() * ridge);
    // With more columns than rows, the dual is well conditioned however weak the ridge.
    boolean wide = objective.columns() > objective.rows();
    double sweeps = RIDGE_SWEEPS * (1 + Math.sqrt(condition));
    sweeps = ridge == 0 || (wide && sweeps > PROXIMAL_SWEEPS) ? PROXIMAL_SWEEPS : sweeps;
    double sweep =
        SWEEP_PASSES * (matrix.nonzeros() + 3.0 * matrix.rows()) + ROW_STEP * matrix.rows();
    if (newtonCost(run, ridge) < sweeps * sweep * (1 + (outputs - 1) / OUTPUTS_PER_SWEEP)) {
      return null;
    } else if (outputs > 1) {
      return SoftmaxAscent::new;
    }
    return ridge > 0 && (wide || condition <= ILL_CONDITIONED)
        ? DualAscent::ridge
        : DualAscent::proximal;
  }

  private static boolean suitsDualAscent(Objective objective, double ridge) {
    if (objective.outputs() > 1) {
      return ridge > 0;
    }
    ElasticNet net = objective.net();
    return objective.loss().isScalar()
        && objective.penalty().isElasticNet()
        && !net.bounded()
        && !net.vanishes()
        && !(objective.loss().quadratic() && net.l1().common() > 0)
        && objective.scalarLoss().smoothness() < Double.POSITIVE_INFINITY
        && (ridge > 0 || !objective.matrix().dense());
  }

  /** In the time of dual ascent's workers. */
  private static double newtonCost(Run run, double ridge) {
    Objective objective = run.objective();
    Matrix matrix = objective.matrix();
    double pass = Costs.pass(matrix, objective.outputs());
    int sweeping = Exchange.parts(run.workers().size(), matrix, matrix.columns());
    double formed =
        (HESSIANS * Costs.wholeHessian(objective) + NEWTON_PASSES * pass)
            * Math.pow(sweeping, SWEEP_SCALING)
            / Math.pow(run.workers().parts(matrix), GRAM_SCALING);
    double passes =
        objective.rows() >= TALL * objective.columns() ? TALL_PASSES : Costs.CONJUGATE_PASSES;
    return ridge > 0 ? Math.min(formed, passes * (pass + objective.weights())) : formed;
  }

  private static @Nullable Method specialist(Objective objective) {
    for (Method method : List.of(new Constrained(false), new NonsmoothLoss(), new Fista())) {
      if (method.refusal(objective) == null) {
        return method;
      }
    }
    return null;
  }
}
