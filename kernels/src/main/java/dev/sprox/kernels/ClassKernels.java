package dev.sprox.kernels;

/**
 * Products with several vectors side by side, such as one for each class. Element k of row or
 * column i is at i·outputs + k, so each entry of the matrix costs one contiguous load.
 */
public interface ClassKernels {
  /** The fastest version for a matrix of this size. A small one never loads the Vector API. */
  static ClassKernels chosen(long nonzeros) {
    if (!worthVectors(nonzeros)) {
      return new ScalarClasses();
    }
    return Deferral.ON ? new DeferredClasses() : new VectorClasses();
  }

  static boolean worthVectors(long nonzeros) {
    return nonzeros >= 20_000 && Kernels.chosen().vectorised();
  }

  /** margins = X·weights + intercepts, on a range of rows. */
  void margins(
      Matrix matrix, Doubles weights, double[] intercepts, Doubles margins, int from, int to);

  /** sum += Xᵀ·slopes, over a range of rows; with every entry of X squared, if asked. */
  void gradient(
      Matrix matrix, boolean squared, int outputs, Doubles slopes, Doubles sum, int from, int to);
}
