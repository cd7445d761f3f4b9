package dev.sprox.kernels;

import static dev.sprox.kernels.Lanes.COUNT;

import java.util.Objects;

/**
 * {@link ScalarRows} on the Vector API. The products take four rows at once, so that one load of
 * the weights, or one load and store of the gradient, serves them all.
 */
final class VectorRows {
  private static final int BLOCK = 4;

  private VectorRows() {}

  static double dot(DenseMatrix matrix, int row, Doubles dense) {
    int end = matrix.columns() & -(2 * COUNT);
    Doubles doubles = matrix.doubles();
    double sum =
        doubles != null
            ? VectorRuns.dot(doubles, matrix.start(row), end, dense)
            : VectorRuns.dot(floats(matrix), matrix.start(row), end, dense);
    return matrix.scale() * sum + ScalarRows.dot(matrix, row, end, dense);
  }

  /** dense += factor · x_row, on the first {@code length} columns. */
  static void axpy(DenseMatrix matrix, int row, int length, double factor, Doubles dense) {
    int end = length & -COUNT;
    Doubles doubles = matrix.doubles();
    if (doubles != null) {
      VectorRuns.axpy(doubles, matrix.start(row), end, factor, dense);
    } else {
      VectorRuns.axpy(floats(matrix), matrix.start(row), end, factor * matrix.scale(), dense);
    }
    ScalarRows.axpy(matrix, row, end, length, factor, dense);
  }

  static void addSquares(DenseMatrix matrix, int row, double factor, Doubles dense) {
    int end = matrix.columns() & -COUNT;
    Doubles doubles = matrix.doubles();
    if (doubles != null) {
      VectorRuns.addSquares(doubles, matrix.start(row), end, factor, dense);
    } else {
      VectorRuns.addSquares(
          floats(matrix), matrix.start(row), end, factor * matrix.scale() * matrix.scale(), dense);
    }
    ScalarRows.addSquares(matrix, row, end, factor, dense);
  }

  static double squaredNorm(DenseMatrix matrix, int row) {
    int end = matrix.columns() & -COUNT;
    Doubles doubles = matrix.doubles();
    double sum =
        doubles != null
            ? VectorRuns.squares(doubles, matrix.start(row), end)
            : VectorRuns.squares(floats(matrix), matrix.start(row), end);
    return matrix.scale() * matrix.scale() * sum + ScalarRows.squaredNorm(matrix, row, end);
  }

  static void margins(
      DenseMatrix matrix, Doubles weights, double intercept, Doubles margins, int from, int to) {
    Doubles doubles = matrix.doubles();
    int row = from;
    for (; row + BLOCK <= to; row += BLOCK) {
      if (doubles != null) {
        VectorRuns.dots(doubles, matrix.start(row), matrix.columns(), weights, margins, row);
      } else {
        VectorRuns.dots(floats(matrix), matrix.start(row), matrix.columns(), weights, margins, row);
      }
      for (int i = row; i < row + BLOCK; i++) {
        double rest = ScalarRows.dot(matrix, i, matrix.columns() & -COUNT, weights);
        margins.set(i, matrix.scale() * margins.get(i) + rest + intercept);
      }
    }
    for (; row < to; row++) {
      margins.set(row, dot(matrix, row, weights) + intercept);
    }
  }

  static void gradient(DenseMatrix matrix, Doubles slopes, Doubles gradient, int from, int to) {
    int columns = matrix.columns();
    Doubles doubles = matrix.doubles();
    int row = from;
    for (; row + BLOCK <= to; row += BLOCK) {
      boolean full = true;
      for (int i = row; i < row + BLOCK; i++) {
        full &= slopes.get(i) != 0;
      }
      if (full && doubles != null) {
        VectorRuns.axpys(doubles, matrix.start(row), columns, 1, slopes, row, gradient);
      } else if (full) {
        VectorRuns.axpys(
            floats(matrix), matrix.start(row), columns, matrix.scale(), slopes, row, gradient);
      }
      for (int i = row; i < row + BLOCK; i++) {
        if (full) {
          ScalarRows.axpy(matrix, i, columns & -COUNT, columns, slopes.get(i), gradient);
        } else if (slopes.get(i) != 0) {
          axpy(matrix, i, columns, slopes.get(i), gradient);
        }
      }
    }
    for (; row < to; row++) {
      axpy(matrix, row, columns, slopes.get(row), gradient);
    }
  }

  private static Floats floats(DenseMatrix matrix) {
    return Objects.requireNonNull(matrix.floats());
  }
}
