package dev.sprox.solver.dual;

import dev.sprox.kernels.Doubles;
import dev.sprox.kernels.Matrix;
import dev.sprox.linalg.Products;
import dev.sprox.objective.Objective;
import dev.sprox.parallel.Workspace;
import dev.sprox.solver.Run;

/** For each column, Σ s·x² and Σ s over its entries, side by side. */
record ColumnSizes(Doubles sums) {

  static ColumnSizes of(Run run) {
    Objective objective = run.objective();
    Matrix matrix = objective.matrix();
    Doubles sums = run.workspace().doubles(2L * matrix.columns());
    try (Workspace scratch = run.workspace().child()) {
      new Products(matrix, 2, run.workers(), scratch)
          .scatter(
              sums,
              (from, to, sum) -> {
                for (int row = from; row < to; row++) {
                  add(matrix, row, objective.rowWeights().get(row), sum);
                }
              });
    }
    return new ColumnSizes(sums);
  }

  private static void add(Matrix matrix, int row, double weight, Doubles sum) {
    for (long k = matrix.start(row), end = matrix.start(row + 1); k < end; k++) {
      long place = 2L * matrix.column(k);
      double value = matrix.value(k);
      sum.add(place, weight * value * value);
      sum.add(place + 1, weight);
    }
  }

  double squares(int column) {
    return sums.get(2L * column);
  }

  /** The share of the row weight that has an entry in this column. */
  double presence(int column) {
    return sums.get(2L * column + 1);
  }
}
