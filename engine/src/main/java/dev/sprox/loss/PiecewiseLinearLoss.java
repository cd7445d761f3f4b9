package dev.sprox.loss;

/**
 * max(low·r, high·r), where r is m − y moved toward zero by the {@link #insensitivity} ε, and low
 * and high are the lowest and the highest slope. Its kinks are at m = y ± ε.
 */
interface PiecewiseLinearLoss extends ScalarLoss {
  @Override
  default double value(double label, double margin) {
    double residual = ScalarLoss.softThreshold(margin - label, insensitivity());
    return Math.max(lowestSlope(label) * residual, highestSlope(label) * residual) + 0.0;
  }

  @Override
  default double slope(double label, double margin) {
    double residual = margin - label;
    return residual > insensitivity()
        ? highestSlope(label)
        : residual < -insensitivity() ? lowestSlope(label) : 0;
  }

  @Override
  default double curvature(double label, double margin) {
    return 0;
  }

  @Override
  default double smoothness() {
    return Double.POSITIVE_INFINITY;
  }

  @Override
  default double conjugate(double label, double slope) {
    return label * slope + insensitivity() * Math.abs(slope);
  }

  @Override
  default double dualStep(double label, double old, double margin, double q) {
    double residual = margin - label;
    if (insensitivity() == 0) {
      return residual == 0 ? old : clampSlope(label, old + residual / q);
    }
    double excess = ScalarLoss.softThreshold(residual + q * old, insensitivity());
    return excess == 0 ? 0 : clampSlope(label, excess / q);
  }

  @Override
  default boolean smooth() {
    return false;
  }
}
