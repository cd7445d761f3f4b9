package dev.sprox.kernels;

/**
 * {@link ClassKernels} in plain Java, with three outputs at a time in registers. Past the last
 * output it repeats that one.
 */
final class ScalarClasses implements ClassKernels {
  @Override
  public void margins(
      Matrix matrix, Doubles weights, double[] intercepts, Doubles margins, int from, int to) {
    for (int row = from; row < to; row++) {
      for (int k = 0; k < intercepts.length; k += 3) {
        dot(matrix, row, weights, intercepts, k, margins);
      }
    }
  }

  private static void dot(
      Matrix matrix, int row, Doubles weights, double[] intercepts, int k, Doubles margins) {
    long outputs = intercepts.length;
    int second = Math.min(k + 1, intercepts.length - 1);
    int third = Math.min(k + 2, intercepts.length - 1);
    double a = intercepts[k];
    double b = intercepts[second];
    double c = intercepts[third];
    for (long entry = matrix.start(row), end = matrix.start(row + 1);
        entry < end;
        entry = (entry + 1) & Memory.INDEX) {
      double value = matrix.value(entry);
      long at = matrix.column(entry) * outputs;
      a += value * weights.get(at + k);
      b += value * weights.get(at + second);
      c += value * weights.get(at + third);
    }
    margins.set(row * outputs + k, a);
    margins.set(row * outputs + second, b);
    margins.set(row * outputs + third, c);
  }

  @Override
  public void gradient(
      Matrix matrix, boolean squared, int outputs, Doubles slopes, Doubles sum, int from, int to) {
    for (int row = from; row < to; row++) {
      for (int k = 0; k < outputs; k += 3) {
        axpy(matrix, row, squared, outputs, k, slopes, sum);
      }
    }
  }

  /** All loads come before the stores, so a repeated output is written twice with one value. */
  private static void axpy(
      Matrix matrix, int row, boolean squared, long outputs, int k, Doubles slopes, Doubles sum) {
    long second = Math.min(k + 1, outputs - 1);
    long third = Math.min(k + 2, outputs - 1);
    double a = slopes.get(row * outputs + k);
    double b = slopes.get(row * outputs + second);
    double c = slopes.get(row * outputs + third);
    for (long entry = matrix.start(row), end = matrix.start(row + 1);
        entry < end;
        entry = (entry + 1) & Memory.INDEX) {
      double value = matrix.value(entry);
      double factor = squared ? value * value : value;
      long at = matrix.column(entry) * outputs;
      double low = sum.get(at + k) + factor * a;
      double middle = sum.get(at + second) + factor * b;
      sum.add(at + third, factor * c);
      sum.set(at + second, middle);
      sum.set(at + k, low);
    }
  }
}
