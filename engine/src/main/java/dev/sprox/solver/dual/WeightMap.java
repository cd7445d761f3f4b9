package dev.sprox.solver.dual;

import dev.sprox.kernels.Doubles;
import org.jspecify.annotations.Nullable;

/**
 * How z gives the weights in a sweep: w = gain·softThreshold(z, limit). Here z is divided by its
 * column's magnification, and the gain multiplied, so a plain step moves the weight that much more.
 *
 * @param shape each column's gain and limit, side by side; without it, w = gain·z
 * @param magnifications each column's, in place of the common one
 * @param omittedGain the gain of the columns that one row alone uses, which z leaves out
 */
record WeightMap(
    @Nullable Doubles shape,
    @Nullable Doubles magnifications,
    double gain,
    double magnification,
    double omittedGain) {

  double magnification(int column) {
    return magnifications == null ? magnification : magnifications.get(column);
  }
}
