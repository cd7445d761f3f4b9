package dev.sprox.kernels;

/** {@link BlockKernels} under a {@link Deferral}. Products and tiles compile apart. */
final class DeferredBlocks implements BlockKernels {
  private static final Deferral PRODUCTS = new Deferral(0.7);
  private static final Deferral TILES = new Deferral(0.4 * TILE * TILE);
  private static final BlockKernels SCALAR = new ScalarBlocks();

  private static final class Vectors {
    static final BlockKernels BLOCKS = new VectorBlocks();
  }

  private static BlockKernels twin(Deferral family, int length) {
    return family.over(length) ? Vectors.BLOCKS : SCALAR;
  }

  @Override
  public double dot(Doubles x, long xAt, Doubles y, long yAt, int length) {
    return twin(PRODUCTS, length).dot(x, xAt, y, yAt, length);
  }

  @Override
  public void axpy(double factor, Doubles x, long xAt, Doubles y, long yAt, int length) {
    twin(PRODUCTS, length).axpy(factor, x, xAt, y, yAt, length);
  }

  @Override
  public float dot(Floats x, long xAt, Floats y, long yAt, int length) {
    return twin(PRODUCTS, length).dot(x, xAt, y, yAt, length);
  }

  @Override
  public void axpy(float factor, Floats x, long xAt, Floats y, long yAt, int length) {
    twin(PRODUCTS, length).axpy(factor, x, xAt, y, yAt, length);
  }

  @Override
  public void tile(Doubles rows, long aAt, long bAt, long stride, int length, double[] out) {
    twin(TILES, length).tile(rows, aAt, bAt, stride, length, out);
  }
}
