package dev.sprox.linalg;

import dev.sprox.kernels.layout.Matrix;
import dev.sprox.kernels.layout.RowTile;
import dev.sprox.kernels.layout.Tiers;
import dev.sprox.kernels.memory.Doubles;
import dev.sprox.parallel.Workspace;
import java.util.function.IntToDoubleFunction;

/** Means over some evenly spaced rows: of x and x² in each of the first columns, and of ‖x‖². */
public record RowSample(Doubles mean, Doubles squares, double squaredNorm) {
  private static final int ROWS = 512;

  /** Over fewer rows, for an estimate that is wanted at once. */
  public static double meanSquaredNorm(Matrix matrix) {
    int count = Math.min(ROWS / 8, matrix.rows());
    double squares = 0;
    for (long k = 0; k < count; k++) {
      squares += matrix.squaredNorm((int) (k * matrix.rows() / count));
    }
    return squares / count;
  }

  /** Σ factor·x² over Σ x², in a few rows; NaN if those are empty. */
  public static double meanFactor(Matrix matrix, IntToDoubleFunction factor) {
    int count = Math.min(ROWS / 8, Math.ceilDiv(matrix.rows(), 8));
    double scaled = 0;
    double squares = 0;
    for (long k = 0; k < count; k++) {
      int row = (int) (k * matrix.rows() / count);
      for (long entry = matrix.start(row), end = matrix.start(row + 1); entry < end; entry++) {
        double square = matrix.value(entry) * matrix.value(entry);
        squares += square;
        scaled += square * factor.applyAsDouble(matrix.column(entry));
      }
    }
    return scaled / squares;
  }

  public static RowSample of(Matrix matrix, int columns, Workspace memory) {
    Doubles mean = memory.doubles(columns);
    Doubles squares = memory.doubles(columns);
    double norms = 0;
    int sampled = Math.min(matrix.rows(), ROWS);
    for (long k = 0; k < sampled; k++) {
      int row = (int) (k * matrix.rows() / sampled);
      for (RowTile tile = RowTile.pass(matrix, row, row + 1); tile.next(); ) {
        int end = tile.firstFrom(columns, 0, tile.entries());
        norms += tile.squares(0, tile.entries());
        tile.axpy(0, end, 1.0 / sampled, mean);
        tile.square();
        tile.axpy(0, end, 1.0 / sampled, squares);
      }
    }
    return new RowSample(mean, squares, norms / sampled);
  }

  /**
   * How many of the first {@code columns} make up the mean row: those in 2⁻⁷ of the rows or more.
   */
  public static int commonColumns(Matrix matrix, int columns) {
    return Math.min(columns, Tiers.upTo(matrix, 7));
  }
}
