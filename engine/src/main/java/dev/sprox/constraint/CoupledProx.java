package dev.sprox.constraint;

import dev.sprox.SeparablePenalty;
import dev.sprox.penalty.ElasticNet;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Minimises Σ (metricⱼ/2)·wⱼ² − linearTermⱼ·wⱼ + h(w) + fused(w) subject to A·w = c.
 *
 * <p>For multipliers ν the minimiser w(ν) is a plain prox of linearTerm − Aᵀν. Newton's method,
 * with a line search on the concave dual, solves A·w(ν) = c. It starts from the last call's
 * multipliers.
 */
public final class CoupledProx {
  private static final double ROUNDING = 1e-15;
  private static final int MOST_STEPS = 300;

  private final SeparablePenalty penalty;
  private final Coupling coupling;
  private final Runnable checkpoint;
  private final @Nullable ChainProx chain;
  private final double[] multipliers;
  private final double[] shifted;
  private final double[] trial;
  private final double[] linearChange;
  private final double[] residuals;
  private final double[] step;
  private @Nullable KktFactor kkt;
  private double[] metric = {};

  /** The coupling may not be {@link Coupling#general}, and a chain needs an elastic net. */
  public CoupledProx(SeparablePenalty penalty, Coupling coupling, Runnable checkpoint) {
    this.penalty = penalty;
    this.coupling = coupling;
    this.checkpoint = checkpoint;
    this.chain =
        coupling.fused() > 0 ? new ChainProx((ElasticNet) penalty, coupling.fused()) : null;
    this.multipliers = new double[coupling.rows()];
    this.shifted = new double[coupling.columns()];
    this.trial = new double[coupling.columns()];
    this.linearChange = new double[coupling.columns()];
    this.residuals = new double[coupling.equalities()];
    this.step = new double[coupling.rows()];
  }

  /** Sets the multipliers that the next call starts from. */
  public void startFrom(double[] guess) {
    System.arraycopy(guess, 0, multipliers, 0, coupling.equalities());
  }

  /** The multipliers of all rows, given the weights that the last call wrote. */
  public double[] multipliers(double[] weights) {
    if (chain != null) {
      chain.multipliers(shifted, metric, weights, multipliers, coupling.equalities());
    }
    return multipliers.clone();
  }

  /** Writes the minimiser, and tells whether it meets the equalities up to rounding. */
  public boolean solve(double[] linearTerm, double[] newMetric, double[] weights) {
    metric = newMetric;
    System.arraycopy(linearTerm, 0, shifted, 0, linearTerm.length);
    for (int row = 0; row < residuals.length; row++) {
      coupling.addRow(row, -multipliers[row], shifted);
    }
    minimise(shifted, weights);
    double previous = Double.POSITIVE_INFINITY;
    for (int round = 0; ; round++) {
      double miss = measure(linearTerm, weights);
      boolean met = miss <= Coupling.SLACK;
      if (miss <= ROUNDING || (met && miss > previous / 2) || round == MOST_STEPS) {
        return met;
      }
      previous = miss;
      findStep(weights, Math.clamp(1e-3 * miss, 1e-12, 1e-3));
      if (!search(weights)) {
        minimise(shifted, weights);
        return met;
      }
    }
  }

  private void minimise(double[] linearTerm, double[] weights) {
    checkpoint.run();
    if (chain != null) {
      chain.solve(linearTerm, metric, weights);
      return;
    }
    for (int j = 0; j < weights.length; j++) {
      double point = linearTerm[j] / metric[j];
      double weight = penalty.prox(j, point, 1 / metric[j]);
      // A threshold that is passed by mere rounding should leave an exact zero.
      boolean rounding = weight != 0 && Math.abs(weight) < ROUNDING * Math.abs(point);
      weights[j] = rounding && penalty.prox(j, 0, 1 / metric[j]) == 0 ? 0 : weight;
    }
  }

  /** Fills the residuals, and returns the largest, relative to the numbers that it came from. */
  private double measure(double[] linearTerm, double[] weights) {
    for (int j = 0; j < weights.length && residuals.length > 0; j++) {
      trial[j] = weights[j] == 0 ? 0 : Math.abs(weights[j]) + Math.abs(linearTerm[j] / metric[j]);
    }
    double worst = 0;
    for (int row = 0; row < residuals.length; row++) {
      residuals[row] = coupling.dot(row, weights) - coupling.targets[row];
      if (residuals[row] != 0) {
        worst = Math.max(worst, Math.abs(residuals[row]) / coupling.magnitude(row, trial));
      }
    }
    return Double.isNaN(worst) ? Double.POSITIVE_INFINITY : worst;
  }

  /** A semismooth Newton step. The prox's derivative is floored, so that the step exists. */
  private void findStep(double[] weights, double leastDerivative) {
    checkpoint.run();
    double[] curvatures = trial;
    for (int j = 0; j < weights.length; j++) {
      curvatures[j] = metric[j] / Math.max(leastDerivative, proxDerivative(j, weights[j]));
    }
    Arrays.fill(linearChange, 0);
    if (residuals.length == 1) {
      step[0] = residuals[0] / coupling.scaledSquares(0, curvatures);
    } else {
      double[] dualRegularisation = new double[step.length];
      for (int row = 0; row < step.length; row++) {
        step[row] = row < residuals.length ? -residuals[row] : 0;
        if (row >= residuals.length) {
          boolean tied = coupling.dot(row, weights) == 0;
          dualRegularisation[row] =
              tied
                  ? leastDerivative * coupling.scaledSquares(row, metric)
                  : Double.POSITIVE_INFINITY;
        }
      }
      checkpoint.run();
      kkt = kkt != null ? kkt : new KktFactor(coupling, checkpoint, _ -> {});
      kkt.factor(curvatures, dualRegularisation);
      kkt.solve(linearChange, step);
      Arrays.fill(linearChange, 0);
    }
    for (int row = 0; row < residuals.length; row++) {
      coupling.addRow(row, step[row], linearChange);
    }
  }

  /** The derivative of the prox in its point. */
  private double proxDerivative(int j, double weight) {
    if (penalty instanceof ElasticNet net) {
      return CoupledPenalty.atKink(net, j, weight) ? 0 : metric[j] / (metric[j] + net.l2().get(j));
    }
    double point = shifted[j] / metric[j];
    double nudge = 1e-7 * Math.abs(point) + 1e-150;
    return Math.min(1, (penalty.prox(j, point + nudge, 1 / metric[j]) - weight) / nudge);
  }

  /** Moves to near the root of the dual's slope along the step, if there is one. */
  private boolean search(double[] weights) {
    double first = Vectors.dot(residuals, step);
    double near = 0;
    double nearSlope = first;
    double far = Double.POSITIVE_INFINITY;
    double farSlope = 0;
    double length = 1;
    for (int round = 0; round < 150 && first > 0 && length < 1e30; round++) {
      double slope = slopeAt(length, weights);
      boolean closed = far - near <= 4 * Math.ulp(near);
      if (closed || (slope <= 0.3 * first && slope >= -1e-3 * first)) {
        System.arraycopy(trial, 0, shifted, 0, trial.length);
        for (int row = 0; row < residuals.length; row++) {
          multipliers[row] += length * step[row];
        }
        return true;
      } else if (slope > 0) {
        near = length;
        nearSlope = slope;
      } else {
        far = length;
        farSlope = slope;
      }
      if (far == Double.POSITIVE_INFINITY) {
        length *= 2 + round;
      } else if (round % 2 == 0) {
        length = near + (far - near) * nearSlope / (nearSlope - farSlope);
      } else {
        length = near == 0 ? far / 8 : Math.sqrt(near) * Math.sqrt(far);
      }
    }
    return false;
  }

  private double slopeAt(double length, double[] weights) {
    Vectors.combine(1, shifted, -length, linearChange, trial);
    minimise(trial, weights);
    double slope = 0;
    for (int row = 0; row < residuals.length; row++) {
      slope += step[row] * (coupling.dot(row, weights) - coupling.targets[row]);
    }
    return slope;
  }
}
