package dev.sprox.solver.dual;

import dev.sprox.loss.ScalarLoss;

/**
 * One row's dual step. Where {@link Sharing} magnifies every column alike, that is too timid for a
 * row's own rare columns. So a stiff row over-relaxes, by a factor below 2, which still ascends.
 */
final class RowStep {
  private final ScalarLoss loss;
  private final boolean logistic;
  private final double magnification;
  private final SweepSums tally;

  RowStep(ScalarLoss loss, double magnification, SweepSums tally) {
    this.loss = loss;
    this.logistic = loss.hasSigmoidSlope();
    this.magnification = magnification;
    this.tally = tally;
  }

  /** The new slope, where q is the row's weight times its stiffness. */
  double next(double label, double weight, double old, double margin, double q) {
    return logistic
        ? -label * logistic(weight, -label * old, label * margin, q)
        : general(label, weight, old, margin, q);
  }

  /** The divisor of a step whose row has q·curvature = {@code stiff} when alone. */
  private double damping(double stiff) {
    double shared = 1 + magnification * stiff;
    double alone = 1.15 * (1 + stiff);
    return shared < alone ? shared : alone > 0.55 * shared ? alone : 0.55 * shared;
  }

  /**
   * In p, the probability of the wrong class. One exp: it uses the largest curvature between the
   * old p and the wanted one, so it never overshoots, and becomes Newton's step near the end.
   */
  private double logistic(double weight, double old, double agreement, double q) {
    double wanted = 1 / (1 + Math.exp(agreement));
    double distance = wanted - old;
    // The point of the interval nearest ½ lies this far from it.
    double apart = Math.abs(wanted - 0.5) + Math.abs(old - 0.5) - Math.abs(distance);
    double curvature = 0.25 - 0.25 * apart * apart + 1e-16;
    double stiff = q * curvature;
    double p = old + distance / damping(stiff);
    if (stiff > 2 && Math.abs(distance) > 0.5 * old && p > 0 && p < 1) {
      p = refine(p, old, agreement, q * damping(stiff) / (1 + stiff));
    }
    tally.gap += weight * distance * distance / (2 * curvature);
    count(weight * p * (1 - p));
    return p;
  }

  /** A Newton step on logit(p) + agreement + q·(p − old) = 0, which stays inside (0, 1). */
  private static double refine(double p, double old, double agreement, double q) {
    double step = (Math.log(p / (1 - p)) + agreement + q * (p - old)) / (1 + q * p * (1 - p));
    double next = step > 0 ? p * Math.exp(-step * (1 - p)) : p - step * p * (1 - p);
    return next < 1 ? next : p;
  }

  private double general(double label, double weight, double old, double margin, double q) {
    double slope = loss.slope(label, margin);
    if (slope == old) {
      count(weight * loss.curvature(label, margin));
      return old;
    }
    double curvature = loss.smoothness();
    double shared =
        curvature < Double.POSITIVE_INFINITY
            ? (damping(q * curvature) - 1) / curvature
            : magnification == 1 ? q : q * Math.max(1.25, 0.6 * magnification);
    double next = loss.dualStep(label, old, margin, shared);
    if (loss.smooth()) {
      tally.gap += weight * (slope - old) * (slope - old) / (2 * curvature);
      count(weight * loss.curvature(label, margin));
    } else {
      tally.gap += weight * (slope - old) * (margin - label);
      tally.violation = Math.max(tally.violation, Math.abs(margin - label));
    }
    return next;
  }

  private void count(double curvature) {
    tally.curvature += curvature;
    tally.curvatureSquares += curvature * curvature;
  }
}
