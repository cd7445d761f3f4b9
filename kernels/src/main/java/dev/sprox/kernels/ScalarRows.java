package dev.sprox.kernels;

/** Operations on dense rows in plain Java. */
final class ScalarRows {
  private ScalarRows() {}

  static double dot(DenseMatrix matrix, int row, Doubles dense) {
    long start = matrix.start(row);
    int columns = matrix.columns();
    double even = 0;
    double odd = 0;
    int column = 0;
    for (; column + 1 < columns; column += 2) {
      even += matrix.stored(start + column) * dense.get(column);
      odd += matrix.stored(start + column + 1) * dense.get(column + 1L);
    }
    if (column < columns) {
      even += matrix.stored(start + column) * dense.get(column);
    }
    return matrix.scale() * (even + odd);
  }

  static void axpy(DenseMatrix matrix, int row, int end, double factor, Doubles dense) {
    long start = matrix.start(row);
    double scaled = factor * matrix.scale();
    for (int column = 0; column < end; column++) {
      dense.add(column, scaled * matrix.stored(start + column));
    }
  }

  static void addSquares(DenseMatrix matrix, int row, double factor, Doubles dense) {
    long start = matrix.start(row);
    double scaled = factor * matrix.scale() * matrix.scale();
    for (int column = 0; column < matrix.columns(); column++) {
      double value = matrix.stored(start + column);
      dense.add(column, scaled * value * value);
    }
  }

  static double squaredNorm(DenseMatrix matrix, int row) {
    long start = matrix.start(row);
    double sum = 0;
    for (int column = 0; column < matrix.columns(); column++) {
      double value = matrix.stored(start + column);
      sum += value * value;
    }
    return matrix.scale() * matrix.scale() * sum;
  }

  static void margins(
      DenseMatrix matrix, Doubles weights, double intercept, Doubles margins, int from, int to) {
    for (int row = from; row < to; row++) {
      margins.set(row, dot(matrix, row, weights) + intercept);
    }
  }

  static void gradient(DenseMatrix matrix, Doubles slopes, Doubles gradient, int from, int to) {
    for (int row = from; row < to; row++) {
      if (slopes.get(row) != 0) {
        axpy(matrix, row, matrix.columns(), slopes.get(row), gradient);
      }
    }
  }
}
