package dev.sprox.solver.dual;

import dev.sprox.kernels.layout.Csr;
import dev.sprox.kernels.layout.OutputAscent;
import dev.sprox.kernels.memory.Doubles;
import dev.sprox.kernels.memory.Floats;
import dev.sprox.kernels.memory.Ints;
import dev.sprox.linalg.RowOrder;
import dev.sprox.objective.Objective;
import dev.sprox.parallel.Compaction;
import dev.sprox.parallel.Workers;
import dev.sprox.parallel.Workspace;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * Sweeps of dual coordinate ascent under a ridge, with several outputs side by side. They work in
 * floats, so a certificate must check them in doubles. The intercepts have a proximal term, whose
 * centre follows them after each sweep.
 */
final class OutputSweep {
  /** The intercept acts as a constant column with this share of a mean row's squared norm. */
  private static final double INTERCEPT_SHARE = 0.1;

  /**
   * Under a strong ridge that share would be slow, so a row moves the intercept at least so far.
   */
  private static final double LEAST_INTERCEPT_STEP = 0.1;

  /** A safety factor on guesses, since a certificate that fails costs several sweeps. */
  private static final double LAG = 2;

  /** Classes even out the rows' gains, so a smaller multiple of the mean marks a busy one. */
  private static final double BUSY = 3;

  /**
   * Where a sweep keeps this share of the last one's gain, longer steps save a tenth of the sweeps.
   */
  private static final double SLOW = 0.3;

  private static final float OVER_RELAXATION = 1.4f;

  /** Gains that have grown by this factor show that the batches overshoot. */
  private static final double LOST_GROUND = 2;

  /** One loss's step on a row whose margins are ready. */
  interface Step {
    void take(OutputAscent lanes, int row, float weight, float q);
  }

  /** What all sweeps of one problem share. The gain is 1/κ of the intercepts' proximal term. */
  record Rows(Objective objective, Csr matrix, Floats dualCurvatures, double interceptGain) {
    static Rows of(Objective objective, Workers workers, Workspace workspace) {
      Csr matrix = objective.matrix().compressed(workspace);
      Floats dualCurvatures = workspace.floats(matrix.rows());
      double ridge = objective.penalty().ridge();
      double total =
          workers.sumRows(
              matrix,
              (_, from, to) -> {
                double sum = 0;
                for (int row = from; row < to; row++) {
                  double q = objective.rowWeights().get(row) * matrix.squaredNorm(row) / ridge;
                  dualCurvatures.set(row, (float) q);
                  sum += q;
                }
                return sum;
              });
      double gain = Math.max(INTERCEPT_SHARE * total, LEAST_INTERCEPT_STEP * matrix.rows());

      return new Rows(objective, matrix, dualCurvatures, objective.intercept() ? gain : 0);
    }
  }

  final OutputAscent lanes;

  /** Estimates of each output's gap and objective, as the last sweep met the rows. */
  private final double[] gaps;

  private final double[] values;
  private final double[] earlierGaps;

  /** By how much certificates have found each estimate of a gap to fall short. */
  private final double[] cautions;

  private final Rows rows;
  private final int outputs;
  private final Workers workers;
  private final OutputVisitor[] visitors;
  private final OutputBatches batches;
  private final RowOrder order;
  private final SplittableRandom random;

  private final Floats gains;
  private Ints queue;
  private Ints spare;

  private int swept;
  private float relaxation;
  private double earlierGain;
  private double meanGain;
  private double leastGain = Double.POSITIVE_INFINITY;

  OutputSweep(Rows rows, int outputs, Step step, long seed, Workers workers, Workspace workspace) {
    this.rows = rows;
    this.outputs = outputs;
    this.workers = workers;
    Csr matrix = rows.matrix();
    int count = OutputAscent.lanes(matrix.nonzeros());
    int width = Math.ceilDiv(outputs, count) * count;
    Floats weights = Floats.of(workspace.bytes(4L * matrix.columns() * width));
    Floats duals = Floats.of(workspace.bytes(4L * matrix.rows() * width));
    this.gains = workspace.floats(matrix.rows());
    OutputBatches.Size batch = OutputBatches.Size.of(rows, outputs, workers.size(), workspace);
    this.visitors = new OutputVisitor[batch.parts(workers.size())];
    workers.runOn(
        visitors.length,
        part -> {
          OutputAscent own = OutputAscent.of(matrix, width, weights, duals);
          Arrays.fill(own.importances, 0, outputs, 1);
          visitors[part] = new OutputVisitor(rows, step, own, gains, workers);
        });
    this.batches = new OutputBatches(batch, visitors, workers);
    this.lanes = visitors[0].lanes;
    this.gaps = new double[width];
    this.values = new double[width];
    this.earlierGaps = new double[width];
    this.cautions = new double[width];
    Arrays.fill(cautions, 1);
    this.queue = workspace.ints(matrix.rows());
    this.spare = workspace.ints(matrix.rows());
    this.order = RowOrder.of(matrix, false);
    this.random = new SplittableRandom(seed);
  }

  /** Sweeps all rows, after those that have been gaining. Returns the work, in sweeps. */
  double run() {
    long before = work();
    relaxation = meanGain > SLOW * earlierGain && earlierGain > 0 ? OVER_RELAXATION : 1;
    earlierGain = meanGain;
    revisit();
    System.arraycopy(gaps, 0, earlierGaps, 0, gaps.length);
    sweep();
    collectSums();
    for (int k = 0; k < outputs; k++) {
      lanes.centres[k] += lanes.shifts[k];
    }
    if (meanGain > LOST_GROUND * leastGain) {
      batches.halve();
      leastGain = meanGain;
    }
    leastGain = Math.min(leastGain, meanGain);
    return (double) (work() - before) / sweepWork();
  }

  private void sweep() {
    long key = random.nextLong();
    int places = (int) Math.min(Integer.MAX_VALUE, (long) order.runs() * order.runLength());
    swept =
        Compaction.list(
            places,
            place -> {
              long row =
                  (long) order.firstRow(key, place / order.runLength()) + place % order.runLength();
              return row < order.rows() && rows.objective().rowWeights().get(row) > 0
                  ? (int) row
                  : -1;
            },
            queue,
            workers);
    batches.run(new OutputVisitor.Pass(queue, swept, true, relaxation));
    meanGain = workers.sumEach(order.rows(), gains::get) / swept;
  }

  /** See {@link Revisits}. */
  private void revisit() {
    double most = work() + Revisits.MOST_SWEEPS * sweepWork();
    for (int count = keep(swept, BUSY);
        count > 1 && work() < most;
        count = keep(count, Revisits.SETTLED)) {
      batches.run(new OutputVisitor.Pass(queue, count, false, relaxation));
    }
  }

  /** Shortens the queue to the rows that gained more than this multiple of the mean. */
  private int keep(int count, double multiple) {
    Ints before = queue;
    queue = spare;
    spare = before;
    return Compaction.list(
        count,
        at -> gains.get(before.get(at)) > multiple * meanGain ? before.get(at) : -1,
        queue,
        workers);
  }

  private long work() {
    long work = 0;
    for (OutputVisitor visitor : visitors) {
      work += visitor.work;
    }
    return work;
  }

  private long sweepWork() {
    return rows.matrix().nonzeros() + gains.length();
  }

  private void collectSums() {
    Arrays.fill(gaps, 0);
    Arrays.fill(values, 0);
    for (OutputVisitor visitor : visitors) {
      visitor.collectSums();
      for (int k = 0; k < lanes.width; k++) {
        gaps[k] += visitor.gaps[k];
        values[k] += visitor.values[k];
      }
      Arrays.fill(visitor.gaps, 0);
      Arrays.fill(visitor.values, 0);
    }
  }

  /** A guess at an output's present gap. The sweep's sum lags it by part of a sweep's progress. */
  double gap(int k) {
    return cautions[k]
        * gaps[k]
        * (gaps[k] < earlierGaps[k] / LAG ? LAG * gaps[k] / earlierGaps[k] : 1);
  }

  double value(int k) {
    return values[k];
  }

  /** Learns that a guess which met the target was too low. */
  void calibrate(int k, double trueGap) {
    cautions[k] *= Math.clamp(LAG * trueGap / (Math.abs(gap(k)) + Double.MIN_NORMAL), 1, 8);
  }

  double[] intercepts() {
    double[] intercepts = new double[outputs];
    Arrays.setAll(intercepts, k -> lanes.centres[k]);
    return intercepts;
  }

  /** Writes a range of columns' weights, without the lanes that pad them. */
  void copyWeights(Doubles into, int from, int to) {

    for (long column = from; column < to; column++) {
      for (int k = 0; k < outputs; k++) {
        into.set(column * outputs + k, lanes.weights.get(column * lanes.width + k));
      }
    }
  }
}
