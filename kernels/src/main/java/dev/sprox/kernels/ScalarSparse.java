package dev.sprox.kernels;

/** {@link SparseKernels} by the scalar loops alone. */
final class ScalarSparse implements SparseKernels {
  @Override
  public void margins(
      Matrix matrix, Doubles weights, double intercept, Doubles margins, int from, int to) {
    if (matrix instanceof Csr sparse && !sparse.hasRuns()) {
      SparseLoops.dots(sparse, from, to, weights, intercept, margins);
      return;
    }
    for (int row = from; row < to; row++) {
      margins.set(row, matrix.dot(row, weights) + intercept);
    }
  }

  @Override
  public void gradient(Matrix matrix, Doubles slopes, Doubles gradient, int from, int to) {
    if (matrix instanceof Csr sparse && !sparse.hasRuns()) {
      SparseLoops.axpys(sparse, from, to, 0, slopes, gradient);
      return;
    }
    for (int row = from; row < to; row++) {
      double slope = slopes.get(row);
      if (slope != 0) {
        matrix.axpy(row, slope, gradient);
      }
    }
  }
}
