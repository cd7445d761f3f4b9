package dev.sprox.selection;

import dev.sprox.objective.Objective;
import dev.sprox.solver.Run;
import dev.sprox.solver.newton.ProxNewton;

/**
 * Chooses at each point of a path between one Newton solver, which keeps its working set and
 * Hessian, and the method that {@link Auto} would start. It goes by what each took at its last
 * point.
 */
public final class PathChoice {
  /**
   * In Newton's epochs: what a fresh method spends on set-up and proof, and on each of its own
   * epochs.
   */
  private static final double SET_UP = 3;

  private static final double EPOCH = 1.3;

  /** The cost of the method at rest is out of date, so each change needs a clearer lead. */
  private static final double HYSTERESIS = 1.6;

  private double newtonCost;
  private double freshCost = SET_UP + EPOCH;
  private double lead = 1;
  private boolean fresh;

  /** Whether the last point was a fresh method's. */
  private boolean observed;

  /** Whether a path of such problems has this choice. */
  public static boolean suits(Objective objective) {
    return ProxNewton.takes(objective);
  }

  /** Whether this point should start afresh. With no working set to keep, sweeps always do. */
  public boolean startsAfresh(Run run) {
    if (Auto.quickerThanNewton(run) == null) {
      fresh = false;
    } else if (run.objective().typicalRidge() > 0 && !run.objective().matrix().dense()) {
      fresh = true;
    } else if (fresh ? freshCost > lead * newtonCost : newtonCost > lead * freshCost) {
      fresh = !fresh;
      lead *= HYSTERESIS;
    }
    return fresh;
  }

  /** Takes the epochs of the point just solved. */
  public void observe(double epochs) {
    if (fresh) {
      // Newton's cost grows along a path at least as fast.
      double cost = SET_UP + EPOCH * epochs;
      newtonCost *= observed ? Math.max(1, cost / freshCost) : 1;
      freshCost = cost;
    } else {
      newtonCost = (newtonCost + epochs) / 2;
    }
    observed = fresh;
  }
}
