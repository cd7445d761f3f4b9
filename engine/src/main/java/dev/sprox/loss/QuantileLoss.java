package dev.sprox.loss;

import dev.sprox.loss.LossSpec.Labels;
import dev.sprox.loss.LossSpec.Parameter;
import dev.sprox.scoring.Link;

/** The pinball loss, max(q·r, (q − 1)·r) with r = y − m. */
public record QuantileLoss(double quantile) implements PiecewiseLinearLoss {
  public static final LossSpec SPEC =
      LossSpec.of(
          "quantile",
          Labels.REAL,
          Link.IDENTITY,
          new Parameter(
              "quantile",
              0.5,
              "The quantile to predict",
              "above 0 and below 1",
              q -> q > 0 && q < 1),
          QuantileLoss::new);

  @Override
  public double lowestSlope(double label) {
    return -quantile;
  }

  @Override
  public double highestSlope(double label) {
    return 1 - quantile;
  }
}
