package dev.sprox.penalty;

import dev.sprox.SeparablePenalty;

/** A user's {@link SeparablePenalty}, applied to each of a column's {@code outputs} weights. */
public record CustomPenalty(SeparablePenalty penalty, int blocks, int outputs)
    implements ColumnPenalty {
  @Override
  public double value(int index, double weight) {
    return penalty.value(index / outputs, weight);
  }

  @Override
  public double prox(int index, double point, double step) {
    return penalty.prox(index / outputs, point, step);
  }

  @Override
  public double conjugate(int index, double slope) {
    return penalty.conjugate(index / outputs, slope);
  }

  @Override
  public double lowestSlope(int index) {
    return penalty.lowestSlope(index / outputs);
  }

  @Override
  public double highestSlope(int index) {
    return penalty.highestSlope(index / outputs);
  }
}
