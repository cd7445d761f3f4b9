package dev.sprox.scoring;

/**
 * How a model's margins stand to the mean of the label, as in a generalised linear model. Later
 * releases may add links.
 */
public enum Link {
  /** The margin m is the prediction. A classifier with this link gives no probabilities. */
  IDENTITY,
  /** The mean is e^m. */
  LOG,
  /** The probability is 1 / (1 + e^−m), for each margin by itself. */
  LOGIT,
  /** The probability of class k is e^mₖ / Σⱼ e^mⱼ. */
  SOFTMAX;

  /**
   * The mean at one margin: the inverse of the link.
   *
   * @throws IllegalStateException for {@link #SOFTMAX}, which needs all of a row's margins
   */
  public double mean(double margin) {
    if (this == SOFTMAX) {
      throw new IllegalStateException("the softmax link needs the margins of all classes");
    }
    return this == LOGIT ? 1 / (1 + Math.exp(-margin)) : this == LOG ? Math.exp(margin) : margin;
  }
}
