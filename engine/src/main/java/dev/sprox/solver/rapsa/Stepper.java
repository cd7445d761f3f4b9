package dev.sprox.solver.rapsa;

import dev.sprox.kernels.arithmetic.DenseKernels;
import dev.sprox.kernels.layout.Matrix;
import dev.sprox.kernels.memory.Doubles;
import dev.sprox.linalg.Products;
import dev.sprox.linalg.RowOrder;
import dev.sprox.objective.Objective;
import dev.sprox.parallel.Workers;
import dev.sprox.parallel.Workspace;
import dev.sprox.penalty.ColumnPenalty;
import dev.sprox.penalty.GroupPenalty;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * RAPSA's iterate and its steps. In a step each processor draws a different block and its own
 * minibatch; all read, and then all write. Draws depend on the seed and the step alone, and workers
 * only share out the processors, so the number of workers changes no bit of the result.
 */
public final class Stepper {
  private static final int SLOT = 16; // Doubles between two blocks' clocks.

  private final Tuning tuning;
  private final Workspace workspace;
  private final long seed;
  private final Partition partition;
  private final Scaling scaling = new Scaling();
  private final Processor[] processors;
  private final Doubles clocks;
  private Workspace columnMemory;
  private Weights weights;
  private double intercept;
  private double interceptSum;
  private double firstStep;
  private long rowsRead;
  private @Nullable Anchor anchor;
  private double interceptDrift;
  private double growth = 1;

  /** Zero weights, in blocks that suit these first rows. */
  public Stepper(Objective first, Tuning tuning, long seed, Workspace workspace) {
    this.tuning = tuning;
    this.workspace = workspace;
    this.seed = seed;
    this.partition = new Partition(first, tuning.blocks());
    this.clocks = workspace.doubles((long) SLOT * tuning.blocks());
    this.columnMemory = workspace.child();
    this.weights = new Weights(first.columns(), columnMemory);
    this.firstStep = tuning.step();
    this.processors = new Processor[tuning.processors()];
    Doubles shared = workspace.doubles(tuning.batch());
    for (int k = 0; k < processors.length; k++) {
      processors[k] =
          new Processor(
              k == 0 || tuning.tuned() ? shared : workspace.doubles(tuning.batch()), workspace);
    }
  }

  /** Makes room for at least so many columns. */
  public void widen(int columns) {
    if (columns > weights.capacity()) {
      Workspace memory = workspace.child();
      Weights wider =
          new Weights(Math.max(columns, weights.capacity() + weights.capacity() / 4), memory);
      wider.copyFrom(weights);
      columnMemory.close();
      columnMemory = memory;
      weights = wider;
    }
  }

  /** Fits the default step to these rows and all before them. See {@link Scaling} on streams. */
  public void observe(Objective objective, boolean stream, Workers workers) {
    if (tuning.step() == 0) {
      Doubles squares = tuning.tuned() ? workspace.doubles(objective.columns()) : null;
      if (squares != null) {
        new Products(objective.matrix(), 1, workers.single(), workspace)
            .squares(objective.rowWeights(), squares);
      }
      scaling.observe(objective, stream, squares, weights.scales(), workers);
      firstStep = scaling.step(objective.scalarLoss(), tuning.batch());
    }
  }

  /** The iterate's weights, to start from or to read. Some may still owe their penalty. */
  public Doubles values() {
    return weights.values();
  }

  public double intercept() {
    return intercept;
  }

  /** Sets the intercept, and the rows that each processor has read, which set the time. */
  public void resume(double newIntercept, long rows) {
    intercept = newIntercept;
    rowsRead = rows;
  }

  /** From now on the steps are on the slopes less the anchor's, and this many times as long. */
  void anchor(Anchor start, double newIntercept, double slopeTotal, double stepGrowth) {
    anchor = start;
    weights = weights.withDrifts(start.gradient());
    intercept = newIntercept;
    interceptDrift = slopeTotal;
    growth = stepGrowth;
  }

  /**
   * Has each processor read {@code count} rows, in passes that each has shuffled in its own way.
   *
   * @param position the rows of this objective that each has read already
   */
  public void advance(Objective objective, long position, long count, Workers workers) {
    long origin = rowsRead - position;
    long start = rowsRead;
    workers.run(
        worker -> {
          SplittableRandom random = new SplittableRandom(key(start, -1));
          int[] order = IntStream.range(0, tuning.blocks()).toArray();
          int from = (int) ((long) processors.length * worker / workers.size());
          int to = (int) ((long) processors.length * (worker + 1) / workers.size());
          for (long done = 0; done < count; done += tuning.batch()) {
            int size = (int) Math.min(tuning.batch(), count - done);
            shuffle(order, random);
            for (int k = from; k < to; k++) {
              read(objective, k, order[k], origin, position + done, size, workers);
            }
            meet(worker, workers);
            double step =
                growth * firstStep * tuning.share((start + done) / (double) tuning.batch());
            for (int k = from; k < to; k++) {
              write(objective, processors[k], order[k], size, step / tuning.batch());
            }
            meet(worker, workers);
          }
        });
    rowsRead += count;
  }

  private void shuffle(int[] order, SplittableRandom random) {
    for (int k = 0; k < processors.length && processors.length < order.length; k++) {
      int other = random.nextInt(k, order.length);
      int block = order[other];
      order[other] = order[k];
      order[k] = block;
    }
  }

  private long key(long time, int processor) {
    return new SplittableRandom(seed + 0x2545F4914F6CDD1DL * time).nextLong()
        ^ new SplittableRandom(processor).nextLong();
  }

  private void read(
      Objective objective,
      int processor,
      int block,
      long origin,
      long position,
      int size,
      Workers workers) {
    int rows = objective.rows();
    RowOrder rowOrder = new RowOrder(rows, 1, false);
    int place = (int) (position % rows);
    int owner = tuning.tuned() ? 0 : processor;
    long key = key(origin + position - place, owner);
    for (int slot = 0; slot < size; slot++, place++) {
      if (slot % 256 == 0) {
        workers.checkpoint();
      }
      if (place == rows) {
        place = 0;
        key = key(origin + position + slot, owner);
      }
      int row = rowOrder.firstRow(key, place);
      if (!tuning.tuned() || (long) slot * processors.length / size == processor) {
        processors[processor].read(objective, slot, row, weights.values(), intercept, anchor);
      }
      processors[processor].locate(objective.matrix(), slot, row, partition, block);
    }
  }

  private void write(
      Objective objective, Processor processor, int block, int size, double rowStep) {
    Matrix matrix = objective.matrix();
    double slopes = processor.descend(matrix, size, rowStep, weights);
    clocks.add((long) SLOT * block, size * rowStep);
    if (block == tuning.blocks() - 1 && objective.intercept()) {
      intercept -= rowStep * (slopes + size * interceptDrift);
      interceptSum += size * rowStep * intercept;
    }
    boolean sparse = size * (double) matrix.nonzeros() < (double) matrix.rows() * matrix.columns();
    if (sparse && objective.penalty().groups() == null) {
      ColumnPenalty penalty = objective.columnPenalty();
      processor.settle(matrix, size, penalty, weights, clock(block));
    } else {
      settle(objective, block);
    }
  }

  /** Has every weight of a block pay its penalty. */
  private void settle(Objective objective, int block) {
    int end = partition.start(block + 1, objective.columns());
    for (int j = partition.start(block, objective.columns()); j < end; j++) {
      GroupPenalty groups = objective.penalty().groups();
      if (groups != null) {
        if (weights.stamps().get(j) < clock(block)) {
          weights.settleGroup(groups, groups.groupOf().get(j), clock(block));
        }
      } else {
        weights.settle(objective.columnPenalty(), j, clock(block));
      }
    }
  }

  private double clock(int block) {
    return clocks.get((long) SLOT * block);
  }

  /** The weights with their penalty paid. It leaves the iterate as it is. */
  public double[] settledWeights(ColumnPenalty penalty, int columns) {
    double[] settled = new double[columns];
    for (int block = 0; block < tuning.blocks(); block++) {
      for (int j = partition.start(block, columns); j < partition.start(block + 1, columns); j++) {
        Processor.requireModest("a weight", weights.values().get(j));
        settled[j] = weights.settled(penalty, j, clock(block));
      }
    }
    Processor.requireModest("the intercept", intercept);

    return settled;
  }

  /** Swaps the two classes. */
  public void negate() {
    Doubles values = weights.values();
    DenseKernels.combine(-1, values, 0, values, values, 0, weights.capacity());
    intercept = -intercept;
  }

  /**
   * Settles every weight, and writes the iterates' average since the last call. Returns the
   * intercept's. The clocks start again from zero.
   */
  double takeAverage(Objective objective, Doubles out, Workers workers) {
    double last = clock(tuning.blocks() - 1);
    double average = last > 0 ? interceptSum / last : intercept;
    interceptSum = 0;
    int columns = objective.columns();
    for (int block = 0; block < tuning.blocks(); block++) {
      workers.checkpoint();
      settle(objective, block);
      double time = clock(block);
      for (int j = partition.start(block, columns); j < partition.start(block + 1, columns); j++) {
        out.set(j, time > 0 ? weights.sums().get(j) / time : weights.values().get(j));
      }
    }
    clocks.clear(0, clocks.length());
    weights.sums().clear(0, columns);
    weights.stamps().clear(0, columns);
    return average;
  }

  /** The first step for this column. */
  double firstStep(int column) {
    return firstStep * weights.scale(column);
  }

  private static void meet(int worker, Workers workers) {
    if (workers.size() > 1) {
      try (var _ = workers.merge(worker, 0)) {
        workers.barrier(worker, workers.size());
      }
    }
  }
}
