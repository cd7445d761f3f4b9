package dev.sprox.solver.newton;

import dev.sprox.kernels.DenseKernels;
import dev.sprox.kernels.Doubles;
import dev.sprox.kernels.Kernels;
import dev.sprox.kernels.Matrix;
import dev.sprox.parallel.Workers;
import dev.sprox.parallel.Workspace;

/** Forms the matrix, and solves by Cholesky's factors: scale and collinearity then cost nothing. */
final class GramHessian implements Hessian {
  /** More columns than this make the factorisation the larger cost. */
  static final int MOST_COLUMNS = 2048;

  private final Curvature curvature;
  private final Workers workers;
  private final int columns;
  private final Doubles[] rows;
  private final Doubles[] factor;
  private final Doubles solution;
  private final DenseKernels dense = Kernels.chosen().dense();
  private double work;

  GramHessian(Curvature curvature, Workers workers, Workspace memory) {
    this.curvature = curvature;
    this.workers = workers;
    this.columns = curvature.columns();
    this.rows = square(memory);
    this.factor = square(memory);
    this.solution = memory.doubles(columns);
    try (Workspace scratch = memory.child()) {
      form(scratch);
    }
  }

  /** The cost of forming and factoring, in the units of {@link #work}. */
  static double cost(double pairs, int columns) {
    return 0.5 * pairs + Math.pow(columns, 3) / 40;
  }

  private Doubles[] square(Workspace memory) {
    Doubles all = memory.doubles((long) columns * columns);
    Doubles[] square = new Doubles[columns];
    for (int j = 0; j < columns; j++) {
      square[j] = all.slice((long) j * columns, columns);
    }
    return square;
  }

  private void form(Workspace scratch) {
    Matrix matrix = curvature.matrix();
    Doubles[][] parts = new Doubles[Math.min(workers.parts(matrix), 16)][];
    for (int part = 0; part < parts.length; part++) {
      parts[part] = part == 0 ? rows : square(scratch);
    }
    workers.forRows(
        matrix,
        parts.length,
        (worker, from, to) -> {
          for (int row = from; row < to; row++) {
            if (curvature.rows().get(row) != 0) {
              matrix.addOuterProduct(row, curvature.rows().get(row), parts[worker]);
            }
          }
        });
    for (int j = 0; j < columns; j++) {
      for (int part = 1; part < parts.length; part++) {
        dense.combine(1, rows[j], 1, parts[part][j], rows[j], 0, j + 1);
      }
      double mean = curvature.total() * curvature.means().get(j);
      dense.combine(1, rows[j], -mean, curvature.means(), rows[j], 0, j + 1);
      for (int k = 0; k < j; k++) {
        rows[k].set(j, rows[j].get(k));
      }
      rows[j].add(j, curvature.extra().get(j));
    }
  }

  @Override
  public void times(Doubles v, Doubles out) {
    for (int j = 0; j < columns; j++) {
      out.set(j, dense.dot(rows[j], v, 0, columns));
    }
    work += 0.2 * columns * columns;
  }

  /** out += amount · column j. */
  void addColumn(int j, double amount, Doubles out) {
    dense.combine(1, out, amount, rows[j], out, 0, columns);
    work += 0.2 * columns;
  }

  @Override
  public void solve(Doubles inverseDiagonal, Doubles slope, double goal, Doubles step) {
    int[] free = new int[columns];
    int count = 0;
    for (int j = 0; j < columns; j++) {
      free[count] = j;
      count += inverseDiagonal.get(j) > 0 ? 1 : 0;
    }
    for (int a = 0; a < count; a++) {
      workers.checkpoint();
      factorRow(a, free, 1 / inverseDiagonal.get(free[a]));
      double rest = -slope.get(free[a]) - dense.dot(factor[a], solution, 0, a);
      solution.set(a, rest * factor[a].get(a));
    }
    step.clear(0, columns);
    for (int a = count - 1; a >= 0; a--) {
      double value = solution.get(a) * factor[a].get(a);
      step.set(free[a], value);
      dense.combine(1, solution, -value, factor[a], solution, 0, a);
    }
    work += Math.pow(count, 3) / 40;
  }

  /** Row a of L, with 1/L_aa in the diagonal's place. A pivot lost to rounding gets a floor. */
  private void factorRow(int a, int[] free, double diagonal) {
    Doubles row = factor[a];
    for (int b = 0; b < a; b++) {
      row.set(b, (rows[free[a]].get(free[b]) - dense.dot(row, factor[b], 0, b)) * factor[b].get(b));
    }
    double pivot = rows[free[a]].get(free[a]) - dense.dot(row, row, 0, a);
    row.set(a, 1 / Math.sqrt(Math.max(Math.abs(pivot), 1e-13 * diagonal)));
  }

  @Override
  public double work() {
    return work;
  }
}
