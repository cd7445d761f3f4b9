package dev.sprox.kernels;

/** {@link ClassKernels} under a {@link Deferral}. */
final class DeferredClasses implements ClassKernels {
  private static final Deferral DEFERRAL = new Deferral(1);

  private static ClassKernels twin(Matrix matrix, int outputs, int from, int to) {
    return DEFERRAL.over(outputs * (matrix.start(to) - matrix.start(from)))
        ? new VectorClasses()
        : new ScalarClasses();
  }

  @Override
  public void margins(
      Matrix matrix, Doubles weights, double[] intercepts, Doubles margins, int from, int to) {
    twin(matrix, intercepts.length, from, to)
        .margins(matrix, weights, intercepts, margins, from, to);
  }

  @Override
  public void gradient(
      Matrix matrix, boolean squared, int outputs, Doubles slopes, Doubles sum, int from, int to) {
    twin(matrix, outputs, from, to).gradient(matrix, squared, outputs, slopes, sum, from, to);
  }
}
