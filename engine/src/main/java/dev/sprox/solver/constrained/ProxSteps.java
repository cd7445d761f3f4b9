package dev.sprox.solver.constrained;

import dev.sprox.constraint.CoupledProx;
import dev.sprox.constraint.Vectors;
import java.util.Arrays;

/**
 * Accelerated proximal gradient steps on a subproblem, in the metric of the SubproblemHessian's
 * diagonal. The step is found by backtracking, and momentum is dropped when it points uphill.
 */
final class ProxSteps {
  private final Subproblem problem;
  private final CoupledProx prox;
  private final double[] metric;
  private final double[] pull;
  private final double[] ahead;
  private final double[] aheadSlope;
  private final double[] next;
  private final double[] move;
  private final double[] bent;
  private final double[] slope;
  private final double[] lastMove;
  private final double[] lastBent;
  private double stiffness = 1;
  private double momentum = 1;

  ProxSteps(Subproblem problem, Runnable checkpoint) {
    int size = problem.point().length;
    this.problem = problem;
    this.prox = new CoupledProx(problem.penalty().net(), problem.penalty().coupling(), checkpoint);
    this.metric = new double[size];
    this.pull = new double[size];
    this.ahead = new double[size];
    this.aheadSlope = new double[size];
    this.next = new double[size];
    this.move = new double[size];
    this.bent = new double[size];
    this.lastMove = new double[size];
    this.lastBent = new double[size];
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
    Vectors.combine(1, slope, carry, lastBent, aheadSlope);
    stiffness *= 0.95;
    double length = backtrack();
    if (!(length >= 0)) {
      return 0;
    }
    double uphill = 0;
    for (int j = 0; j < point.length; j++) {
      lastMove[j] = next[j] - point[j];
      lastBent[j] = aheadSlope[j] + bent[j] - slope[j];
      uphill -= metric[j] * move[j] * lastMove[j];
    }
    System.arraycopy(next, 0, point, 0, point.length);
    Vectors.combine(1, aheadSlope, 1, bent, slope);
    momentum = uphill > 0 ? 1 : nextMomentum;
    return stiffness * length;
  }

  private double backtrack() {
    double[] diagonal = problem.hessian().metric();
    for (int round = 0; round < 60; round++) {
      Arrays.setAll(metric, j -> stiffness * diagonal[j]);
      for (int j = 0; j < pull.length; j++) {
        pull[j] = metric[j] * ahead[j] - aheadSlope[j];
      }
      if (!prox.solve(pull, metric, next)) {
        break;
      }
      Vectors.combine(1, next, -1, ahead, move);
      problem.hessian().multiply(move, bent);
      double length = Vectors.squares(metric, move);
      double bend = Vectors.dot(move, bent);
      if (bend <= length) {
        return length;
      }
      stiffness *= 1.3 * bend / length;
    }
    return Double.NaN;
  }

  /** Hands over the multipliers of the last step. */
  void finish() {
    double[] found = prox.multipliers(next);
    System.arraycopy(found, 0, problem.multipliers(), 0, found.length);
  }
}
