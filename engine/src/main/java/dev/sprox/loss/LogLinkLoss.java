package dev.sprox.loss;

/** The negative log-likelihood of a label whose mean is e^m. Its curvature has no bound. */
interface LogLinkLoss extends ScalarLoss {
  @Override
  default double smoothness() {
    return Double.POSITIVE_INFINITY;
  }

  @Override
  default double nullMargin(double meanLabel) {
    return Math.log(meanLabel);
  }

  @Override
  default boolean meanSettlesIntercept() {
    return true;
  }
}
