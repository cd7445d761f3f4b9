package dev.sprox.solver.newton;

import dev.sprox.kernels.memory.Doubles;
import dev.sprox.objective.Objective;
import dev.sprox.parallel.Workers;
import dev.sprox.parallel.Workspace;
import dev.sprox.penalty.ElasticNet;
import dev.sprox.penalty.GroupPenalty;
import dev.sprox.penalty.Penalty;

/**
 * Minimise g·δ + δᵀHδ/2 + penalty(origin + δ) over a working set. This holds the vectors and the
 * penalty's part; a {@link Hessian} holds H.
 */
final class Subproblem {
  final WorkingSet set;
  final Doubles origin;

  /** origin + δ. */
  final Doubles values;

  /** g, of the centred columns. */
  final Doubles gradient;

  /** The factor by which the last minimisation cut its residual, and its work in sweeps. */
  double reduction;

  double sweeps;
  boolean solvedExactly;

  /** What a sweep from the origin would yield if H were diagonal: Σ Hᵢᵢ·δᵢ². */
  double residual;

  private final Workers workers;
  private final Doubles between;
  private Penalty penalty;
  private ElasticNet net;

  Subproblem(WorkingSet set, Objective objective, Workers workers, Workspace memory) {
    this.workers = workers;
    this.set = set;
    this.origin = memory.doubles(set.size);
    this.values = memory.doubles(set.size);
    this.gradient = memory.doubles(set.size);
    this.between = memory.doubles(set.size);
    this.penalty = objective.penalty();
    this.net = objective.net();
  }

  /** Takes the same penalty at other strengths. */
  void retarget(Objective objective) {
    penalty = objective.penalty();
    net = objective.net();
  }

  ElasticNet net() {
    return net;
  }

  double l1(int i) {
    return i < set.intercepts ? 0 : net.l1().get(set.weight(i));
  }

  double l2(int i) {
    return i < set.intercepts ? 0 : net.l2().get(set.weight(i));
  }

  double ridgeSlope(int i, double value) {
    return i < set.intercepts ? 0 : net.ridgeSlope(set.weight(i), value);
  }

  double clamp(int i, double value) {
    return i < set.intercepts || !net.bounded() ? value : net.clamp(set.weight(i), value);
  }

  /** The strength of a block's norm. */
  double radius(int block) {
    GroupPenalty groups = penalty.groups();
    return groups == null || block < set.singles ? 0 : groups.strength().get(set.group(block));
  }

  /** The value x that maximises linear·x − curvature·x²/2 − its own penalty. It may be infinite. */
  double maximiser(int i, double linear, double curvature) {
    return i < set.intercepts
        ? linear / curvature
        : net.maximiser(set.weight(i), linear, curvature);
  }

  double norm(int block, Doubles point) {
    double squares = 0;
    for (int i = set.start(block); i < set.start(block + 1); i++) {
      squares += point.get(i) * point.get(i);
    }
    return Math.sqrt(squares);
  }

  /** Whether a value is on a kink or a bound, where the penalty has no derivative. */
  boolean rests(int i, double value) {
    return (value == 0 && l1(i) > 0)
        || (net.bounded()
            && (value == clamp(i, Double.NEGATIVE_INFINITY)
                || value == clamp(i, Double.POSITIVE_INFINITY)));
  }

  /** The first kink or bound on the way from one value to another, or else the other. */
  double firstKink(int i, double from, double to) {
    return clamp(i, (from == 0 || from < 0 != to < 0) && l1(i) > 0 ? 0 : to);
  }

  /** Puts the values at the origin, and measures the residual there. */
  void begin(Doubles diagonal) {
    values.copyFrom(origin, 0, set.size);
    residual = workers.sumEach(set.blocks, block -> squaredStep(block, diagonal));
  }

  /** origin + step·δ, until the next call. */
  Doubles at(double step) {
    for (int i = 0; i < set.size; i++) {
      between.set(i, clamp(i, origin.get(i) + step * (values.get(i) - origin.get(i))));
    }
    return between;
  }

  /** Whether a step may go past the values, since none of them has just come to rest. */
  boolean extensible() {
    for (int i = set.intercepts; i < set.size; i++) {
      if (values.get(i) != origin.get(i) && (values.get(i) == 0 || net.bounded())) {
        return false;
      }
    }
    return true;
  }

  /** The penalty at the origin. */
  double penalty() {
    double sum = 0;
    for (int i = set.intercepts; i < set.size; i++) {
      sum += net.value(set.weight(i), origin.get(i));
    }
    for (int block = set.singles; block < set.blocks; block++) {
      sum += radius(block) * norm(block, origin);
    }
    return sum;
  }

  /** penalty(point) − penalty(origin), term by term so that a small change keeps its digits. */
  double penaltyChange(Doubles point) {
    double sum =
        workers.sum(
            set.size, (_, from, to) -> netChange(point, Math.max(from, set.intercepts), to));
    for (int block = set.singles; block < set.blocks; block++) {
      sum += radius(block) * (norm(block, point) - norm(block, origin));
    }
    return sum;
  }

  private double netChange(Doubles point, int first, int end) {
    double sum = 0;
    for (int i = first; i < end; i++) {
      double from = origin.get(i);
      double to = point.get(i);
      if (from != to) {
        sum +=
            l1(i) * (Math.abs(to) - Math.abs(from)) + (to - from) * ridgeSlope(i, (to + from) / 2);
      }
    }
    return sum;
  }

  /**
   * An estimate of the duality gap at the origin, as if no other weights existed. A KKT violation v
   * costs v²/2 over the l2, or over the curvature of a free weight. Under l1 alone the dual point
   * shrinks by the largest v/l1, which costs that share of the penalty and its square of the loss.
   */
  Gap estimateGap(Doubles diagonal, double loss) {
    double sum = 0;
    double shrinkage = 0;
    double norms = 0;
    for (int block = 0; block < set.blocks; block++) {
      int first = set.start(block);
      double radius = radius(block);
      double norm = radius > 0 ? norm(block, origin) : Math.abs(origin.get(first));
      double violation = blockViolation(block);
      double threshold = radius + l1(first);
      double curvature = l2(first) > 0 ? l2(first) : threshold > 0 ? 0 : diagonal.get(first);
      if (curvature > 0) {
        sum += violation * violation / (2 * curvature);
      } else if (threshold > 0) {
        shrinkage = Math.max(shrinkage, violation / threshold);
        norms += threshold * norm;
      }
    }
    double shrunk = shrinkage * (norms + shrinkage * loss);
    return new Gap(sum + shrunk, shrunk > sum);
  }

  /** An estimate, and whether it goes with the violations rather than with their squares. */
  record Gap(double value, boolean linear) {}

  /** About Σ Hᵢᵢ·δᵢ² for a step on this block alone. */
  private double squaredStep(int block, Doubles diagonal) {
    double curvature = 0;
    for (int i = set.start(block); i < set.start(block + 1); i++) {
      curvature = Math.max(curvature, diagonal.get(i) + l2(i));
    }
    double violation = blockViolation(block);
    return curvature > 0 ? violation * violation / curvature : 0;
  }

  /** The distance from the block's gradient to those that would hold it at the origin. */
  private double blockViolation(int block) {
    if (block < set.singles) {
      return Math.abs(violation(block, 0));
    }
    double norm = norm(block, origin);
    double squares = 0;
    for (int i = set.start(block); i < set.start(block + 1); i++) {
      double violation = violation(i, norm > 0 ? radius(block) / norm : 0);
      squares += violation * violation;
    }
    return Math.max(0, Math.sqrt(squares) - (norm > 0 ? 0 : radius(block)));
  }

  private double violation(int i, double ridge) {
    double value = origin.get(i);
    double slope = gradient.get(i) + ridgeSlope(i, value) + ridge * value;
    double excess =
        value == 0 ? ElasticNet.softThreshold(slope, l1(i)) : slope + Math.copySign(l1(i), value);
    return net.bounded() && value == clamp(i, -excess * Double.POSITIVE_INFINITY) ? 0 : excess;
  }
}
