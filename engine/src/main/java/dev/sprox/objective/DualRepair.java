package dev.sprox.objective;

import dev.sprox.kernels.Doubles;
import dev.sprox.penalty.Penalty;

/** Moves a dual point onto the equalities that the intercept and free weights impose on it. */
interface DualRepair {
  /** Writes a point near {@code duals} in the loss's domain, summing to 0 given an intercept. */
  void balance(Doubles duals, Doubles out);

  /**
   * Moves a balanced point until the gradient is zero at the weights that the penalty pins, and
   * updates the gradient. What rounding leaves there is set to zero.
   *
   * @param patience give up once the move is seen to cost the bound more than this
   * @return what to take off the bound for that rounding, or infinity on failure
   */
  double pin(Penalty penalty, Doubles weights, Doubles duals, Doubles gradient, double patience);
}
