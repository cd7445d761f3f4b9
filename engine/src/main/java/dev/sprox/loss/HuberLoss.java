package dev.sprox.loss;

import dev.sprox.loss.LossSpec.Labels;
import dev.sprox.loss.LossSpec.Parameter;
import dev.sprox.scoring.Link;

/** r²/2 if |r| ≤ δ, else δ(|r| − δ/2), with r = y − m. */
public record HuberLoss(double delta) implements ScalarLoss {
  public static final LossSpec SPEC =
      LossSpec.of(
          "huber",
          Labels.REAL,
          Link.IDENTITY,
          new Parameter(
              "huber-delta", 1, "Where the Huber loss turns linear", "positive", d -> d > 0),
          HuberLoss::new);

  @Override
  public double value(double label, double margin) {
    double size = Math.abs(margin - label);
    return size <= delta ? size * size / 2 : delta * (size - delta / 2);
  }

  @Override
  public double slope(double label, double margin) {
    return clampSlope(label, margin - label);
  }

  @Override
  public double curvature(double label, double margin) {
    return Math.abs(margin - label) <= delta ? 1 : 0;
  }

  @Override
  public double smoothness() {
    return 1;
  }

  @Override
  public double conjugate(double label, double slope) {
    return slope * (slope / 2 + label);
  }

  @Override
  public double lowestSlope(double label) {
    return -delta;
  }

  @Override
  public double highestSlope(double label) {
    return delta;
  }

  @Override
  public double conjugateCurvature() {
    return 1;
  }

  @Override
  public double dualStep(double label, double old, double margin, double q) {
    return clampSlope(label, (margin - label + q * old) / (1 + q));
  }
}
