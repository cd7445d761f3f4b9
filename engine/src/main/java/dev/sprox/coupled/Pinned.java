package dev.sprox.coupled;

import dev.sprox.SeparablePenalty;

/** A penalty's domain, narrowed to hold each variable that is at zero or a bound. */
final class Pinned implements SeparablePenalty {
  private final SeparablePenalty penalty;
  private final double[] point;

  Pinned(SeparablePenalty penalty, double[] point) {
    this.penalty = penalty;
    this.point = point;
  }

  static boolean atKink(SeparablePenalty penalty, int variable, double value) {
    return value == 0
        || penalty.prox(variable, Math.nextUp(value), 0) == value
        || penalty.prox(variable, Math.nextDown(value), 0) == value;
  }

  @Override
  public double value(int variable, double weight) {
    return 0;
  }

  @Override
  public double prox(int variable, double from, double step) {
    return atKink(penalty, variable, point[variable])
        ? point[variable]
        : penalty.prox(variable, from, 0);
  }

  /** No bound is ever drawn from it. */
  @Override
  public double conjugate(int variable, double slope) {
    return Double.POSITIVE_INFINITY;
  }
}
