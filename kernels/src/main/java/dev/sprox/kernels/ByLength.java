package dev.sprox.kernels;

/**
 * Sends long ranges to the vector kernels and short ones to the scalar kernels. A short range gains
 * little, and a tiny problem then never pays the Vector API's start-up of about 0.2 s.
 */
final class ByLength implements DenseKernels, LossKernels {
  private static final int SHORT = 512;
  private static final Deferral DENSE = new Deferral(0.6);
  private static final Deferral LOSSES = new Deferral(15);
  private static final ScalarDense SCALAR_DENSE = new ScalarDense();
  private static final ScalarLosses SCALAR_LOSSES = new ScalarLosses();

  private static final class Vectors {
    static final VectorDense DENSE = new VectorDense();
    static final VectorLosses LOSSES = new VectorLosses();
  }

  @Override
  public double sum(Doubles x, int from, int to) {
    return dense(to - from).sum(x, from, to);
  }

  @Override
  public double dot(Doubles x, Doubles y, int from, int to) {
    return dense(to - from).dot(x, y, from, to);
  }

  @Override
  public double sumOfMagnitudes(Doubles x, int from, int to) {
    return dense(to - from).sumOfMagnitudes(x, from, to);
  }

  @Override
  public double largestMagnitude(Doubles x, int from, int to) {
    return dense(to - from).largestMagnitude(x, from, to);
  }

  @Override
  public double squaredExcess(Doubles x, double scale, double threshold, int from, int to) {
    return dense(to - from).squaredExcess(x, scale, threshold, from, to);
  }

  @Override
  public void combine(double a, Doubles x, double b, Doubles y, Doubles out, int from, int to) {
    dense(to - from).combine(a, x, b, y, out, from, to);
  }

  @Override
  public void multiply(Doubles x, Doubles y, Doubles out, int from, int to) {
    dense(to - from).multiply(x, y, out, from, to);
  }

  @Override
  public void prox(
      Doubles x, double threshold, double shrink, double lower, double upper, int from, int to) {
    dense(to - from).prox(x, threshold, shrink, lower, upper, from, to);
  }

  @Override
  public double logistic(Rows rows, int from, int to) {
    return losses(to - from).logistic(rows, from, to);
  }

  @Override
  public double squared(Rows rows, int from, int to) {
    return losses(to - from).squared(rows, from, to);
  }

  @Override
  public double logisticConjugate(
      Doubles labels,
      Doubles weights,
      Doubles duals,
      double scale,
      Doubles scratch,
      int from,
      int to) {
    return losses(to - from).logisticConjugate(labels, weights, duals, scale, scratch, from, to);
  }

  @Override
  public double tweedie(double power, Rows rows, int from, int to) {
    return losses(to - from).tweedie(power, rows, from, to);
  }

  @Override
  public double negativeBinomial(double dispersion, Rows rows, int from, int to) {
    return losses(to - from).negativeBinomial(dispersion, rows, from, to);
  }

  @Override
  public double entropy(
      double power,
      Doubles labels,
      Doubles weights,
      Doubles duals,
      double scale,
      Doubles scratch,
      int from,
      int to) {
    return losses(to - from).entropy(power, labels, weights, duals, scale, scratch, from, to);
  }

  @Override
  public void exp(Doubles x, int from, int to) {
    losses(to - from).exp(x, from, to);
  }

  @Override
  public void log(Doubles x, int from, int to) {
    losses(to - from).log(x, from, to);
  }

  private static DenseKernels dense(int length) {
    return length < SHORT || !DENSE.over(length) ? SCALAR_DENSE : Vectors.DENSE;
  }

  private static LossKernels losses(int length) {
    return length < SHORT || !LOSSES.over(length) ? SCALAR_LOSSES : Vectors.LOSSES;
  }
}
