package dev.sprox.path;

import dev.sprox.kernels.DenseKernels;
import dev.sprox.kernels.Doubles;
import dev.sprox.kernels.Kernels;
import dev.sprox.kernels.LaneKernels;
import dev.sprox.kernels.LossKernels.Rows;
import dev.sprox.loss.SquaredLoss;
import dev.sprox.objective.Objective;
import dev.sprox.parallel.Workers;
import dev.sprox.parallel.Workspace;
import java.util.Arrays;

/**
 * A quadratic model of the loss in each lane. Its slopes are {@code slopes + lag·curvatures}, where
 * the lag is a move of the intercept that the array does not hold yet. The intercept follows every
 * step of a weight, which centres the columns at no cost, and keeps the slopes' sum at zero.
 */
final class RowModel {
  /** The arrays with an element for each row and lane. */
  static final int ARRAYS = 5;

  private static final int PIECE = 2048;

  final Doubles slopes;
  final Doubles curvatures;
  final double[] intercepts;
  final double[] lag;

  /** 1 / Σ curvatures, or 0 without an intercept. */
  final double[] compliance;

  /** Whether the model is the loss itself, so that its curvatures never change. */
  final boolean exact;

  private final Bundle bundle;
  private final Objective objective;
  private final LaneKernels kernels;
  private final DenseKernels dense = Kernels.chosen().dense();
  private final Workers workers;
  private final int width;
  private final Doubles settledSlopes;
  private final Doubles scratch;
  private final double[] earlierIntercepts;
  private Doubles margins;
  private Doubles earlierMargins;

  private interface Piece {
    void run(int from, int to);
  }

  RowModel(Bundle bundle, Workers workers, Workspace workspace) {
    this.bundle = bundle;
    this.objective = bundle.member(0);
    this.kernels = bundle.kernels;
    this.workers = workers;
    this.width = bundle.width;
    this.exact = objective.loss() instanceof SquaredLoss;
    long length = (long) bundle.rows() * width;
    this.slopes = workspace.doubles(length);
    this.curvatures = exact ? bundle.rowWeights : workspace.doubles(length);
    this.settledSlopes = workspace.doubles(length);
    this.margins = workspace.doubles(length);
    this.earlierMargins = workspace.doubles(length);
    this.scratch = workspace.doubles(Math.min(PIECE, length));
    this.intercepts = bundle.nullIntercepts.clone();
    this.earlierIntercepts = new double[width];
    this.lag = new double[width];
    this.compliance = new double[width];
    clearMargins();
  }

  /** With the offsets. Steps leave them behind, until they are built again. */
  Doubles margins() {
    return margins;
  }

  /** Sets the margins to those of zero weights. */
  void clearMargins() {
    inPieces(this::clearMargins);
  }

  private void clearMargins(int from, int to) {
    for (int row = from; row < to; row++) {
      double offset = objective.offset(row);
      for (int lane = 0; lane < width; lane++) {
        margins.set((long) row * width + lane, intercepts[lane] + offset);
      }
    }
  }

  /** Goes on by {@code stride} times the move since the last call. */
  void extrapolate(double stride) {
    Doubles now = margins;
    Doubles next = earlierMargins;
    inPieces(
        (from, to) ->
            dense.combine(1 + stride, now, -stride, next, next, from * width, to * width));
    margins = next;
    earlierMargins = now;
    for (int lane = 0; lane < width; lane++) {
      double intercept = intercepts[lane];
      intercepts[lane] += stride * (intercept - earlierIntercepts[lane]);
      earlierIntercepts[lane] = intercept;
    }
  }

  /** Takes the loss's slopes at the margins, and its curvatures too if asked. */
  void linearise(boolean curve) {
    double[] totals = new double[width];
    double[] stiffness = new double[width];
    inPieces(
        (from, to) -> {
          evaluate((long) from * width, (to - from) * width, curve && !exact);
          kernels.addTotals(slopes, totals, from, to);
          if (curve) {
            kernels.addTotals(curvatures, stiffness, from, to);
          }
        });
    for (int lane = 0; objective.intercept() && lane < bundle.lanes; lane++) {
      compliance[lane] = curve ? 1 / stiffness[lane] : compliance[lane];
      lag[lane] = -totals[lane] * compliance[lane];
    }
  }

  private void evaluate(long first, int length, boolean curve) {
    Rows rows =
        new Rows(
            bundle.labels.slice(first, length),
            bundle.rowWeights.slice(first, length),
            margins.slice(first, length),
            slopes.slice(first, length),
            curve ? curvatures.slice(first, length) : scratch);
    objective.loss().evaluate(rows, 0, length);
  }

  /** Applies the lag. Returns the farthest that a lane's slopes have moved since the last call. */
  double settle() {
    double[] squares = new double[width];
    inPieces(
        (from, to) -> {
          kernels.shift(lag, curvatures, slopes, from, to);
          dense.combine(1, slopes, -1, settledSlopes, settledSlopes, from * width, to * width);
          kernels.addSquares(settledSlopes, squares, from, to);
          settledSlopes.copyFrom(slopes, (long) from * width, (long) to * width);
        });
    double largest = 0;
    for (int lane = 0; lane < bundle.lanes; lane++) {
      intercepts[lane] += lag[lane];
      largest = Math.max(largest, squares[lane]);
    }
    Arrays.fill(lag, 0);
    return Math.sqrt(largest);
  }

  private void inPieces(Piece piece) {
    for (int from = 0, to; from < bundle.rows(); from = to) {
      workers.checkpoint();
      to = from + Math.min(PIECE / width, bundle.rows() - from);
      piece.run(from, to);
    }
  }
}
