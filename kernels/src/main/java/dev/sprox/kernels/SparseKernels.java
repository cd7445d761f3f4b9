package dev.sprox.kernels;

/** Products with a range of a sparse matrix's rows. */
public interface SparseKernels {
  /** margins[i] = x_i · weights + intercept. */
  void margins(Matrix matrix, Doubles weights, double intercept, Doubles margins, int from, int to);

  /** gradient += Σ slopes[i] · x_i. */
  void gradient(Matrix matrix, Doubles slopes, Doubles gradient, int from, int to);
}
