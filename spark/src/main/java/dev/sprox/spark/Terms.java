package dev.sprox.spark;

import dev.sprox.loss.ScalarLoss;
import java.io.Serializable;

/**
 * What is minimised: the weighted mean of the loss, plus l1·‖w‖₁ + (l2/2)·‖w‖².
 *
 * @param standardized whether the w in the penalty is that of columns of deviation 1
 */
record Terms(NamedLoss named, double l1, double l2, boolean intercept, boolean standardized)
    implements Serializable {
  ScalarLoss loss() {
    return named.create();
  }

  boolean logistic() {
    return named.equals(NamedLoss.LOGISTIC);
  }

  boolean penalised() {
    return l1 > 0 || l2 > 0;
  }
}
