package dev.sprox.kernels;

/**
 * Losses over a range of rows. Each returns Σ weight·loss(label, margin), and writes the weighted
 * first and second derivatives to {@code slopes} and {@code curvatures}.
 */
public interface LossKernels {
  /** The arrays of one evaluation, each with an element per row. */
  record Rows(
      Doubles labels, Doubles weights, Doubles margins, Doubles slopes, Doubles curvatures) {}

  /** log(1 + e^(−ym)), for labels ±1. */
  double logistic(Rows rows, int from, int to);

  /** (y − m)²/2. */
  double squared(Rows rows, int from, int to);

  /**
   * Σ weight·(p·log p + (1 − p)·log(1 − p)) at p = −scale·label·dual/weight, clamped to [0, 1]: the
   * logistic loss's conjugate. Overwrites the range of {@code scratch}.
   */
  double logisticConjugate(
      Doubles labels,
      Doubles weights,
      Doubles duals,
      double scale,
      Doubles scratch,
      int from,
      int to);

  /** e^((2−p)m)/(2 − p) + y·e^((1−p)m)/(p − 1); at p = 1 it is e^m − ym, and at 2, y·e^(−m) + m. */
  double tweedie(double power, Rows rows, int from, int to);

  /** (y + 1/θ)·log(1 + θe^m) − ym. */
  double negativeBinomial(double dispersion, Rows rows, int from, int to);

  /**
   * Σ weight·r·(log(r/b) − 1) over positive r, with a = scale·dual/weight. At power 1, r = y + a
   * and b = 1; at power 2, r = 1 − a and b = y: the conjugates of {@link #tweedie}. Between them it
   * covers only rows whose label is 0, as at power 1. Overwrites the range of {@code scratch}.
   */
  double entropy(
      double power,
      Doubles labels,
      Doubles weights,
      Doubles duals,
      double scale,
      Doubles scratch,
      int from,
      int to);

  /** x = e^x. Below −708 the result may be any value from 0 to 1e-307. */
  void exp(Doubles x, int from, int to);

  /** x = log x, for finite x ≥ 2.3e-308. */
  void log(Doubles x, int from, int to);
}
