package dev.sprox.loss;

import dev.sprox.loss.LossSpec.Labels;
import dev.sprox.loss.LossSpec.Parameter;
import dev.sprox.scoring.Link;

/** max(0, |y − m| − ε). */
public record AbsoluteLoss(double insensitivity) implements PiecewiseLinearLoss {
  static final Parameter EPSILON =
      new Parameter("epsilon", 0, "Errors up to this size cost nothing", "0 or more", e -> e >= 0);
  public static final LossSpec SPEC =
      LossSpec.of("absolute", Labels.REAL, Link.IDENTITY, EPSILON, AbsoluteLoss::new);

  public AbsoluteLoss() {
    this(0);
  }

  @Override
  public double lowestSlope(double label) {
    return -1;
  }

  @Override
  public double highestSlope(double label) {
    return 1;
  }
}
