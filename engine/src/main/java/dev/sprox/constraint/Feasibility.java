package dev.sprox.constraint;

import dev.sprox.SeparablePenalty;
import dev.sprox.SproxException;
import dev.sprox.penalty.ElasticNet;
import java.util.function.IntFunction;

/**
 * Finds a feasible point, or says why there is none.
 *
 * @param names what to call each equality in a message
 */
public record Feasibility(
    SeparablePenalty penalty, Coupling coupling, IntFunction<String> names, Runnable checkpoint) {

  /** A separable penalty's domain alone. */
  private record Domain(SeparablePenalty of) implements SeparablePenalty {
    @Override
    public double value(int column, double weight) {
      return 0;
    }

    @Override
    public double prox(int column, double point, double step) {
      return of.prox(column, point, 0);
    }

    @Override
    public double conjugate(int column, double slope) {
      return Double.POSITIVE_INFINITY;
    }
  }

  /** The nearest point that meets the equalities and the bounds. */
  public double[] project(double[] point) {
    Coupling equalities = coupling.equalitiesOnly();
    for (int row = 0; row < equalities.rows(); row++) {
      requireReachable(row);
    }
    double[] weights = point.clone();
    SeparablePenalty bounds =
        penalty instanceof ElasticNet net ? net.withStrengths(0, 0) : new Domain(penalty);
    if (projects(bounds, equalities, weights)) {
      return weights;
    }
    double[] unbounded = new double[point.length];
    if (!projects(ElasticNet.of(point.length, 0, 0), equalities, unbounded)) {
      throw contradiction(names.apply(worstRow(unbounded)));
    }
    throw new SproxException(
        "infeasible: the bounds exclude every solution of the equalities; "
            + names.apply(worstRow(weights))
            + " can't be met together with the others");
  }

  public static SproxException contradiction(String name) {
    return new SproxException(
        "infeasible: "
            + name
            + " contradicts the other equalities, or is too nearly dependent on them to be met");
  }

  /** A second pass, from the first one's answer, removes the rounding of a distant point. */
  private boolean projects(SeparablePenalty bounds, Coupling equalities, double[] weights) {
    double[] metric = Vectors.filled(weights.length, 1);
    for (int pass = 0; pass < 2; pass++) {
      if (!new CoupledProx(bounds, equalities, checkpoint)
          .solve(weights.clone(), metric, weights)) {
        return false;
      } else if (equalities.violation(weights) <= 1e-14) {
        break;
      }
    }
    return true;
  }

  private int worstRow(double[] weights) {
    int worst = 0;
    for (int row = 1; row < coupling.equalities(); row++) {
      worst = coupling.violation(row, weights) > coupling.violation(worst, weights) ? row : worst;
    }
    return worst;
  }

  private void requireReachable(int row) {
    double target = coupling.targets[row];
    if (coupling.length(row) == 0 && target != 0) {
      throw new SproxException(
          "infeasible: " + names.apply(row) + " has no coefficients, so it can't equal " + target);
    }
    double least = extreme(row, -1);
    double most = extreme(row, 1);
    double slack = Coupling.SLACK * Math.abs(target);
    if (target < least - slack || target > most + slack) {
      throw new SproxException(
          "infeasible: the bounds exclude "
              + names.apply(row)
              + ": it must be "
              + target
              + ", but they keep it "
              + (target < least ? "at or above " + least : "at or below " + most));
    }
  }

  private double extreme(int row, double side) {
    double sum = 0;
    for (int k = coupling.starts[row]; k < coupling.starts[row + 1]; k++) {
      double far = Math.copySign(Double.MAX_VALUE, side * coupling.values[k]);
      sum += coupling.values[k] * penalty.prox(coupling.indices[k], far, 0);
    }
    return sum;
  }
}
