package dev.sprox.kernels.layout;

import dev.sprox.kernels.arithmetic.KernelFamily;
import dev.sprox.kernels.arithmetic.Kernels;
import dev.sprox.kernels.memory.Floats;
import org.jspecify.annotations.Nullable;

/**
 * The steps of dual coordinate ascent for several outputs at once, in floats. A column's weights,
 * and a row's duals, lie side by side: element k of column j is at j·width + k. A row takes {@link
 * #dot}, one loss's step, and {@link #axpy}.
 *
 * <p>In a step, q is how far a unit of the row's dual moves its own margin. A probability p moves
 * toward w, which the margins imply, along a chord of the logarithm: log(p/w) ≈ (p − w)/μ. Here μ
 * is the larger of w and an upper bound on the logarithmic mean of w and the old p, so that the
 * step falls a little short, and is Newton's near the end.
 */
public abstract sealed class OutputAscent permits ScalarOutputAscent, VectorOutputAscent {
  /** Exponents stop here, so that no product of probabilities is subnormal. */
  static final float LEAST_EXPONENT = -30;

  /** A float's upper 23 bits, less the bias and times this, fall just short of its logarithm. */
  static final float LOG_OF_BITS = 0.6931472f / (1 << 14);

  /** Keeps a divisor from zero. */
  static final float TINY = 1e-20f;

  public final int width;

  /** Off the heap, like the duals: the weights. */
  public final Floats weights;

  /**
   * Probabilities under softmax. Under a binary loss, α ≥ 0 with the label's sign, even at zero.
   */
  public final Floats duals;

  /** The intercepts are centres + shifts, and {@link #axpy} moves the shifts. */
  public final float[] centres;

  public final float[] shifts;

  /**
   * Each step adds its row's term of the duality gap, or an estimate, as it was before the step.
   */
  public final float[] gaps;

  /** Each step adds loss + ½·dual·margin, which at the optimum sums to the objective. */
  public final float[] values;

  public final float[] importances;

  final Csr matrix;
  final RowTile tile = new RowTile(2048);
  private boolean whole;
  private @Nullable DeferredSteps deferred;

  /** A bit for each vector of the changes that is not zero, modulo 64. */
  long moving;

  final float[] margins;

  /** For each probability: w, an upper bound on log w, the old p, and μ. A binary loss has two. */
  final float[] wanted;

  final float[] logs;
  final float[] olds;
  final float[] chords;

  /** Of the last step, in the direction that raises the margins. */
  final float[] changes;

  OutputAscent(Csr matrix, int width, Floats weights, Floats duals) {
    this.matrix = matrix;
    this.width = width;
    this.weights = weights;
    this.duals = duals;
    centres = new float[width];
    shifts = new float[width];
    gaps = new float[width];
    values = new float[width];
    importances = new float[width];
    margins = new float[width];
    wanted = new float[2 * width];
    logs = new float[2 * width];
    olds = new float[2 * width];
    chords = new float[2 * width];
    changes = new float[width];
  }

  /** What a width must be a multiple of. A small matrix never loads the Vector API. */
  public static int lanes(long nonzeros) {
    return worthVectors(nonzeros) ? VectorOutputAscent.LANES : 1;
  }

  public static OutputAscent of(Csr matrix, int width, Floats weights, Floats duals) {
    KernelFamily.CLASS_SWEEPS.noteRun(worthVectors(matrix.nonzeros()));
    return worthVectors(matrix.nonzeros())
        ? VectorOutputAscent.create(matrix, width, weights, duals)
        : new ScalarOutputAscent(matrix, width, weights, duals);
  }

  /** As {@link Csr#touch}, with the row's duals. */
  public int touch(int row) {
    int sum = matrix.touch(row);
    for (int k = 0; k < width; k += 16) {
      sum += Float.floatToRawIntBits(duals.get((long) row * width + k));
    }
    return sum;
  }

  /** From now on {@link #axpy} leaves the weights alone and adds to these steps, unless null. */
  public void defer(@Nullable DeferredSteps steps) {
    deferred = steps;
  }

  /** Computes the row's margins. */
  public abstract void dot(int row, float offset);

  public abstract void logisticStep(int row, float weight, float q);

  /** For a loss whose conjugate is curvature·α²/2 − α, from α = 0 to the cap. */
  public abstract void hingeStep(int row, float weight, float q, float curvature, float cap);

  public abstract void softmaxStep(int row, int label, float weight, float q);

  /**
   * weights += factor · changes · values, and shifts += shiftFactor · changes. Returns Σ importance
   * · change².
   */
  public abstract float axpy(int row, float factor, float shiftFactor);

  private static boolean worthVectors(long nonzeros) {
    return nonzeros >= 20_000 && Kernels.chosen().vectorised();
  }

  /** Adds the tile's products with the weights to the margins. */
  abstract void addProducts();

  /** Brings a row to the tile, whole if it fits, and adds its products. */
  final void addProducts(int row) {
    tile.clear();
    whole = tile.append(matrix, row, row + 1) > row;
    if (whole) {
      addProducts();
      return;
    }
    for (tile.over(matrix, row, row + 1); tile.next(); ) {
      addProducts();
    }
  }

  /** weights += factor · changes · the tile's values. */
  abstract void moveWeights(float factor);

  /** The same for the row of the last {@link #dot}. */
  final void moveWeights(int row, float factor) {
    if (whole) {
      moveOrDefer(factor);
      return;
    }
    for (tile.over(matrix, row, row + 1); tile.next(); ) {
      moveOrDefer(factor);
    }
  }

  private void moveOrDefer(float factor) {
    if (deferred == null) {
      moveWeights(factor);
    } else {
      deferred.add(tile, changes, factor);
    }
  }
}
