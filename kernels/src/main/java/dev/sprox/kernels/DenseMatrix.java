package dev.sprox.kernels;

import java.lang.foreign.MemorySegment;
import java.util.Objects;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * A matrix with no indices: entry row·columns + column holds a value, zero or not. A value is scale
 * × a float, or a double.
 */
public final class DenseMatrix implements Matrix {
  /** A smaller matrix is done before vectors have paid for their start-up. */
  private static final long WORTH_VECTORS = 1 << 15;

  /** The hardware follows a row by itself once its first cache lines have been read. */
  private static final int TOUCHED = 64;

  /** Rows in a tile of a transposition, so that each write fills a cache line. */
  private static final int TILE = 16;

  private final int rows;
  private final int columns;
  private final @Nullable Floats floats;
  private final @Nullable Doubles doubles;
  private final double scale;
  private final double perColumn;
  private final boolean vectors;

  private DenseMatrix(
      int rows,
      int columns,
      @Nullable Floats floats,
      @Nullable Doubles doubles,
      double scale,
      boolean vectors) {
    this.rows = rows;
    this.columns = columns;
    this.floats = floats;
    this.doubles = doubles;
    this.scale = scale;
    this.perColumn = 1.0 / columns;
    this.vectors = vectors;
  }

  public static DenseMatrix ofFloats(int rows, int columns, Floats values, double scale) {
    return new DenseMatrix(rows, columns, values, null, scale, worthVectors(rows, columns));
  }

  public static DenseMatrix ofDoubles(int rows, int columns, Doubles values) {
    return new DenseMatrix(rows, columns, null, values, 1, worthVectors(rows, columns));
  }

  private static boolean worthVectors(int rows, int columns) {
    return (long) rows * columns >= WORTH_VECTORS && Kernels.chosen().vectorised();
  }

  /** A matrix still to be filled, which stores its values as this one does. */
  public DenseMatrix alike(int rowCount, int columnCount, LongFunction<MemorySegment> bytes) {
    long entries = (long) rowCount * columnCount;
    return doubles == null
        ? new DenseMatrix(
            rowCount, columnCount, Floats.of(bytes.apply(4 * entries)), null, scale, vectors)
        : new DenseMatrix(
            rowCount, columnCount, null, Doubles.of(bytes.apply(8 * entries)), 1, vectors);
  }

  /** Fills a range of rows, in a matrix made {@link #alike} the source, with its listed columns. */
  public void fillColumns(DenseMatrix source, Ints sourceColumns, int from, int to) {
    for (int row = from; row < to; row++) {
      long start = start(row);
      long sourceStart = source.start(row);
      for (int column = 0; column < columns; column++) {
        fill(start + column, source, sourceStart + sourceColumns.get(column));
      }
    }
  }

  /**
   * Fills a range of columns, in a matrix made {@link #alike} the source, with those rows of it.
   */
  public void fillTransposed(DenseMatrix source, int from, int to) {
    for (int first = from; first < to; first += TILE) {
      int last = Math.min(to, first + TILE);
      for (int row = 0; row < rows; row++) {
        for (int column = first; column < last; column++) {
          fill(start(row) + column, source, source.start(column) + row);
        }
      }
    }
  }

  private void fill(long entry, DenseMatrix source, long sourceEntry) {
    if (doubles != null && source.doubles != null) {
      doubles.set(entry, source.doubles.get(sourceEntry));
    } else if (floats != null && source.floats != null) {
      floats.set(entry, source.floats.get(sourceEntry));
    }
  }

  private boolean vectors(long elements) {
    return vectors && Deferral.ROWS.over(elements);
  }

  /** Whether this matrix's operations use the Vector API. */
  public boolean vectorised() {
    return vectors;
  }

  @Override
  public boolean dense() {
    return true;
  }

  @Override
  public int rows() {
    return rows;
  }

  @Override
  public int columns() {
    return columns;
  }

  @Override
  public long nonzeros() {
    return start(rows);
  }

  @Override
  public long start(int row) {
    return (long) row * columns;
  }

  @Override
  public int column(long entry) {
    long row = (long) ((entry + 0.5) * perColumn); // Exact below 2^50 entries.
    return (int) (entry - row * columns);
  }

  @Override
  public double value(long entry) {
    return scale * stored(entry);
  }

  /** A value without the scale. */
  double stored(long entry) {
    if (doubles != null) {
      return doubles.get(entry);
    }
    return floats == null ? 0 : floats.get(entry);
  }

  @Override
  public @Nullable Floats floats() {
    return floats;
  }

  @Override
  public @Nullable Doubles doubles() {
    return doubles;
  }

  @Override
  public double scale() {
    return scale;
  }

  @Override
  public int rowAt(long entry) {
    if (entry <= 0) {
      return 0;
    }
    return columns == 0 ? rows : (int) Math.min(rows, Math.ceilDiv(entry, columns));
  }

  @Override
  public double dot(int row, Doubles dense) {
    return vectors(columns)
        ? VectorRuns.dot(this, start(row), columns, dense, 0)
        : ScalarRows.dot(this, row, dense);
  }

  @Override
  public void axpy(int row, double factor, Doubles dense) {

    if (vectors(columns)) {
      VectorRuns.axpy(this, start(row), columns, factor, dense, 0);
    } else {
      ScalarRows.axpy(this, row, columns, factor, dense);
    }
  }

  /** margins[i] = x_i · weights + intercept, on a range of rows. */
  void margins(Doubles weights, double intercept, Doubles margins, int from, int to) {
    if (vectors(start(to) - start(from))) {
      VectorRows.margins(this, weights, intercept, margins, from, to);
    } else {
      ScalarRows.margins(this, weights, intercept, margins, from, to);
    }
  }

  /** gradient += Σ slopes[i] · x_i, over a range of rows. */
  void gradient(Doubles slopes, Doubles gradient, int from, int to) {
    if (vectors(start(to) - start(from))) {
      VectorRows.gradient(this, slopes, gradient, from, to);
    } else {
      ScalarRows.gradient(this, slopes, gradient, from, to);
    }
  }

  @Override
  public void addSquares(int row, double factor, Doubles dense) {
    if (vectors(columns)) {
      VectorRuns.addSquares(this, start(row), columns, factor, dense);
    } else {
      ScalarRows.addSquares(this, row, factor, dense);
    }
  }

  @Override
  public double squaredNorm(int row) {
    return vectors(columns)
        ? VectorRuns.squares(this, start(row), columns)
        : ScalarRows.squaredNorm(this, row);
  }

  @Override
  public int touch(int row) {
    int sum = 0;
    for (int column = 0; column < Math.min(columns, TOUCHED); column += 8) {
      sum += (int) Double.doubleToRawLongBits(stored(start(row) + column));
    }
    return sum;
  }

  /** Shares the values, so that only the indices take memory. */
  @Override
  public Csr compressed(LongFunction<MemorySegment> bytes) {
    Longs starts = Longs.of(bytes.apply(8 * (rows + 1L)));
    Ints indices = Ints.of(bytes.apply(4 * nonzeros()));
    starts.set(0, 0);
    for (int row = 0; row < rows; row++) {
      long start = start(row);
      starts.set(row + 1L, start + columns);
      for (int column = 0; column < columns; column++) {
        indices.set(start + column, column);
      }
    }
    return doubles != null
        ? Csr.ofDoubles(rows, columns, starts, indices, doubles)
        : Csr.ofFloats(rows, columns, starts, indices, Objects.requireNonNull(floats), scale);
  }
}
