package dev.sprox.kernels;

/** {@link ClassKernels} in plain Java. */
final class ScalarClasses implements ClassKernels {
  @Override
  public void margins(
      Matrix matrix, Doubles weights, double[] intercepts, Doubles margins, int from, int to) {
    int outputs = intercepts.length;
    for (int row = from; row < to; row++) {
      long end = matrix.start(row + 1);
      for (int k = 0; k < outputs; k++) {
        double sum = intercepts[k];
        for (long entry = matrix.start(row); entry < end; entry++) {
          sum += matrix.value(entry) * weights.get((long) matrix.column(entry) * outputs + k);
        }
        margins.set((long) row * outputs + k, sum);
      }
    }
  }

  @Override
  public void gradient(
      Matrix matrix, boolean squared, int outputs, Doubles slopes, Doubles sum, int from, int to) {
    for (int row = from; row < to; row++) {
      for (long entry = matrix.start(row), end = matrix.start(row + 1); entry < end; entry++) {
        double value = matrix.value(entry);
        double factor = squared ? value * value : value;
        long first = (long) matrix.column(entry) * outputs;
        for (int k = 0; k < outputs; k++) {
          sum.add(first + k, factor * slopes.get((long) row * outputs + k));
        }
      }
    }
  }
}
