package dev.sprox.loss;

import dev.sprox.loss.LossSpec.Labels;
import dev.sprox.scoring.Link;

/** max(0, 1 − ym). */
public record HingeLoss() implements PiecewiseLinearLoss {
  public static final LossSpec SPEC =
      LossSpec.of("hinge", Labels.TWO_CLASSES, Link.IDENTITY, new HingeLoss());

  @Override
  public double lowestSlope(double label) {
    return -0.5 * label - 0.5;
  }

  @Override
  public double highestSlope(double label) {
    return -0.5 * label + 0.5;
  }

  @Override
  public double nullMargin(double meanLabel) {
    return Math.signum(meanLabel);
  }

  @Override
  public boolean meanSettlesIntercept() {
    return true;
  }
}
