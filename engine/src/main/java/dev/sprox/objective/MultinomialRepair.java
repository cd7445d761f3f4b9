package dev.sprox.objective;

import dev.sprox.kernels.DenseKernels;
import dev.sprox.kernels.Doubles;
import dev.sprox.kernels.Kernels;
import dev.sprox.linalg.Products;
import dev.sprox.parallel.Workers;
import dev.sprox.parallel.Workspace;
import dev.sprox.penalty.Penalty;
import java.util.BitSet;

/**
 * Repairs the dual point of the multinomial loss. A row's dual is probability that flows from its
 * own class to the others, and the intercepts ask that each class receive as much as it sends.
 * Scaling each class's rows by the stationary distribution of those flows makes it so, exactly.
 */
final class MultinomialRepair implements DualRepair {
  private final Objective objective;
  private final Products products;
  private final Workers workers;
  private final Workspace workspace;
  private final DenseKernels dense = Kernels.chosen().dense();
  private final int classes;
  private final Doubles flows;

  MultinomialRepair(Objective objective, Products products, Workers workers, Workspace workspace) {
    this.objective = objective;
    this.products = products;
    this.workers = workers;
    this.workspace = workspace;
    this.classes = objective.outputs();
    this.flows = workspace.doubles(objective.intercept() ? (long) classes * classes : 0);
  }

  @Override
  public void balance(Doubles duals, Doubles out) {
    workers.forRange(objective.rows(), (_, from, to) -> clamp(duals, out, from, to));
    if (!objective.intercept()) {
      return;
    }
    flows.clear(0, flows.length());
    for (int i = 0; i < objective.rows(); i++) {
      for (int k = 0, first = label(i) * classes; k < classes; k++) {
        flows.add(first + k, out.get((long) i * classes + k));
      }
    }
    double[] shares = stationaryShares();
    workers.forRange(
        objective.rows(),
        (_, from, to) -> {
          for (int i = from; i < to; i++) {
            dense.combine(shares[label(i)], out, 0, out, out, i * classes, (i + 1) * classes);
          }
        });
  }

  /** No flow is negative, and a row sends at most its weight. */
  private void clamp(Doubles duals, Doubles out, int from, int to) {
    for (int i = from; i < to; i++) {
      int own = i * classes + label(i);
      double sent = 0;
      for (int k = i * classes; k < (i + 1) * classes; k++) {
        double flow = k != own && duals.get(k) > 0 ? duals.get(k) : 0;
        out.set(k, flow);
        sent += flow;
      }
      out.set(own, -sent);
      double weight = objective.rowWeights().get(i);
      if (sent > weight) {
        dense.combine(weight / sent, out, 0, out, out, i * classes, (i + 1) * classes);
      }
    }
  }

  /**
   * By the elimination of Grassmann, Taksar and Heyman, which never subtracts. The largest is 1.
   */
  private double[] stationaryShares() {
    for (int last = classes - 1; last > 0; last--) {
      workers.checkpoint();
      Doubles leaving = flows.slice((long) last * classes, last);
      double sent = Math.max(1e-200, dense.sum(leaving, 0, last));
      for (int k = 0; k < last; k++) {
        Doubles row = flows.slice((long) k * classes, classes);
        row.set(last, row.get(last) / sent);
        dense.combine(1, row, row.get(last), leaving, row, 0, last);
      }
    }
    double[] shares = new double[classes];
    shares[0] = 1;
    for (int next = 1; next < classes; next++) {
      for (int k = 0; k < next; k++) {
        shares[next] += shares[k] * flows.get((long) k * classes + next);
      }
      double largest = Math.max(1, shares[next]);
      for (int k = 0; k <= next; k++) {
        shares[k] /= largest;
      }
    }
    return shares;
  }

  /** Moves the point as Newton's method on the free weights would. */
  @Override
  public double pin(
      Penalty penalty, Doubles weights, Doubles duals, Doubles gradient, double patience) {
    try (Workspace scratch = workspace.child()) {
      SoftmaxSystem system = new SoftmaxSystem(objective, products, workers, scratch);
      Doubles noise = roundingLevels(duals, scratch);
      BitSet free = new BitSet();
      for (int round = 0; round < 4; round++) {
        boolean settled = true;
        for (int j = 0; j < objective.weights(); j++) {
          free.set(j, free.get(j) || penalty.pins(j, weights.get(j), gradient.get(j)));
          system.ridges().set(j, free.get(j) ? 0 : -1);
          settled &= !free.get(j) || Math.abs(gradient.get(j)) <= noise.get(j / classes);
        }
        if (settled || (round > 0 && penalty.vanishes())) { // The latter promises only an estimate.
          return dropRemainder(free, weights, gradient);
        }
        system.prepare(duals);
        int steps = 20 + 4 * Math.min(free.cardinality(), 500);
        if (system.solve(gradient, new double[classes], 1e-14, steps, patience) < 0) {
          break;
        }
        dense.combine(1, duals, 1, system.slopeChanges(), duals, 0, objective.rows() * classes);
        balance(duals, duals);
        products.gradient(duals, gradient);
      }
      return Double.POSITIVE_INFINITY;
    }
  }

  /** For each column, 1e-12 of Cauchy and Schwarz's bound on its gradients. */
  private Doubles roundingLevels(Doubles duals, Workspace scratch) {
    double squares = 0;
    for (int i = 0; i < objective.rows(); i++) {
      double sent = duals.get((long) i * classes + label(i));
      squares += sent == 0 ? 0 : sent * sent / objective.rowWeights().get(i);
    }
    Doubles levels = scratch.doubles(objective.columns());
    new Products(objective.matrix(), 1, workers, scratch).squares(objective.rowWeights(), levels);
    for (int j = 0; j < objective.columns(); j++) {
      levels.set(j, 1e-12 * Math.sqrt(squares * levels.get(j)));
    }
    return levels;
  }

  private static double dropRemainder(BitSet free, Doubles weights, Doubles gradient) {
    double sum = 0;
    for (int j = free.nextSetBit(0); j >= 0; j = free.nextSetBit(j + 1)) {
      sum += Math.abs(gradient.get(j) * weights.get(j));
      gradient.set(j, 0);
    }
    return sum;
  }

  private int label(int row) {
    return (int) objective.labels().get(row);
  }
}
