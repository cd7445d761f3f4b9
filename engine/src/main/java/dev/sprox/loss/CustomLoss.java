package dev.sprox.loss;

import dev.sprox.SmoothLoss;
import dev.sprox.loss.LossSpec.Labels;
import dev.sprox.scoring.Link;

/** A user's {@link SmoothLoss}. */
public record CustomLoss(SmoothLoss loss) implements ScalarLoss {
  public LossSpec spec() {
    return LossSpec.of("custom", Labels.REAL, Link.IDENTITY, this);
  }

  @Override
  public double value(double label, double margin) {
    return loss.value(label, margin);
  }

  @Override
  public double slope(double label, double margin) {
    return loss.slope(label, margin);
  }

  @Override
  public double curvature(double label, double margin) {
    return loss.curvature(label, margin);
  }

  @Override
  public double smoothness() {
    return loss.largestCurvature();
  }

  @Override
  public double conjugate(double label, double slope) {
    return loss.conjugate(label, slope);
  }

  @Override
  public double lowestSlope(double label) {
    return loss.lowestSlope(label);
  }

  @Override
  public double highestSlope(double label) {
    return loss.highestSlope(label);
  }

  @Override
  public double nullMargin(double meanLabel) {
    return 0;
  }
}
