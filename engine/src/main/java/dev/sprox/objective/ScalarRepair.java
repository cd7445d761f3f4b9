package dev.sprox.objective;

import dev.sprox.kernels.DenseKernels;
import dev.sprox.kernels.Doubles;
import dev.sprox.kernels.Kernels;
import dev.sprox.linalg.Products;
import dev.sprox.loss.ScalarLoss;
import dev.sprox.parallel.Workers;
import dev.sprox.parallel.Workspace;
import dev.sprox.penalty.Penalty;

/**
 * Repairs the dual point of a scalar loss. Each row moves in proportion to its room, which shrinks
 * to zero at the ends of the loss's slopes. For the logistic, squared and Poisson losses the room
 * is the curvature, so the move is a Newton step and costs the gap only its square.
 */
final class ScalarRepair implements DualRepair {
  private final Objective objective;
  private final ScalarLoss loss;
  private final Products products;
  private final Workers workers;
  private final Workspace workspace;
  private final Doubles room;
  private final DenseKernels dense = Kernels.chosen().dense();

  ScalarRepair(
      Objective objective,
      ScalarLoss loss,
      Products products,
      Workers workers,
      Workspace workspace) {
    this.objective = objective;
    this.loss = loss;
    this.products = products;
    this.workers = workers;
    this.workspace = workspace;
    this.room = workspace.doubles(objective.rows());
  }

  @Override
  public void balance(Doubles duals, Doubles out) {
    int rows = objective.rows();
    double total = workers.sum(rows, (_, from, to) -> moveWithin(duals, 0, out, from, to));
    if (!objective.intercept()) {
      return;
    }
    double allRoom = workers.sum(rows, (_, from, to) -> measureRoom(out, from, to));
    double shift = allRoom > 0 ? total / allRoom : 0;
    double left = workers.sum(rows, (_, from, to) -> moveWithin(out, shift, out, from, to));
    double size = workers.sum(rows, (_, from, to) -> dense.sumOfMagnitudes(out, from, to));
    if (Math.abs(left) > 1e-15 * size) {
      // Rows met their limits. Zero is always in reach, so shrink the heavier side toward it.
      double factor = (size - Math.abs(left)) / (size + Math.abs(left));
      workers.forRange(rows, (_, from, to) -> shrinkSide(out, left, factor, from, to));
    }
  }

  /** out = duals − shift·room, clamped to the loss's slopes. Returns the sum. */
  private double moveWithin(Doubles duals, double shift, Doubles out, int from, int to) {
    double sum = 0;
    for (int i = from; i < to; i++) {
      double weight = objective.rowWeights().get(i);
      double label = objective.labels().get(i);
      double moved = shift == 0 ? duals.get(i) : duals.get(i) - shift * room.get(i);
      double low = weight * loss.lowestSlope(label);
      double high = weight * loss.highestSlope(label);
      moved = weight == 0 ? 0 : moved < low ? low : moved > high ? high : moved;
      out.set(i, moved);
      sum += moved;
    }
    return sum;
  }

  private double measureRoom(Doubles duals, int from, int to) {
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
      room.set(i, value);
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
  public double pin(
      Penalty penalty, Doubles weights, Doubles duals, Doubles gradient, double patience) {
    try (Workspace scratch = workspace.child()) {
      FreeColumns free = new FreeColumns(objective, products, workers, scratch);
      // Zeroing some gradients may turn others the wrong way, against a one-sided bound.
      for (int round = 0; round < 4; round++) {
        boolean grew = free.include(penalty, weights, gradient);
        if (!grew && free.atRoundingLevel(duals, gradient)) {
          return free.dropRemainder(weights, gradient);
        }
        workers.forRange(objective.rows(), (_, from, to) -> measureRoom(duals, from, to));
        if (!free.project(room, duals, gradient, patience, penalty.vanishes())) {
          break;
        }
        balance(duals, duals);
        products.gradient(duals, gradient);
        if (penalty.vanishes()) {
          return free.dropRemainder(weights, gradient); // Only an estimate is promised.
        }
      }
      return Double.POSITIVE_INFINITY;
    }
  }
}
