package dev.sprox.loss;

import dev.sprox.loss.LossSpec.Labels;
import dev.sprox.scoring.Link;

/** |y − m|. */
public record AbsoluteLoss() implements ScalarLoss {
  public static final LossSpec SPEC =
      LossSpec.of("absolute", Labels.REAL, Link.IDENTITY, new AbsoluteLoss());

  @Override
  public double value(double label, double margin) {
    return Math.abs(margin - label);
  }

  @Override
  public double slope(double label, double margin) {
    return Math.signum(margin - label);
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
    return -1;
  }

  @Override
  public double highestSlope(double label) {
    return 1;
  }

  @Override
  public double dualStep(double label, double old, double margin, double q) {
    return margin == label ? old : clampSlope(label, old + (margin - label) / q);
  }

  @Override
  public boolean smooth() {
    return false;
  }
}
