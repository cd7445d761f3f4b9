package dev.sprox.solver.constrained;

import dev.sprox.kernels.layout.Csr;
import dev.sprox.kernels.layout.Matrix;
import dev.sprox.kernels.memory.Doubles;
import dev.sprox.linalg.Transpose;
import dev.sprox.parallel.Workers;

/**
 * A subproblem's slopes as single weights move, at the cost of their own columns. With Y =
 * √curvatures·X it keeps Y·d, and the mean change in the margins that centring takes off.
 */
final class ColumnMoves {
  private static final int ENTRIES_PER_CHECKPOINT = 1 << 17;

  private final CoupledSubproblem problem;
  private final SubproblemHessian hessian;
  private final EpochCount work;
  private final Matrix columns;
  private final Doubles changes;
  private final Doubles scratch;
  private double meanChange;
  private long visited;

  ColumnMoves(CoupledSubproblem problem, Workers workers, EpochCount work) {
    this.problem = problem;
    this.hessian = problem.hessian();
    this.work = work;
    Csr plain = Transpose.of(hessian.matrix, workers, problem.workspace());
    Doubles values = problem.workspace().doubles(plain.nonzeros());
    workers.forRows(
        plain,
        (_, from, to) -> {
          for (long k = plain.start(from), end = plain.start(to); k < end; k++) {
            values.set(k, plain.value(k) * Math.sqrt(hessian.curvatures.get(plain.column(k))));
          }
        });
    this.columns =
        Csr.ofDoubles(plain.rows(), plain.columns(), plain.starts(), plain.indices(), values);
    this.changes = problem.workspace().doubles(plain.columns());
    this.scratch = problem.workspace().doubles(plain.columns());
    work.entries(2 * plain.nonzeros());
  }

  /** Takes up a point that something else has moved. */
  void resume() {
    changes.clear(0, changes.length());
    meanChange = 0;
    for (int j = 0; j < columns.rows(); j++) {
      record(j, problem.point()[j] - problem.origin()[j]);
    }
  }

  double slope(int j) {
    visited += 1 + columns.start(j + 1) - columns.start(j);
    double centring = hessian.totalCurvature * hessian.means[j] * meanChange;
    return problem.gradient()[j] + columns.dot(j, changes) - centring;
  }

  void move(int j, double value) {
    record(j, value - problem.point()[j]);
    problem.point()[j] = value;
  }

  private void record(int j, double change) {
    if (change != 0) {
      columns.axpy(j, change, changes);
      meanChange += hessian.means[j] * change;
    }
  }

  /** dᵀHd along the line. */
  double curvatureAlong(Line line) {
    double mean = 0;
    for (int unit = 0; unit < line.size(); unit++) {
      for (int j = line.from(unit); j < line.to(unit); j++) {
        columns.axpy(j, line.direction[unit], scratch);
        mean += line.direction[unit] * hessian.means[j];
      }
    }
    double squares = 0;
    for (int unit = 0; unit < line.size(); unit++) {
      squares += takeSquares(columns.start(line.from(unit)), columns.start(line.to(unit)));
    }
    return Math.max(1e-14 * squares, squares - hessian.totalCurvature * mean * mean);
  }

  private double takeSquares(long from, long to) {
    double squares = 0;
    for (long k = from; k < to; k++) {
      int row = columns.column(k);
      double value = scratch.get(row);
      squares += value * value;
      scratch.set(row, 0);
    }
    return squares;
  }

  /** Books the work since the last call, if there has been enough to look at the clock. */
  boolean checkpointDue() {
    if (visited < Math.min(ENTRIES_PER_CHECKPOINT, columns.nonzeros())) {
      return false;
    }
    work.entries(visited);
    visited = 0;
    return true;
  }
}
