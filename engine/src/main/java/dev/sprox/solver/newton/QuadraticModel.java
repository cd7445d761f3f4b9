package dev.sprox.solver.newton;

import dev.sprox.kernels.Doubles;
import dev.sprox.linalg.ColumnSubset;
import dev.sprox.parallel.Workers;
import dev.sprox.parallel.Workspace;
import dev.sprox.penalty.ElasticNet;

/**
 * Minimises a quadratic plus l1 within bounds. Each round fixes the signs, which makes the problem
 * smooth, solves for the free weights, and searches along that step clamped to the signs' orthant.
 */
final class QuadraticModel {
  private static final int SWEEPS = 8;

  private final ColumnSubset set;
  private final ElasticNet net;
  private final Hessian hessian;
  private final Doubles diagonal;
  private final Workers workers;
  private final int columns;
  private final Doubles point;
  private final Doubles gradient;
  private final Doubles slope;
  private final Doubles inverseDiagonal;
  private final Doubles step;
  private final Doubles move;
  private final Doubles product;

  /** Moves {@code point} toward the minimum, and keeps the smooth part's {@code gradient} there. */
  QuadraticModel(
      ColumnSubset set,
      ElasticNet net,
      Hessian hessian,
      Doubles diagonal,
      Doubles point,
      Doubles gradient,
      Workers workers,
      Workspace memory) {
    this.set = set;
    this.net = net;
    this.hessian = hessian;
    this.diagonal = diagonal;
    this.point = point;
    this.gradient = gradient;
    this.workers = workers;
    this.columns = set.columns();
    this.slope = memory.doubles(columns);
    this.inverseDiagonal = memory.doubles(columns);
    this.step = memory.doubles(columns);
    this.move = memory.doubles(columns);
    this.product = memory.doubles(columns);
  }

  /**
   * Shrinks the squared norm of the least subgradient by {@code reduction}, if the budget allows.
   */
  void minimise(double reduction, int rounds, double budget) {
    boolean kinked = net.l1().common() > 0 || net.bounded();
    double size = findFace(true);
    double goal = reduction * size;
    for (int round = 0; round < rounds && size > goal && hessian.work() <= budget; round++) {
      if (kinked && hessian instanceof GramHessian gram) {
        descendByCoordinates(gram);
        findFace(false);
      }
      hessian.solve(inverseDiagonal, slope, kinked ? Math.max(goal, 0.03 * size) : goal, step);
      if (!search()) {
        return;
      }
      size = findFace(true);
    }
  }

  /** Lets resting weights in one at a time, so that each enters with the sign that it keeps. */
  private void descendByCoordinates(GramHessian gram) {
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
      workers.checkpoint();
      for (int j = 0; j < columns; j++) {
        double bend = diagonal.get(j);
        if (bend > 0) {
          int source = set.source(j);
          double pushed = point.get(j) - gradient.get(j) / bend;
          double next =
              net.clamp(source, ElasticNet.softThreshold(pushed, net.l1().get(source) / bend));
          if (next != point.get(j)) {
            gram.addColumn(j, next - point.get(j), gradient);
            point.set(j, next);
          }
        }
      }
    }
  }

  /**
   * Sets the least subgradient, and frees the weights off a kink, and perhaps those leaving one.
   */
  private double findFace(boolean admits) {
    return workers.sum(
        columns,
        (_, from, to) -> {
          double size = 0;
          for (int j = from; j < to; j++) {
            double least = leastSubgradient(net, set.source(j), point.get(j), gradient.get(j));
            boolean free = diagonal.get(j) > 0 && ((admits && least != 0) || !resting(j));
            slope.set(j, least);
            inverseDiagonal.set(j, free ? 1 / diagonal.get(j) : 0);
            size += least * least * inverseDiagonal.get(j);
          }
          return size;
        });
  }

  /** Of l1·|w| within the bounds, plus a smooth part with this gradient. */
  static double leastSubgradient(ElasticNet net, int column, double weight, double gradient) {
    double l1 = net.l1().get(column);
    double up = gradient + (weight >= 0 ? l1 : -l1);
    double down = gradient + (weight > 0 ? l1 : -l1);
    return up < 0 && weight < net.upper().get(column)
        ? up
        : down > 0 && weight > net.lower().get(column) ? down : 0;
  }

  private boolean resting(int j) {
    int source = set.source(j);
    double weight = point.get(j);
    return (weight == 0 && net.l1().get(source) > 0)
        || weight == net.lower().get(source)
        || weight == net.upper().get(source);
  }

  /** Where weight j would be after this much of the step, held to its orthant and bounds. */
  private double reach(int j, double length) {
    int source = set.source(j);
    double weight = point.get(j);
    double next = weight + length * step.get(j);
    double side = weight != 0 ? weight : -slope.get(j);
    boolean crosses = side > 0 ? next <= 1e-14 * weight : next >= 1e-14 * weight;
    return net.clamp(source, crosses && net.l1().get(source) > 0 ? 0 : next);
  }

  /** Halves the step until the model falls, but tries the first kink on the way: it always does. */
  private boolean search() {
    double kink = 1 / Math.max(1, workers.max(columns, (_, from, to) -> inverseKink(from, to)));
    double length = 1;
    for (int trial = 0; trial < 30; trial++) {
      double tried = length;
      double linear = workers.sum(columns, (_, from, to) -> propose(tried, from, to));
      hessian.times(move, product);
      double quadratic = workers.sums(columns, 1, this::addQuadratic)[0];
      if (linear + quadratic / 2 < 0) {
        workers.forRange(columns, (_, from, to) -> accept(tried, from, to));
        return true;
      }
      length = length > kink && (length / 3 < kink || trial >= 5) ? kink : length / 3;
    }
    return false;
  }

  private double inverseKink(int from, int to) {
    double largest = 0;
    for (int j = from; j < to; j++) {
      double room = reach(j, 1) - point.get(j);
      largest = room != 0 ? Math.max(largest, step.get(j) / room) : largest;
    }
    return largest;
  }

  private double propose(double length, int from, int to) {
    double linear = 0;
    for (int j = from; j < to; j++) {
      move.set(j, step.get(j) == 0 ? 0 : reach(j, length) - point.get(j));
      linear += slope.get(j) * move.get(j);
    }
    return linear;
  }

  private void addQuadratic(int from, int to, double[] sum) {
    for (int j = from; j < to; j++) {
      sum[0] += move.get(j) * product.get(j);
    }
  }

  private void accept(double length, int from, int to) {
    for (int j = from; j < to; j++) {
      point.set(j, step.get(j) == 0 ? point.get(j) : reach(j, length));
      gradient.add(j, product.get(j));
    }
  }
}
