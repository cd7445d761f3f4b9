package dev.sprox.solver.approx;

import dev.sprox.kernels.memory.Doubles;
import dev.sprox.kernels.memory.Ints;
import dev.sprox.parallel.Workers;
import dev.sprox.solver.Run;

/**
 * The blocks that are stepped until the next restart. A block is left out if its prox holds it at
 * rest with room to spare: a zero under l1, a weight on its bound, a row far from the margin.
 */
final class ActiveCoordinates {
  /** A block at rest must stay so when its gradient changes by this share, either way. */
  private static final double ROOM = 0.1;

  /** The step of a block that no term depends on. It lands on the minimum of the block's ψ. */
  private static final double BOUNDLESS = 1e100;

  private final Workers workers;
  private final Side side;
  private final Blocks blocks;
  private final StepSizes sizes;
  private final boolean selective;
  private final Doubles trial;
  private final Doubles gradient;
  private final Ints members;
  private int size;
  private long entries;
  private double meanOverlap;

  ActiveCoordinates(Run run, Side side, StepSizes sizes, Doubles trial, boolean selective) {
    this.workers = run.workers();
    this.side = side;
    this.blocks = side.blocks();
    this.sizes = sizes;
    this.selective = selective;
    this.trial = trial;
    this.gradient = run.workspace().doubles(blocks.coordinates());
    this.members = run.workspace().ints(blocks.count());
  }

  /** Solves the blocks that no term depends on, once and for all. */
  void solveEmptyBlocks(Doubles x) {
    workers.forRange(
        blocks.count(),
        (_, from, to) -> {
          for (int block = from; block < to; block++) {
            if (sizes.alone(block) == 0) {
              side.prox(block, x, BOUNDLESS);
            }
          }
        });
  }

  /**
   * Chooses the blocks at the point last certified.
   *
   * @return Σ v·‖move‖² over a plain step of each block, which is zero just at the optimum
   */
  double choose(Doubles x) {
    side.gradient(gradient);
    double gradientMapping = workers.sum(blocks.count(), (_, from, to) -> mark(x, from, to));
    size = 0;
    entries = 0;
    double overlaps = 0;
    for (int block = 0; block < blocks.count(); block++) {
      if (members.get(block) != 0) {
        members.set(size++, block);
        overlaps += sizes.overlap(block) / sizes.alone(block);
        for (int place = blocks.first(block); place < blocks.first(block + 1); place++) {
          entries += blocks.length(blocks.member(place));
        }
      }
    }
    meanOverlap = overlaps / Math.max(1, size);
    return gradientMapping;
  }

  private double mark(Doubles x, int from, int to) {
    double gradientMapping = 0;
    for (int block = from; block < to; block++) {
      double curvature = side.curvature() * sizes.alone(block);
      boolean wanted = false;
      if (curvature > 0) {
        double move = squaredMove(block, x, 1, 1 / curvature);
        gradientMapping += curvature * move;
        wanted =
            !selective
                || move != 0
                || squaredMove(block, x, 1 + ROOM, 1 / curvature) != 0
                || squaredMove(block, x, 1 - ROOM, 1 / curvature) != 0;
      }
      members.set(block, wanted ? 1 : 0);
    }
    return gradientMapping;
  }

  private double squaredMove(int block, Doubles x, double factor, double step) {
    int first = blocks.first(block);
    int end = blocks.first(block + 1);
    for (int place = first; place < end; place++) {
      int i = blocks.member(place);
      trial.set(i, x.get(i) - step * factor * gradient.get(i));
    }
    side.prox(block, trial, step);
    double sum = 0;
    for (int place = first; place < end; place++) {
      int i = blocks.member(place);
      double move = trial.get(i) - x.get(i);
      sum += move * move;
    }
    return sum;
  }

  int capacity() {
    return blocks.count();
  }

  int size() {
    return size;
  }

  /** The blocks are in ascending order. */
  int block(int index) {
    return members.get(index);
  }

  long entries() {
    return entries;
  }

  /** The mean of ω − 1 over the terms that a typical member touches. */
  double meanOverlap() {
    return meanOverlap;
  }
}
