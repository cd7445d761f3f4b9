package dev.sprox.kernels;

/**
 * Dense linear algebra on runs within larger arrays, such as the rows of a Gram matrix. A run is
 * given by its array and the index at which it starts.
 */
public interface BlockKernels {
  /** The rows and columns of a {@link #tile}. */
  int TILE = 3;

  /** Lengths that are multiples of this are whole vectors of doubles or floats on any processor. */
  int ALIGNMENT = 16;

  /** The fastest version for a job of this many entries. A small one never loads the Vector API. */
  static BlockKernels chosen(long entries) {
    return entries >= 20_000 && Kernels.chosen().vectorised()
        ? Deferral.ON ? new DeferredBlocks() : new VectorBlocks()
        : new ScalarBlocks();
  }

  /** The least multiple of {@link #ALIGNMENT} that holds this length. */
  static int aligned(int length) {
    return (length + ALIGNMENT - 1) & -ALIGNMENT;
  }

  /** Σ x·y. */
  double dot(Doubles x, long xAt, Doubles y, long yAt, int length);

  /** y += factor·x. */
  void axpy(double factor, Doubles x, long xAt, Doubles y, long yAt, int length);

  /** Σ x·y, for an aligned length. */
  float dot(Floats x, long xAt, Floats y, long yAt, int length);

  /** y += factor·x, for an aligned length. */
  void axpy(float factor, Floats x, long xAt, Floats y, long yAt, int length);

  /** Room for {@link #tile} to write to. */
  static double[] newTile() {
    return new double[TILE * TILE * ALIGNMENT];
  }

  /**
   * out[3·i + j] = aᵢ·bⱼ, for three rows a and three rows b of one array, and an aligned length.
   */
  void tile(Doubles rows, long aAt, long bAt, long stride, int length, double[] out);
}
