package dev.sprox.penalty;

import dev.sprox.kernels.arithmetic.DenseKernels;
import dev.sprox.kernels.memory.Doubles;

/**
 * Σ l1·|w| + (l2/2)·(w − centre)², subject to lower ≤ w ≤ upper. Each may vary by weight. The
 * centres are a prior's weights, or else zero; with them, l2 has the prior's precisions as its
 * added term.
 */
public record ElasticNet(
    int blocks, PerWeight l1, PerWeight l2, PerWeight lower, PerWeight upper, PerWeight centre)
    implements ColumnPenalty {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  public ElasticNet(int blocks, PerWeight l1, PerWeight l2, PerWeight lower, PerWeight upper) {
    this(blocks, l1, l2, lower, upper, PerWeight.all(0));
  }

  public static ElasticNet of(int weights, double l1, double l2) {
    return new ElasticNet(
        weights,
        PerWeight.all(l1),
        PerWeight.all(l2),
        PerWeight.all(-INFINITY),
        PerWeight.all(INFINITY));
  }

  public ElasticNet withStrengths(double newL1, double newL2) {
    return new ElasticNet(blocks, l1.withCommon(newL1), l2.withCommon(newL2), lower, upper, centre);
  }

  public ElasticNet withBounds(PerWeight newLower, PerWeight newUpper) {
    return new ElasticNet(blocks, l1, l2, newLower, newUpper, centre);
  }

  /** With the prior's term so many times as strong. */
  public ElasticNet withPriorTimes(double factor) {
    PerWeight.Added prior = l2.added();
    return prior == null
        ? this
        : new ElasticNet(
            blocks,
            l1,
            new PerWeight(
                l2.common(),
                l2.factors(),
                new PerWeight.Added(factor * prior.common(), prior.factors(), prior.positive())),
            lower,
            upper,
            centre);
  }

  public boolean centred() {
    return !centre.isZero();
  }

  /** Writes the weights at which it is least. */
  public void minimise(Doubles weights, int from, int to) {
    Doubles centres = centre.factors();
    if (centres != null && centre.common() == 1 && l1.isZero() && !bounded()) {
      weights.copyFrom(centres, from, to);
      return;
    }
    for (int j = from; j < to; j++) {
      weights.set(j, maximiser(j, 0, 0));
    }
  }

  /** The derivative of the l2 term. */
  public double ridgeSlope(int index, double weight) {
    return l2.get(index) * (weight - centre.get(index));
  }

  /** Whether it is a ridge on every weight around its centre, and no more. */
  public boolean isCentredRidge() {
    return centred() && l1.isZero() && !bounded() && l2.isPositive();
  }

  /** Whether every weight has the same strengths and bounds. */
  public boolean uniform() {
    return l1.uniform() && l2.uniform() && lower.uniform() && upper.uniform();
  }

  public boolean bounded() {
    return lower.common() != -INFINITY || upper.common() != INFINITY;
  }

  /** The same strengths everywhere, and no bounds. */
  public boolean plain() {
    return uniform() && !bounded();
  }

  public static double softThreshold(double value, double threshold) {
    return value > threshold ? value - threshold : value < -threshold ? value + threshold : 0;
  }

  public double clamp(int index, double weight) {
    double low = lower.get(index);
    double high = upper.get(index);
    return weight < low ? low : weight > high ? high : weight;
  }

  @Override
  public double value(int index, double weight) {
    double distance = weight - centre.get(index);
    return l1.get(index) * Math.abs(weight) + l2.get(index) / 2 * distance * distance;
  }

  @Override
  public double prox(int index, double point, double step) {
    double pulled = centred() ? point - step * ridgeSlope(index, 0) : point;
    return clamp(index, softThreshold(pulled, step * l1.get(index)) / (1 + step * l2.get(index)));
  }

  /** The weight that maximises slope·w − h(w) − (extra/2)·w². It may be infinite. */
  public double maximiser(int index, double slope, double extra) {
    double excess = softThreshold(centred() ? slope - ridgeSlope(index, 0) : slope, l1.get(index));
    return clamp(index, excess == 0 ? 0 : excess / (l2.get(index) + extra));
  }

  @Override
  public double conjugate(int index, double slope) {
    double weight = maximiser(index, slope, 0);
    return Double.isInfinite(weight) ? INFINITY : slope * weight - value(index, weight);
  }

  @Override
  public double lowestSlope(int index) {
    return l2.get(index) > 0 || lower.get(index) > -INFINITY ? -INFINITY : -l1.get(index);
  }

  @Override
  public double highestSlope(int index) {
    return l2.get(index) > 0 || upper.get(index) < INFINITY ? INFINITY : l1.get(index);
  }

  @Override
  public double value(Doubles weights, int from, int to) {
    if (centred()) {
      return CentredSums.value(this, weights, from, to);
    } else if (!uniform()) {
      double sum = 0;
      for (int j = from; j < to; j++) {
        if (weights.get(j) != 0) {
          sum += value(j, weights.get(j));
        }
      }
      return sum;
    }
    return (l1.common() == 0 ? 0 : l1.common() * DenseKernels.sumOfMagnitudes(weights, from, to))
        + (l2.common() == 0 ? 0 : l2.common() / 2 * DenseKernels.dot(weights, weights, from, to));
  }

  @Override
  public void prox(Doubles weights, double step, int from, int to) {
    if (!uniform()) {
      ColumnPenalty.super.prox(weights, step, from, to);
      return;
    }
    double shrink = 1 / (1 + step * l2.common());
    DenseKernels.prox(
        weights, step * l1.common(), shrink, lower.common(), upper.common(), from, to);
  }

  @Override
  public double gauge(Doubles gradient, int from, int to) {
    if (l2.isPositive()) {
      return 0;
    } else if (bounded() || vanishes()) {
      return ColumnPenalty.super.gauge(gradient, from, to);
    } else if (!uniform()) {
      double gauge = 0;
      for (int j = from; j < to; j++) {
        if (l2.get(j) == 0 && !(Math.abs(gradient.get(j)) <= gauge * l1.get(j))) {
          gauge = Math.max(gauge, Math.abs(gradient.get(j)) / l1.get(j));
        }
      }
      return gauge;
    }
    return DenseKernels.largestMagnitude(gradient, from, to) / l1.common();
  }

  @Override
  public double conjugate(Doubles gradient, double scale, int from, int to) {
    if (bounded()) {
      return ColumnPenalty.super.conjugate(gradient, scale, from, to);
    } else if (centred()) {
      return CentredSums.conjugate(this, gradient, scale, from, to);
    } else if (!uniform() && l2.common() > 0) {
      double sum = 0;
      for (int j = from; j < to; j++) {
        double excess = Math.abs(scale * gradient.get(j)) - l1.get(j);
        if (!(excess <= 0) && l2.get(j) > 0) {
          sum += excess * excess / (2 * l2.get(j));
        }
      }
      return sum;
    }
    return l2.common() == 0
        ? 0
        : DenseKernels.squaredExcess(gradient, scale, l1.common(), from, to) / (2 * l2.common());
  }

  @Override
  public boolean vanishes() {
    return l1.isZero() && l2.isZero() && !bounded();
  }

  @Override
  public boolean hasFreeWeights() {
    return uniform()
        ? lowestSlope(0) == 0 || highestSlope(0) == 0
        : !l2.isPositive() && ColumnPenalty.super.hasFreeWeights();
  }

  @Override
  public ElasticNet net() {
    return this;
  }

  @Override
  public double ridge() {
    return plain() && l1.common() == 0 ? l2.common() : 0;
  }
}
