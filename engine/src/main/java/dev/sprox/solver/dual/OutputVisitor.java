package dev.sprox.solver.dual;

import dev.sprox.kernels.layout.Csr;
import dev.sprox.kernels.layout.OutputAscent;
import dev.sprox.kernels.memory.Floats;
import dev.sprox.kernels.memory.Ints;
import dev.sprox.parallel.Workers;

/** One worker's visits to rows in an {@link OutputSweep}, and the sums that they make. */
final class OutputVisitor {
  /** Rows that are fetched together, so that their cache misses overlap. */
  private static final int AHEAD = 8;

  /** Entries between two checkpoints, which also move the kernel's float sums into doubles. */
  private static final int STRETCH = 1 << 14;

  final OutputAscent lanes;
  final double[] gaps;
  final double[] values;

  /** Entries and rows. */
  long work;

  /** Only written, so that the reads which fetch rows are not dropped. */
  int touched;

  private final OutputSweep.Rows rows;
  private final OutputSweep.Step step;
  private final Floats gains;
  private final Workers workers;
  private final double weightGain;

  /**
   * Some of the rows in a queue, and how to step them. Only those that are counted add to the sums.
   */
  record Pass(Ints queue, int count, boolean counted, float relaxation) {}

  /** It writes about how much each row's step gained. */
  OutputVisitor(
      OutputSweep.Rows rows,
      OutputSweep.Step step,
      OutputAscent lanes,
      Floats gains,
      Workers workers) {
    this.rows = rows;
    this.step = step;
    this.lanes = lanes;
    this.gains = gains;
    this.workers = workers;
    this.weightGain = 1 / rows.objective().penalty().ridge();
    this.gaps = new double[lanes.width];
    this.values = new double[lanes.width];
  }

  /** Visits the queue's places from {@code first} to {@code end}, {@code stride} apart. */
  void visit(Pass pass, long first, int end, int stride) {
    for (long from = first; from < end; from += (long) AHEAD * stride) {
      long to = Math.min(end, from + (long) AHEAD * stride);
      for (long at = from; pass.counted && at < to; at += stride) {
        touched += lanes.touch(pass.queue.get(at));
      }
      for (long at = from; at < to; at += stride) {
        visit(pass.queue.get(at), pass);
      }
    }
  }

  private void visit(int row, Pass pass) {
    Csr matrix = rows.matrix();
    double weight = rows.objective().rowWeights().get(row);
    float ofIntercept = (float) (weight * rows.interceptGain());
    float q = rows.dualCurvatures().get(row) + ofIntercept;
    lanes.dot(row, (float) rows.objective().offset(row));
    step.take(lanes, row, pass.counted ? (float) weight : 0, q / pass.relaxation);
    float size = lanes.axpy(row, (float) (weight * weightGain), ofIntercept);
    gains.set(row, (float) weight * (q + 1) * size);
    long before = work;
    work += matrix.start(row + 1) - matrix.start(row) + 1;
    if (work / STRETCH != before / STRETCH) {
      collectSums();
      workers.checkpoint();
    }
  }

  void collectSums() {
    for (int k = 0; k < lanes.width; k++) {
      gaps[k] += lanes.gaps[k];
      values[k] += lanes.values[k];
      lanes.gaps[k] = 0;
      lanes.values[k] = 0;
    }
  }
}
