package dev.sprox.spark;

import dev.sprox.loss.LogisticLoss;
import dev.sprox.loss.ScalarLoss;
import dev.sprox.loss.SquaredLoss;
import java.io.Serializable;

/**
 * What is minimised: the weighted mean of the loss, plus l1·‖w‖₁ + (l2/2)·‖w‖².
 *
 * @param standardized whether the w in the penalty is that of columns of deviation 1
 */
record Terms(boolean logistic, double l1, double l2, boolean intercept, boolean standardized)
    implements Serializable {
  ScalarLoss loss() {
    return logistic ? new LogisticLoss() : new SquaredLoss();
  }

  boolean penalised() {
    return l1 > 0 || l2 > 0;
  }
}
