package dev.sprox.kernels;

import java.lang.foreign.MemorySegment;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * A sparse matrix in compressed rows. Row i owns entries start(i) to start(i + 1), in strictly
 * ascending columns. A value is scale × stored, where stored is 1 (no array), a float or a double,
 * so that one-hot data and short decimals cost 4 and 8 bytes an entry.
 */
public final class Csr implements Matrix {
  private static final int SHORTEST_RUN = 24;
  private static final int TOUCHED = 160;

  /** A smaller matrix is done before vectors have paid for their start-up. */
  private static final long WORTH_VECTORS = 1 << 16;

  private final int rows;
  private final int columns;
  private final Longs starts;
  private final Ints indices;
  private final @Nullable Floats floats;
  private final @Nullable Doubles doubles;
  private final double scale;
  private final boolean vectors;

  private Csr(
      int rows,
      int columns,
      Longs starts,
      Ints indices,
      @Nullable Floats floats,
      @Nullable Doubles doubles,
      double scale) {
    this.rows = rows;
    this.columns = columns;
    this.starts = starts;
    this.indices = indices;
    this.floats = floats;
    this.doubles = doubles;
    this.scale = scale;
    this.vectors =
        (floats != null || doubles != null)
            && indices.length() >= Math.max(WORTH_VECTORS, (long) rows * columns / 2)
            && Kernels.chosen().vectorised();
  }

  /** Every entry equals {@code value}. */
  public static Csr uniform(int rows, int columns, Longs starts, Ints indices, double value) {
    return new Csr(rows, columns, starts, indices, null, null, value);
  }

  public static Csr ofFloats(
      int rows, int columns, Longs starts, Ints indices, Floats values, double scale) {
    return new Csr(rows, columns, starts, indices, values, null, scale);
  }

  public static Csr ofDoubles(int rows, int columns, Longs starts, Ints indices, Doubles values) {
    return new Csr(rows, columns, starts, indices, null, values, 1);
  }

  @Override
  public Csr compressed(LongFunction<MemorySegment> bytes) {
    return this;
  }

  /** Writes one entry of a matrix made {@link #alike} the source. */
  public void fill(long entry, int column, Matrix source, long sourceEntry) {
    indices.set(entry, column);
    Doubles wide = source.doubles();
    Floats narrow = source.floats();
    if (doubles != null && wide != null) {
      doubles.set(entry, wide.get(sourceEntry));
    } else if (floats != null && narrow != null) {
      floats.set(entry, narrow.get(sourceEntry));
    }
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
    return starts.get(rows) - starts.get(0);
  }

  public Longs starts() {
    return starts;
  }

  public Ints indices() {
    return indices;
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
  public long start(int row) {
    return starts.get(row);
  }

  @Override
  public int column(long entry) {
    return indices.get(entry);
  }

  @Override
  public double value(long entry) {
    if (doubles != null) {
      return doubles.get(entry);
    }
    return floats == null ? scale : scale * floats.get(entry);
  }

  @Override
  public int rowAt(long entry) {
    int low = 0;
    int high = rows;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (starts.get(middle) < entry) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  @Override
  public double dot(int row, Doubles dense) {
    long from = starts.get(row);
    long to = starts.get(row + 1L);
    return adjacent(from, to)
        ? VectorRuns.dot(this, from, (int) (to - from), dense, column(from))
        : SparseLoops.dots(this, row, row + 1, dense, 0, null);
  }

  @Override
  public void axpy(int row, double factor, Doubles dense) {
    long from = starts.get(row);
    long to = starts.get(row + 1L);
    if (adjacent(from, to)) {
      VectorRuns.axpy(this, from, (int) (to - from), factor, dense, column(from));
    } else {
      SparseLoops.axpys(this, row, row + 1, factor, null, dense);
    }
  }

  /** Whether some rows may be long runs of adjacent columns, which are quicker as vectors. */
  boolean hasRuns() {
    return vectors;
  }

  @Override
  public void addSquares(int row, double factor, Doubles dense) {
    for (long entry = starts.get(row), to = starts.get(row + 1L); entry < to; entry++) {
      double value = value(entry);
      dense.add(column(entry), factor * value * value);
    }
  }

  /** Columns ascend strictly, so the two ends tell whether a run has no gap. */
  private boolean adjacent(long from, long to) {
    return vectors
        && to - from >= SHORTEST_RUN
        && column(to - 1) - column(from) == to - from - 1
        && Deferral.ROWS.over(to - from);
  }

  @Override
  public int touch(int row) {
    long from = starts.get(row);
    long to = Math.min(starts.get(row + 1L), from + TOUCHED);
    int sum = 0;
    for (long k = from; k < to; k += 16) {
      sum += indices.get(k);
      if (floats != null) {
        sum += Float.floatToRawIntBits(floats.get(k));
      } else if (doubles != null) {
        sum += (int) Double.doubleToRawLongBits(doubles.get(k));
      }
    }
    return sum;
  }

  @Override
  public double squaredNorm(int row) {
    long from = starts.get(row);
    long to = starts.get(row + 1L);
    if (doubles == null && floats == null) {
      return scale * scale * (to - from);
    }
    return SparseLoops.squares(this, from, to);
  }
}
