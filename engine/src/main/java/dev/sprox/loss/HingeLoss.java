package dev.sprox.loss;

import dev.sprox.loss.LossSpec.Labels;
import dev.sprox.scoring.Link;

/** max(0, 1 − ym). */
public record HingeLoss() implements ScalarLoss {
  public static final LossSpec SPEC =
      LossSpec.of("hinge", Labels.TWO_CLASSES, Link.IDENTITY, new HingeLoss());

  @Override
  public double value(double label, double margin) {
    return Math.max(0, 1 - label * margin);
  }

  @Override
  public double slope(double label, double margin) {
    return label * margin < 1 ? -label : 0;
  }

  @Override
  public double curvature(double label, double margin) {
    return 0;
  }

  @Override
  public double smoothness() {
    return Double.POSITIVE_INFINITY;
  }

  @Override
  public double conjugate(double label, double slope) {
    return label * slope;
  }

  @Override
  public double lowestSlope(double label) {
    return -0.5 * label - 0.5;
  }

  @Override
  public double highestSlope(double label) {
    return -0.5 * label + 0.5;
  }

  @Override
  public double dualStep(double label, double old, double margin, double q) {
    return margin == label ? old : clampSlope(label, old + (margin - label) / q);
  }

  @Override
  public double nullMargin(double meanLabel) {
    return Math.signum(meanLabel);
  }

  @Override
  public boolean smooth() {
    return false;
  }

  @Override
  public boolean meanSettlesIntercept() {
    return true;
  }
}
