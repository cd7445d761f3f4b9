package dev.sprox.loss;

import dev.sprox.kernels.arithmetic.LossKernels.Rows;
import dev.sprox.kernels.layout.Matrix;
import dev.sprox.kernels.memory.Doubles;
import dev.sprox.parallel.Workers;
import org.jspecify.annotations.Nullable;

/**
 * A loss as the certificate sees it, over ranges of rows. A row has {@link #outputs} margins,
 * slopes and duals, side by side. Slopes and duals include the row's weight.
 */
public interface RowLoss {
  default int outputs() {
    return 1;
  }

  /** Whether it is a sum over rows of a function of one margin: a {@link ScalarLoss}. */
  default boolean isScalar() {
    return false;
  }

  /** Whether the curvature is the same at every margin, so that Newton's model is exact. */
  default boolean quadratic() {
    return false;
  }

  /** Whether the slope is continuous, so that the slopes at a point are a useful dual point. */
  boolean smooth();

  /** Whether a row's loss depends on other rows' margins. Each range must then be all the rows. */
  default boolean couplesRows() {
    return false;
  }

  /** With one output, a loss whose lowest and highest slopes hold for each row of this one. */
  default @Nullable ScalarLoss slopeLimits() {
    return null;
  }

  /** Returns Σ weight·loss, and writes the slopes and curvatures. */
  double evaluate(Rows rows, int from, int to);

  /**
   * out = ∇²loss·direction, at rows that {@link #evaluate} has filled. Where outputs or rows are
   * coupled, the curvatures alone are only a diagonal estimate. The two arrays must differ.
   */
  default void curvatureProduct(Rows at, Doubles direction, Doubles out, int from, int to) {
    for (int k = from * outputs(); k < to * outputs(); k++) {
      out.set(k, at.curvatures().get(k) * direction.get(k));
    }
  }

  /** For coupled rows: the number of terms in ∇²loss ≈ diag(curvatures) − Σ factor·p·pᵀ. */
  default int couplingRank() {
    return 0;
  }

  /** Writes each of those terms' factor and, one after another, its Xᵀp. Each p sums to 1. */
  default void couplingMeans(Rows at, Matrix matrix, Doubles means, Doubles factors) {}

  /** Σ weight·loss*(scale·dual/weight), for duals in the conjugate's domain. */
  double conjugate(
      Doubles labels,
      Doubles weights,
      Doubles duals,
      double scale,
      Doubles scratch,
      int from,
      int to);

  /** The best intercepts when every weight is zero, or a guess that is then refined. */
  double[] nullIntercepts(Doubles labels, Doubles weights, int rows, Workers workers);

  /** Whether stretching these margins drives the loss to an infimum that it never reaches. */
  default boolean separates(Rows rows, int from, int to) {
    return false;
  }

  /** Null unless the labels mark events. */
  default @Nullable RiskSets riskSets() {
    return null;
  }
}
