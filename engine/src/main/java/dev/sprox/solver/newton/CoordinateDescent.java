package dev.sprox.solver.newton;

import dev.sprox.kernels.memory.Doubles;
import dev.sprox.kernels.memory.Ints;
import dev.sprox.parallel.Compaction;
import dev.sprox.parallel.Workers;
import dev.sprox.parallel.Workspace;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Minimises a subproblem by block coordinate descent, with Anderson extrapolation. Between full
 * sweeps it skips the blocks at zero. Where H is formed, an exact solve on the support follows once
 * the sweeps have cost as much as it does.
 */
final class CoordinateDescent {
  /** What a coordinate's step costs beside its products, in sparse entries. */
  private static final int STEP_WORK = 15;

  private static final int MOST_SWEEPS = 1000;
  private static final int CHECKPOINT_WORK = 1 << 19;

  private final Subproblem problem;
  private final CoordinateProducts products;
  private final Doubles diagonal;
  private final Workers workers;
  private final SweepOrder order;
  private final BlockStep step;
  private final Anderson anderson;
  private final Doubles bounds;
  private final Doubles workOfBlock;
  private Ints listed;
  private Ints spare;
  private final Doubles workBefore;

  /** What each block's last step yielded. */
  private final Doubles gains;

  private final double[] progress;
  private int count;
  private int mostWorkers;

  CoordinateDescent(
      Subproblem problem,
      CoordinateProducts products,
      Doubles diagonal,
      SweepOrder order,
      Workers workers,
      Workspace memory) {
    this.order = order;
    WorkingSet set = problem.set;
    this.problem = problem;
    this.products = products;
    this.diagonal = diagonal;
    this.workers = workers;
    this.bounds = memory.doubles(set.blocks > set.singles ? set.blocks : 0);
    this.step =
        new BlockStep(
            problem,
            products,
            diagonal,
            memory.doubles(set.blocks > set.singles ? set.size : 0),
            bounds);
    this.anderson = new Anderson(problem, products, workers, memory);
    this.listed = memory.ints(set.blocks);
    this.spare = memory.ints(set.blocks);
    this.workOfBlock = memory.doubles(set.blocks);
    this.workBefore = memory.doubles(set.blocks + 1L);
    this.gains = memory.doubles(set.blocks);
    this.progress = new double[workers.size()];
    this.mostWorkers = workers.size();
  }

  /** Starts from the subproblem's values. Returns the work. */
  double minimise(Hessian.Accuracy accuracy, @Nullable SupportSolve exact) {
    double first = problem.residual;
    begin();
    double work = 0;
    double sinceExact = 0;
    double value = value();
    double recorded = 1;
    boolean full = true;
    problem.sweeps = 0;
    problem.solvedExactly = false;
    problem.reduction = 0;
    while (first > 0 && problem.sweeps++ < MOST_SWEEPS) {
      list(full);
      int sharing = sharing();
      double gain = sweep(sharing);
      problem.reduction = Math.sqrt(gain / first);
      sinceExact += 2 * workBefore.get(count);
      work += 2 * workBefore.get(count) + (exact == null ? revisit(gain, sharing) : 0);
      if (sharing > 1) {
        double before = value;
        value = value();
        mostWorkers = value > before + 1e-4 * Math.abs(before) ? sharing / 2 : mostWorkers;
      }
      boolean met = accuracy.met(problem.reduction, work) || Double.isNaN(problem.reduction);
      if (met && full) {
        break;
      }
      full = met || exact != null;
      if (exact != null && sinceExact >= exact.work()) {
        anderson.restart();
        double before = value();
        work += exact.solve(step);
        keepIfLower(before, 8);
        problem.solvedExactly = true;
        sinceExact = 0;
      } else if (anderson.record()) {
        value = value();
        if (!order.shuffled()) {
          anderson.extrapolate(diagonal, step);
        }
        value = keepIfLower(value, 0);
        if (exact == null) {
          order.observe(problem.reduction / recorded);
        }
        recorded = problem.reduction;
        full |= problem.sweeps % (2 * Anderson.DEPTH) == Anderson.DEPTH;
      }
    }
    return work;
  }

  /**
   * Sweeps again the blocks that yielded more for their work than the sweep as a whole did, for as
   * long as any do. On text those are rare words, which are cheap and overlap most. Returns the
   * work.
   */
  private double revisit(double gain, int sharing) {
    double least = gain / workBefore.get(count);
    // Short sweeps keep fewer workers busy, so they get less of the time where there are many.
    double most = workBefore.get(count) / 2 / Math.sqrt(sharing);
    double work = 0;
    double time = 0;
    while (true) {
      Ints before = listed;
      relist(
          count,
          k ->
              gains.get(before.get(k)) > least * workOfBlock.get(before.get(k))
                  ? before.get(k)
                  : -1);
      addUpWork();
      int parts = sharing();
      time += workBefore.get(count) / parts;
      if (count == 0 || time > most) {
        return 2 * work;
      }
      work += workBefore.get(count);
      sweep(parts);
    }
  }

  /** How many workers share a sweep of the listed blocks. */
  private int sharing() {
    return Math.min(mostWorkers, products.workers(workBefore.get(count)));
  }

  /** Sets up H·δ. */
  private void begin() {
    products.reset(Math.sqrt(problem.residual));
    for (int i = 0; i < problem.set.size; i++) {
      double guess = problem.values.get(i);
      problem.values.set(i, problem.origin.get(i));
      step.moveTo(0, i, guess);
    }
    anderson.restart();
    workers.forEach(problem.set.blocks, this::measure);
  }

  private void measure(int block) {
    double work = 0;
    for (int i = problem.set.start(block); i < problem.set.start(block + 1); i++) {
      work += STEP_WORK + products.work(i);
    }
    workOfBlock.set(block, work);
  }

  /** Backtracks toward the last recorded iterate, whose value is given. Returns the value. */
  private double keepIfLower(double before, int halvings) {
    double value = value();
    for (int halving = 0; !(value <= before) && halving <= halvings; halving++) {
      anderson.retreat(halving < halvings && Double.isFinite(value) ? 0.5 : 0);
      value = value();
    }
    anderson.restart();
    return value;
  }

  private double value() {
    double sum = products.curvature(problem) / 2 + problem.penaltyChange(problem.values);
    return sum
        + workers.sum(
            problem.set.size,
            (_, from, to) -> {
              double linear = 0;
              for (int i = from; i < to; i++) {
                linear += problem.gradient.get(i) * (problem.values.get(i) - problem.origin.get(i));
              }
              return linear;
            });
  }

  private void list(boolean full) {
    relist(problem.set.blocks, block -> full || isActive(block) ? block : -1);
    order.arrange(listed, spare, count, workers);
    addUpWork();
  }

  private boolean isActive(int block) {
    return block < problem.set.singles
        ? !problem.rests(block, problem.values.get(block))
        : problem.norm(block, problem.values) > 0;
  }

  /** Lists the blocks of a sequence that are not negative. It may read the old list. */
  private void relist(int length, IntUnaryOperator block) {
    Ints next = spare;
    count = Compaction.list(length, block, next, workers);
    spare = listed;
    listed = next;
  }

  private void addUpWork() {
    double work = 0;
    for (int k = 0; k < count; k++) {
      work += workOfBlock.get(listed.get(k));
      workBefore.set(k + 1L, work);
    }
  }

  /**
   * Workers take the blocks in rounds, each on its own copy of the state, and merge after each. Few
   * columns of one round are alike, so little is lost to their overlap.
   */
  private double sweep(int sharing) {
    double total = workBefore.get(count);
    int rounds =
        (int) Math.ceil(total / sharing / (sharing > 1 ? products.mergeWork() : CHECKPOINT_WORK));
    workers.runOn(
        sharing,
        worker -> {
          int slot = sharing == 1 ? 0 : CoordinateProducts.slotOf(worker);
          double sum = 0;
          if (sharing > 1) {
            products.copy(0, slot);
          }
          for (int round = 0; round < rounds; round++) {
            workers.checkpoint();
            double part = (double) worker * rounds + round;
            sum +=
                steps(
                    slot,
                    position(total * part / sharing / rounds),
                    position(total * (part + 1) / sharing / rounds));
            if (sharing > 1) {
              try (var _ = workers.merge(worker, 0)) {
                workers.barrier(worker, sharing);
                products.merge(worker, sharing);
                workers.barrier(worker, sharing);
              }
            }
          }
          progress[worker] = sum;
        });
    return Arrays.stream(progress, 0, sharing).sum();
  }

  private double steps(int slot, int from, int to) {
    double sum = 0;
    for (int k = from; k < to; k++) {
      int block = listed.get(k);
      gains.set(block, step.step(slot, block));
      sum += gains.get(block);
    }
    return sum;
  }

  /** The first listed block with this much work before it. */
  private int position(double work) {
    int low = 0;
    for (int high = count; low < high; ) {
      int middle = (low + high) >>> 1;
      if (workBefore.get(middle) < work) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
