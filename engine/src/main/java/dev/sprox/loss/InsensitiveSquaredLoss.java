package dev.sprox.loss;

/** max(0, |y − m| − ε)²/2. */
public record InsensitiveSquaredLoss(double insensitivity) implements ScalarLoss {
  @Override
  public double value(double label, double margin) {
    double excess = slope(label, margin);
    return excess * excess / 2;
  }

  @Override
  public double slope(double label, double margin) {
    return ScalarLoss.softThreshold(margin - label, insensitivity);
  }

  @Override
  public double curvature(double label, double margin) {
    return Math.abs(margin - label) > insensitivity ? 1 : 0;
  }

  @Override
  public double smoothness() {
    return 1;
  }

  @Override
  public double conjugate(double label, double slope) {
    return slope * (slope / 2 + label) + insensitivity * Math.abs(slope);
  }

  @Override
  public double conjugateCurvature() {
    return 1;
  }

  @Override
  public double dualStep(double label, double old, double margin, double q) {
    return slope(label, margin + q * old) / (1 + q);
  }
}
