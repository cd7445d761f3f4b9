package dev.sprox.solver.dual;

import dev.sprox.kernels.arithmetic.DenseKernels;
import dev.sprox.kernels.layout.DeferredSteps;
import dev.sprox.kernels.layout.Matrix;
import dev.sprox.kernels.layout.OutputAscent;
import dev.sprox.linalg.RowSample;
import dev.sprox.parallel.Workers;
import dev.sprox.parallel.Workspace;

/**
 * Shares a pass of an {@link OutputSweep} in batches of rows that step from the same weights. A
 * column has too many outputs to be worth copying, so every one is in the tail: workers read it
 * where it lies, and its owner moves it.
 */
final class OutputBatches {
  /** Past this many rows a batch would overshoot in further directions than the mean row's. */
  private static final int LARGEST = 128;

  /** The work that repays a worker's two barriers in each batch, in entries of one output. */
  private static final int WORK_PER_WORKER = 2000;

  /** Fewer workers gain less than they lose by passing the weights between their caches. */
  private static final int FEWEST_WORKERS = 3;

  /** So that rows which nearly repeat each other seldom meet in a batch. */
  private static final int FEWEST_BATCHES = 32;

  /** Intercepts in a cache line. */
  private static final int LINE = 16;

  private final OutputVisitor[] visitors;
  private final Workers workers;
  private final DeferredSteps[] steps;
  private final float[] shifts;
  private Size size;

  /** The rows in a batch, and what one costs in entries of one output. */
  record Size(int rows, double rowWork) {
    static final Size ONE = new Size(1, 0);

    /**
     * The largest batch whose steps together do not overshoot along the mean row and the intercept.
     */
    static Size of(OutputSweep.Rows rows, int outputs, int workers, Workspace memory) {
      Matrix matrix = rows.matrix();
      double rowWork =
          (double) matrix.nonzeros() / matrix.rows() * (1 + outputs / 8.0) + 4.0 * outputs;
      if (workers < FEWEST_WORKERS) {
        return ONE;
      }
      int columns = RowSample.commonColumns(matrix, matrix.columns());
      RowSample sample = RowSample.of(matrix, columns, memory);
      double ridge = matrix.rows() * rows.objective().penalty().ridge();
      // A dual answers its margin by h/(1 + q·h), and h is about 1/outputs in the mean.
      double response = 1 / (outputs + sample.squaredNorm() / ridge);
      double rate =
          response
              * (DenseKernels.dot(sample.mean(), sample.mean(), 0, columns) / ridge
                  + rows.interceptGain() / matrix.rows());
      Size size = new Size((int) Math.max(1, Math.min(LARGEST, 1 / rate)), rowWork);
      return size.parts(workers) > 1 ? size : ONE;
    }

    int parts(int workers) {
      int parts = Math.min(Math.min(workers, rows), (int) (rows * rowWork / WORK_PER_WORKER));
      return parts < FEWEST_WORKERS ? 1 : parts;
    }

    Size atMost(int most) {
      return new Size(Math.clamp(most, 1, rows), rowWork);
    }
  }

  OutputBatches(Size size, OutputVisitor[] visitors, Workers workers) {
    int width = visitors[0].lanes.width;
    this.size = size;
    this.visitors = visitors;
    this.workers = workers;
    this.steps = new DeferredSteps[visitors.length];
    this.shifts = new float[width];
  }

  /** For when a sweep has lost ground. */
  void halve() {
    size = size.atMost(size.rows / 2);
  }

  /** The first visitor's intercepts are the true ones, before and after. */
  void run(OutputVisitor.Pass pass) {
    Size present = size.atMost(pass.count() / FEWEST_BATCHES);
    int parts = present.parts(visitors.length);
    OutputAscent first = visitors[0].lanes;
    if (parts == 1) {
      workers.runOn(1, _ -> visitors[0].visit(pass, 0, pass.count(), 1));
      return;
    }
    System.arraycopy(first.shifts, 0, shifts, 0, shifts.length);
    int batches = Math.ceilDiv(pass.count(), present.rows / parts * parts);
    workers.runOn(
        parts,
        part -> {
          OutputAscent lanes = visitors[part].lanes;
          System.arraycopy(first.centres, 0, lanes.centres, 0, shifts.length);
          System.arraycopy(shifts, 0, lanes.shifts, 0, shifts.length);
          steps[part] = new DeferredSteps(parts, lanes.width);
          lanes.defer(steps[part]);
          for (int batch = 0; batch < batches; batch++) {
            // Neighbours in the queue are often alike, so a batch takes rows that lie far apart.
            visitors[part].visit(
                pass, batch + (long) part * batches, pass.count(), parts * batches);
            try (var _ = workers.merge(part, 0)) {
              exchange(part, parts);
            }
          }
          lanes.defer(null);
        });
  }

  private void exchange(int part, int parts) {
    OutputAscent lanes = visitors[part].lanes;
    workers.barrier(part, parts);
    for (int other = 0; other < parts; other++) {
      steps[other].deliver(part, lanes);
    }
    for (int from = LINE * part; from < shifts.length; from += LINE * parts) {
      for (int k = from; k < Math.min(shifts.length, from + LINE); k++) {
        float change = 0;
        for (int other = 0; other < parts; other++) {
          change += visitors[other].lanes.shifts[k] - shifts[k];
        }
        shifts[k] += change;
      }
    }
    workers.barrier(part, parts);
    steps[part].clear();
    System.arraycopy(shifts, 0, lanes.shifts, 0, shifts.length);
  }
}
