package dev.sprox.loss;

import dev.sprox.loss.LossSpec.Labels;
import dev.sprox.scoring.Link;

/** max(0, 1 − ym)². */
public record SquaredHingeLoss() implements ScalarLoss {
  public static final LossSpec SPEC =
      LossSpec.of("squared-hinge", Labels.TWO_CLASSES, Link.IDENTITY, new SquaredHingeLoss());

  @Override
  public double value(double label, double margin) {
    double shortfall = Math.max(0, 1 - label * margin);
    return shortfall * shortfall;
  }

  @Override
  public double slope(double label, double margin) {
    return -2 * label * Math.max(0, 1 - label * margin);
  }

  @Override
  public double curvature(double label, double margin) {
    return label * margin < 1 ? 2 : 0;
  }

  @Override
  public double smoothness() {
    return 2;
  }

  @Override
  public double conjugate(double label, double slope) {
    return slope * (slope / 4 + label);
  }

  @Override
  public double lowestSlope(double label) {
    return label > 0 ? Double.NEGATIVE_INFINITY : 0;
  }

  @Override
  public double highestSlope(double label) {
    return label > 0 ? 0 : Double.POSITIVE_INFINITY;
  }

  @Override
  public double conjugateCurvature() {
    return 0.5;
  }

  @Override
  public double dualStep(double label, double old, double margin, double q) {
    return clampSlope(label, (margin - label + q * old) / (0.5 + q));
  }

  @Override
  public boolean meanSettlesIntercept() {
    return true;
  }
}
