package dev.sprox.loss;

import dev.sprox.loss.LossSpec.Labels;
import dev.sprox.scoring.Link;

/** e^m − ym. */
public record PoissonLoss() implements ScalarLoss {
  public static final LossSpec SPEC =
      LossSpec.of("poisson", Labels.NON_NEGATIVE, Link.LOG, new PoissonLoss());

  @Override
  public double value(double label, double margin) {
    return Math.exp(margin) - label * margin;
  }

  @Override
  public double slope(double label, double margin) {
    return Math.exp(margin) - label;
  }

  @Override
  public double curvature(double label, double margin) {
    return Math.exp(margin);
  }

  @Override
  public double smoothness() {
    return Double.POSITIVE_INFINITY;
  }

  @Override
  public double conjugate(double label, double slope) {
    double rate = label + slope;
    return rate > 0 ? rate * (Math.log(rate) - 1) : 0;
  }

  @Override
  public double lowestSlope(double label) {
    return -label;
  }

  @Override
  public double nullMargin(double meanLabel) {
    return Math.log(meanLabel);
  }

  @Override
  public boolean meanSettlesIntercept() {
    return true;
  }
}
