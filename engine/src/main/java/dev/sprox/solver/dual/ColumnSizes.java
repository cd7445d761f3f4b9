package dev.sprox.solver.dual;

import dev.sprox.kernels.Doubles;
import dev.sprox.kernels.Matrix;
import dev.sprox.linalg.Products;
import dev.sprox.objective.Objective;
import dev.sprox.parallel.Workers;
import dev.sprox.parallel.Workspace;

/** For each column, Σ s·x² and Σ s over its entries, side by side. */
record ColumnSizes(Doubles sums) {
  /** Enough to tell the common columns from the rest. */
  private static final long SAMPLED_ENTRIES = 400_000;

  static ColumnSizes of(Objective objective, Workers workers, Workspace memory) {
    Matrix matrix = objective.matrix();
    Doubles sums = memory.doubles(2L * matrix.columns());
    try (Workspace scratch = memory.child()) {
      new Products(matrix, 2, workers, scratch)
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

  /** An estimate from evenly spaced rows, in which a rare column may be empty. */
  static ColumnSizes sampled(Matrix matrix, Workspace memory) {
    Doubles sums = memory.doubles(2L * matrix.columns());
    long step = 1 + matrix.nonzeros() / SAMPLED_ENTRIES;
    for (long row = 0; row < matrix.rows(); row += step) {
      add(matrix, (int) row, (double) step / matrix.rows(), sums);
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

  int columns() {
    return (int) (sums.length() / 2);
  }

  double squares(int column) {
    return sums.get(2L * column);
  }

  /** The share of the row weight that has an entry in this column. */
  double presence(int column) {
    return sums.get(2L * column + 1);
  }
}
