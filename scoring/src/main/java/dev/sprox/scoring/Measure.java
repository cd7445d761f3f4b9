package dev.sprox.scoring;

import java.util.Locale;

/** A measure of a model's quality on labelled rows. Later releases may add more. */
public enum Measure {
  /** The mean of the loss that the model was trained with. */
  LOSS,
  /** Twice the excess of that loss over an exact fit's, for counts and amounts with a log link. */
  DEVIANCE,
  /** The share of rows whose class is predicted. */
  ACCURACY,
  /** For two classes: the share of pairs in which the positive scores higher, a tie as half. */
  AUC,
  /** The root of the mean squared error of the predicted value. */
  RMSE,
  /** The mean absolute error of the predicted value. */
  MAE,
  /** 1 less the ratio of the squared error to that of the labels' mean. */
  R2,
  /**
   * Harrell's C: the share of comparable pairs in which the earlier event has the higher hazard.
   */
  CONCORDANCE;

  /** The name on the command line. */
  public String id() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Whether a better model has a larger value. */
  public boolean largerIsBetter() {
    return this == ACCURACY || this == AUC || this == R2 || this == CONCORDANCE;
  }
}
