package dev.sprox.solver.constrained;

import dev.sprox.constraint.CoupledProx;
import dev.sprox.constraint.Vectors;
import java.util.Arrays;

/**
 * Accelerated proximal gradient steps on a subproblem, in the metric of the Hessian's diagonal. The
 * step is found by backtracking, and momentum is dropped when it points uphill.
 */
final class ProxSteps {
  /**
   * Each step first tries this share of the last Lipschitz estimate, so that the estimate can fall.
   */
  private static final double RELAXATION = 0.95;

  /** After a failure it rises this far above the curvature met, so that one retry is usual. */
  private static final double BACKTRACK_MARGIN = 1.3;

  private final CoupledSubproblem problem;
  private final CoupledProx prox;
  private final double[] metric;
  private final double[] linearTerm;
  private final double[] ahead;
  private final double[] aheadSlope;
  private final double[] next;
  private final double[] move;
  private final double[] product;
  private final double[] slope;
  private final double[] lastMove;
  private final double[] lastProduct;
  private double lipschitz = 1;
  private double momentum = 1;

  ProxSteps(CoupledSubproblem problem, Runnable checkpoint) {
    int size = problem.point().length;
    this.problem = problem;
    this.prox = new CoupledProx(problem.penalty().net(), problem.penalty().coupling(), checkpoint);
    this.metric = new double[size];
    this.linearTerm = new double[size];
    this.ahead = new double[size];
    this.aheadSlope = new double[size];
    this.next = new double[size];
    this.move = new double[size];
    this.product = new double[size];
    this.lastMove = new double[size];
    this.lastProduct = new double[size];
    this.slope = problem.gradient().clone();
    prox.startFrom(problem.multipliers());
  }

  /** Takes up a point that something else has moved. */
  void resume() {
    Vectors.combine(1, problem.point(), -1, problem.origin(), move);
    problem.hessian().multiply(move, slope);
    Vectors.add(1, problem.gradient(), slope);
    momentum = 1;
  }

  /** Takes a step, and returns the squared norm of its gradient mapping; 0 if none is possible. */
  double step() {
    double[] point = problem.point();
    double nextMomentum = (1 + Math.sqrt(1 + 4 * momentum * momentum)) / 2;
    double carry = (momentum - 1) / nextMomentum;
    Vectors.combine(1, point, carry, lastMove, ahead);
    Vectors.combine(1, slope, carry, lastProduct, aheadSlope);
    lipschitz *= RELAXATION;
    double length = backtrack();
    if (!(length >= 0)) {
      return 0;
    }
    double uphill = 0;
    for (int j = 0; j < point.length; j++) {
      lastMove[j] = next[j] - point[j];
      lastProduct[j] = aheadSlope[j] + product[j] - slope[j];
      uphill -= metric[j] * move[j] * lastMove[j];
    }
    System.arraycopy(next, 0, point, 0, point.length);
    Vectors.combine(1, aheadSlope, 1, product, slope);
    momentum = uphill > 0 ? 1 : nextMomentum;
    return lipschitz * length;
  }

  private double backtrack() {
    double[] diagonal = problem.hessian().metric();
    for (int round = 0; round < 60; round++) {
      Arrays.setAll(metric, j -> lipschitz * diagonal[j]);
      for (int j = 0; j < linearTerm.length; j++) {
        linearTerm[j] = metric[j] * ahead[j] - aheadSlope[j];
      }
      if (!prox.solve(linearTerm, metric, next)) {
        break;
      }
      Vectors.combine(1, next, -1, ahead, move);
      problem.hessian().multiply(move, product);
      double length = Vectors.squares(metric, move);
      double curvatureAlong = Vectors.dot(move, product);
      if (curvatureAlong <= length) {
        return length;
      }
      lipschitz *= BACKTRACK_MARGIN * curvatureAlong / length;
    }
    return Double.NaN;
  }

  /** Hands over the multipliers of the last step. */
  void finish() {
    double[] found = prox.multipliers(next);
    System.arraycopy(found, 0, problem.multipliers(), 0, found.length);
  }
}
