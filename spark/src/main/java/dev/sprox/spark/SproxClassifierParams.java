package dev.sprox.spark;

import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.ParamValidators;
import org.apache.spark.ml.param.Params;

/** The classifier's own params. */
public sealed interface SproxClassifierParams extends Params
    permits SproxClassifier, SproxClassificationModel {
  /** The probability above which 1 is predicted. If it is set, it overrides {@code thresholds}. */
  default DoubleParam threshold() {
    return new DoubleParam(
        this,
        "threshold",
        "probability above which 1 is predicted, in [0, 1]",
        ParamValidators.inRange(0, 1));
  }

  /** The value of {@link #threshold}, or else what {@code thresholds} comes to, or 0.5. */
  default double getThreshold() {
    if (isSet(threshold())) {
      return (Double) getOrDefault(threshold());
    }
    double[] both =
        isDefined(getParam("thresholds"))
            ? (double[]) getOrDefault(getParam("thresholds"))
            : new double[] {1, 1};
    return both[1] / (both[0] + both[1]);
  }
}
