package dev.sprox.loss;

/**
 * log(1 + e^m) − y·m: the logistic loss where y is a share of successes. Its slope is p − y for the
 * predicted share p, and its conjugate there is p·log p + (1 − p)·log(1 − p).
 */
public record BinomialLoss() implements ScalarLoss {
  private static final LogisticLoss LOGISTIC = new LogisticLoss();

  @Override
  public double value(double label, double margin) {
    return label * LOGISTIC.value(1, margin) + (1 - label) * LOGISTIC.value(-1, margin);
  }

  @Override
  public double slope(double label, double margin) {
    return label * LOGISTIC.slope(1, margin) + (1 - label) * LOGISTIC.slope(-1, margin);
  }

  @Override
  public double curvature(double label, double margin) {
    return LOGISTIC.curvature(1, margin);
  }

  @Override
  public double smoothness() {
    return LOGISTIC.smoothness();
  }

  @Override
  public double conjugate(double label, double slope) {
    return LOGISTIC.conjugate(-1, Math.min(label + slope, 1 - label - slope));
  }

  @Override
  public double lowestSlope(double label) {
    return 0 - label;
  }

  @Override
  public double highestSlope(double label) {
    return 1 - label;
  }

  @Override
  public double nullMargin(double meanLabel) {
    return LOGISTIC.nullMargin(2 * meanLabel - 1);
  }

  @Override
  public boolean meanSettlesIntercept() {
    return true;
  }
}
