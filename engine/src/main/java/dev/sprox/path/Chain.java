package dev.sprox.path;

import dev.sprox.Status;
import dev.sprox.parallel.Workers;
import dev.sprox.parallel.Workspace;
import dev.sprox.penalty.ElasticNet;
import dev.sprox.solver.Snapshot;
import java.time.Duration;
import java.util.Arrays;
import java.util.OptionalDouble;

/**
 * One thread's walk down a bundle's path. It takes no line search, and gives up when it is slow.
 */
final class Chain {
  static final String NAME = "coordinate-path";

  private static final int MOST_MODELS = 12;
  private static final int MOST_SWEEPS = 2000;
  private static final double MOST_EPOCHS = 150;

  /** The strong rule of Tibshirani and others has 1. Less is faster, as scans catch mistakes. */
  private static final double STRONG = 0.3;

  /** The share of the target that is left to the rows' part of the gap. */
  private static final double ROWS_SHARE = 0.1;

  private final Bundle bundle;
  private final double tolerance;
  private final Workers workers;
  private final Effort effort;
  private final RowModel model;
  private final Descent descent;
  private final Screen screen;
  private final LaneGaps gaps;
  private final ElasticNet[] nets;
  private double lastL1 = Double.NaN;
  private double earlierL1 = Double.NaN;
  private int sweeps;

  /** Learnt as it goes: the gap, in targets, that a sweep leaves for each unit of its violation. */
  private double gapPerViolation;

  Chain(Bundle bundle, double tolerance, long seed, Workers workers, Workspace workspace) {
    this.bundle = bundle;
    this.tolerance = tolerance;
    this.workers = workers;
    this.effort = new Effort(bundle.columns, workers);
    this.model = new RowModel(bundle, workers, workspace);
    this.descent = new Descent(bundle, model, effort, seed);
    this.screen = new Screen(bundle, effort, workspace);
    this.gaps = new LaneGaps(bundle, workers, workspace);
    this.nets = new ElasticNet[bundle.lanes];
  }

  /**
   * Records a certified answer for each lane, or returns false and is of no further use.
   *
   * @param next the point that it will be asked for next, or this one
   */
  boolean solve(int point, int next, OrderedResults ledger) {
    PathProblems family = bundle.family;
    Arrays.setAll(nets, lane -> (ElasticNet) family.at(bundle.firstMember + lane, point).penalty());
    double l1 = family.l1Ratio() * family.lambdas()[point];
    double nextL1 = family.l1Ratio() * family.lambdas()[next];
    double threshold = Math.max(0.9 * nextL1, nextL1 - STRONG * (l1 - nextL1));
    effort.restart();
    sweeps = 0;
    boolean first = Double.isNaN(lastL1);
    if (first) {
      gaps.addRows(model); // Only for the size of the objective.
    } else {
      descent.extrapolate(
          earlierL1 > lastL1 ? Math.min(2, (lastL1 - l1) / (earlierL1 - lastL1)) : 0, nets);
    }
    earlierL1 = lastL1;
    lastL1 = l1;
    for (int round = 0; round < MOST_MODELS; round++) {
      descent.linearise(first || !model.exact);
      if (!minimiseModel(threshold)) {
        break;
      }
      descent.buildMargins();
      gaps.addRows(model);
      if (gapInTargets() <= 1) {
        record(point, ledger);
        descent.coordinates.removeIf(
            at ->
                Coordinate.allZero(at.weights)
                    && Coordinate.allZero(at.earlierWeights)
                    && screen.watch(at.column, at.gradients, threshold));
        return true;
      }
    }
    return false;
  }

  /** Sweeps until the gap's part from all columns leaves some room for that of the rows. */
  private boolean minimiseModel(double threshold) {
    while (sweeps < MOST_SWEEPS && effort.epochs() < MOST_EPOCHS) {
      double negligible = negligible();
      double violation = descent.sweep(nets, negligible);
      sweeps++;
      if (!Double.isFinite(violation)) {
        return false;
      } else if (violation > negligible && violation * gapPerViolation > 1) {
        continue;
      }
      descent.differentiate(nets);
      gaps.ofColumns(descent.coordinates, nets);
      double gap = gapInTargets();
      if (violation > negligible && Double.isFinite(gap)) {
        double seen = 1.5 * Math.max(gap, 0.1) / violation;
        gapPerViolation = gapPerViolation == 0 ? seen : Math.sqrt(gapPerViolation * seen);
      }
      if (gap <= 1 - ROWS_SHARE) {
        screen.scan(model.slopes, model.settle(), threshold, descent.coordinates);
        gaps.ofColumns(descent.coordinates, nets);
        if (gapInTargets() <= 1 - ROWS_SHARE) {
          return true;
        }
      }
    }
    return false;
  }

  /** A violation v adds at most 2v·penalty + v²·objective to the gap. */
  private double negligible() {
    double least = Math.sqrt(tolerance) / 10;
    for (int lane = 0; lane < bundle.lanes; lane++) {
      if (gaps.penalties[lane] > 0) {
        least = Math.min(least, 0.3 * target(lane) / gaps.penalties[lane]);
      }
    }
    return least;
  }

  private double target(int lane) {
    return tolerance * Math.abs(gaps.objectives[lane]);
  }

  /** The worst lane's; NaN if anything has overflowed. */
  private double gapInTargets() {
    double worst = 0;
    for (int lane = 0; lane < bundle.lanes; lane++) {
      worst = Math.max(worst, gaps.gaps[lane] / target(lane));
    }
    return worst;
  }

  private void record(int point, OrderedResults ledger) {
    for (int lane = 0; lane < bundle.lanes; lane++) {
      ledger.put(bundle.firstMember + lane, point, answer(lane));
    }
  }

  private Solved answer(int lane) {
    int[] indices = new int[descent.coordinates.size()];
    double[] values = new double[indices.length];
    int count = 0;
    for (Coordinate at : descent.coordinates) {
      indices[count] = at.column;
      values[count] = at.weights[lane];
      count += values[count] == 0 ? 0 : 1;
    }
    Duration elapsed = Duration.ofNanos(workers.elapsedNanos());
    OptionalDouble gap = OptionalDouble.of(gaps.gaps[lane]);
    return new Solved(
        Arrays.copyOf(indices, count),
        Arrays.copyOf(values, count),
        new double[] {model.intercepts[lane]},
        Status.CONVERGED,
        new Snapshot(NAME, effort.epochs(), gaps.objectives[lane], gap, elapsed),
        gaps.heldOutLoss(model, lane));
  }
}
