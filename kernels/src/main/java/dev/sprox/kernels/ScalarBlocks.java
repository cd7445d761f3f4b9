package dev.sprox.kernels;

/** {@link BlockKernels} in plain loops. */
final class ScalarBlocks implements BlockKernels {
  @Override
  public double dot(Doubles x, long xAt, Doubles y, long yAt, int length) {
    double even = 0;
    double odd = 0;
    int k = 0;
    for (; k < length - 1; k += 2) {
      even += x.get(xAt + k) * y.get(yAt + k);
      odd += x.get(xAt + k + 1) * y.get(yAt + k + 1);
    }
    return even + odd + (k < length ? x.get(xAt + k) * y.get(yAt + k) : 0);
  }

  @Override
  public void axpy(double factor, Doubles x, long xAt, Doubles y, long yAt, int length) {
    for (int k = 0; k < length; k++) {
      y.add(yAt + k, factor * x.get(xAt + k));
    }
  }

  @Override
  public float dot(Floats x, long xAt, Floats y, long yAt, int length) {
    float even = 0;
    float odd = 0;
    for (int k = 0; k < length; k += 2) {
      even += x.get(xAt + k) * y.get(yAt + k);
      odd += x.get(xAt + k + 1) * y.get(yAt + k + 1);
    }
    return even + odd;
  }

  @Override
  public void axpy(float factor, Floats x, long xAt, Floats y, long yAt, int length) {
    for (int k = 0; k < length; k++) {
      y.set(yAt + k, y.get(yAt + k) + factor * x.get(xAt + k));
    }
  }

  @Override
  public void tile(Doubles rows, long aAt, long bAt, long stride, int length, double[] out) {
    for (int i = 0; i < TILE; i++) {
      double first = 0;
      double second = 0;
      double third = 0;
      for (int k = 0; k < length; k++) {
        double a = rows.get(aAt + i * stride + k);
        first += a * rows.get(bAt + k);
        second += a * rows.get(bAt + stride + k);
        third += a * rows.get(bAt + 2 * stride + k);
      }
      out[TILE * i] = first;
      out[TILE * i + 1] = second;
      out[TILE * i + 2] = third;
    }
  }
}
