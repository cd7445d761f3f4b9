package dev.sprox.coupled;

import dev.sprox.Status;
import dev.sprox.solver.Snapshot;
import java.time.Duration;
import java.util.OptionalDouble;

/**
 * The best feasible point that a solve found, and how far from the optimum it can be.
 *
 * {@snippet :
 * CoupledProblem shares = CoupledProblem.of(Cost.quadratic(new double[] {1, 2}, new double[2])).sum(1);
 * Solution solution = Pairwise.defaults().solve(shares);
 * double[] x = solution.point();
 * double price = -solution.multipliers()[0]; // What one more unit of the first target would cost.
 * }
 */
public final class Solution {
  private final double[] point;
  private final double[] multipliers;
  private final Status status;
  private final Snapshot end;
  private final long steps;
  private final int threads;

  Solution(
      double[] point, double[] multipliers, Status status, Snapshot end, long steps, int threads) {
    this.point = point;
    this.multipliers = multipliers;
    this.status = status;
    this.end = end;
    this.steps = steps;
    this.threads = threads;
  }

  /** A copy of x. It meets the constraints whatever the status. */
  public double[] point() {
    return point.clone();
  }

  /** An estimate of the ν for which ∇f + ∂h + Aᵀν holds zero, in the order of the constraints. */
  public double[] multipliers() {
    return multipliers.clone();
  }

  /** Why the solve ended. */
  public Status status() {
    return status;
  }

  /** f + h at the point. */
  public double objective() {
    return end.objective();
  }

  /**
   * A proven upper bound on objective − optimum. It is empty where the bounds and {@link
   * Cost#convexity} allow no proof; the solve then stops on an estimate of the same error.
   */
  public OptionalDouble gap() {
    return end.gap();
  }

  /** The number of pair steps up to the last check of the gap. */
  public long steps() {
    return steps;
  }

  /** The number of threads that took steps: at most one for every two blocks. */
  public int threads() {
    return threads;
  }

  /** The time that the solve took. */
  public Duration elapsed() {
    return end.elapsed();
  }

  @Override
  public String toString() {
    return status
        + " after "
        + steps
        + " steps: objective "
        + objective()
        + (gap().isPresent() ? ", gap " + gap().getAsDouble() : "");
  }
}
