package dev.sprox.objective;

import dev.sprox.kernels.DenseKernels;
import dev.sprox.kernels.Doubles;
import dev.sprox.kernels.Kernels;
import dev.sprox.loss.ScalarLoss;
import dev.sprox.parallel.Workers;
import dev.sprox.parallel.Workspace;

/**
 * The dual domain of a scalar loss: an interval [low, high] for each row. The metric is (u −
 * low)·(high − u)/(high − low), which is the curvature of the logistic, squared and Poisson losses.
 */
final class IntervalDomain implements DualDomain {
  private final Objective objective;
  private final ScalarLoss loss;
  private final Workers workers;
  private final Doubles metric;
  private final DenseKernels dense = Kernels.chosen().dense();

  IntervalDomain(Objective objective, ScalarLoss loss, Workers workers, Workspace workspace) {
    this.objective = objective;
    this.loss = loss;
    this.workers = workers;
    this.metric = workspace.doubles(objective.intercept() ? objective.rows() : 0);
  }

  @Override
  public void balance(Doubles duals, Doubles out) {
    int rows = objective.rows();
    double total = workers.sum(rows, (_, from, to) -> moveWithin(duals, 0, out, from, to));
    if (!objective.intercept()) {
      return;
    }
    double trace = workers.sum(rows, (_, from, to) -> measure(out, metric, from, to));
    double shift = trace > 0 ? total / trace : 0;
    double left = workers.sum(rows, (_, from, to) -> moveWithin(out, shift, out, from, to));
    double size = workers.sum(rows, (_, from, to) -> dense.sumOfMagnitudes(out, from, to));
    if (Math.abs(left) > 4 * Math.ulp(size)) {
      // Rows met their limits. Zero is always in reach, so shrink the heavier side toward it.
      double factor = (size - Math.abs(left)) / (size + Math.abs(left));
      workers.forRange(rows, (_, from, to) -> shrinkSide(out, left, factor, from, to));
    }
  }

  /** out = duals − shift·metric, clamped to the loss's slopes. Returns the sum. */
  private double moveWithin(Doubles duals, double shift, Doubles out, int from, int to) {
    double sum = 0;
    for (int i = from; i < to; i++) {
      double weight = objective.rowWeights().get(i);
      double label = objective.labels().get(i);
      double moved = shift == 0 ? duals.get(i) : duals.get(i) - shift * metric.get(i);
      double low = weight * loss.lowestSlope(label);
      double high = weight * loss.highestSlope(label);
      moved = weight == 0 ? 0 : moved < low ? low : moved > high ? high : moved;
      out.set(i, moved);
      sum += moved;
    }
    return sum;
  }

  private double measure(Doubles duals, Doubles out, int from, int to) {
    double sum = 0;
    for (int i = from; i < to; i++) {
      double weight = objective.rowWeights().get(i);
      double label = objective.labels().get(i);
      double below = duals.get(i) - weight * loss.lowestSlope(label);
      double above = weight * loss.highestSlope(label) - duals.get(i);
      double span = below + above;
      double value =
          span < Double.POSITIVE_INFINITY ? below * above / span : Math.min(below, above);
      value = value == Double.POSITIVE_INFINITY ? weight : value > 0 ? value : 0;
      out.set(i, value);
      sum += value;
    }
    return sum;
  }

  private static void shrinkSide(Doubles duals, double side, double factor, int from, int to) {
    for (int i = from; i < to; i++) {
      if (duals.get(i) * Math.signum(side) > 0) {
        duals.set(i, factor * duals.get(i));
      }
    }
  }

  @Override
  public void diagonal(Doubles duals, Doubles out) {
    workers.forRange(objective.rows(), (_, from, to) -> measure(duals, out, from, to));
  }

  @Override
  public boolean endsAtZero(int index) {
    double label = objective.labels().get(index);
    return loss.lowestSlope(label) == 0 || loss.highestSlope(label) == 0;
  }
}
