package dev.sprox.kernels;

/**
 * Sparse products with several vectors side by side, such as one for each class. Element k of row
 * or column i is at i·outputs + k, so each entry of the matrix costs one contiguous load.
 */
public interface ClassKernels {
  /** The fastest version for a matrix of this size. A small one never loads the Vector API. */
  static ClassKernels chosen(long nonzeros) {
    return nonzeros >= 20_000 && Kernels.chosen().vectorised() && VectorClasses.masksAreFast()
        ? new VectorClasses()
        : new ScalarClasses();
  }

  /** margins = X·weights + intercepts, on a range of rows. */
  void margins(
      Matrix matrix, Doubles weights, double[] intercepts, Doubles margins, int from, int to);

  /** sum += Xᵀ·slopes, over a range of rows; with every entry of X squared, if asked. */
  void gradient(
      Matrix matrix, boolean squared, int outputs, Doubles slopes, Doubles sum, int from, int to);
}
