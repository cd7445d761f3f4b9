package dev.sprox.kernels;

import static dev.sprox.kernels.Memory.doubleAt;
import static dev.sprox.kernels.Memory.put;

import java.lang.foreign.MemorySegment;
import java.util.function.IntUnaryOperator;
import java.util.function.LongFunction;

/**
 * Columns times the roots of their rows' curvatures, as floats, for coordinate descent on a
 * quadratic model. Floats do, because they only shape a step whose gradient is exact. Each column
 * multiplies one stretch of a residual, and keeps a unit of its own, so that no scale overflows.
 * Different columns may be filled at the same time.
 */
public final class ScaledColumns {
  /** A column with a larger share of nonzeros is quicker without indices, in vectors. */
  private static final double DENSE = 0.3;

  /** Squared norms whose columns are far from the limits of a float. */
  private static final double SAFE_SQUARES = 1e20;

  private final int rows;
  private final int padded;
  private final BlockKernels kernels;
  private final Longs starts;
  private final Longs indexStarts;
  private final Ints lengths; // −1 for a dense column.
  private final Doubles units;
  private final Floats values;
  private final Ints indices;

  /** Room for columns with these numbers of entries. */
  public ScaledColumns(
      int rows, int count, IntUnaryOperator entries, LongFunction<MemorySegment> bytes) {
    this.rows = rows;
    this.padded = BlockKernels.aligned(rows);
    this.starts = Longs.of(bytes.apply(8 * (count + 1L)));
    this.indexStarts = Longs.of(bytes.apply(8 * (count + 1L)));
    this.lengths = Ints.of(bytes.apply(4L * count));
    this.units = Doubles.of(bytes.apply(8L * count));
    for (int column = 0; column < count; column++) {
      int length = entries.applyAsInt(column);
      boolean dense = length > DENSE * rows;
      lengths.set(column, dense ? -1 : length);
      starts.set(column + 1L, starts.get(column) + (dense ? padded : length));
      indexStarts.set(column + 1L, indexStarts.get(column) + (dense ? 0 : length));
    }
    this.values = Floats.of(bytes.apply(4 * starts.get(count)));
    this.indices = Ints.of(bytes.apply(4 * indexStarts.get(count)));
    this.kernels = BlockKernels.chosen(values.length() - indices.length());
  }

  public boolean dense(int column) {
    return lengths.get(column) < 0;
  }

  /** What a product with the column costs, in sparse entries. */
  public double cost(int column) {
    return dense(column) ? DENSE * rows : lengths.get(column);
  }

  /** Stores roots·(x − centre) as a dense column, and returns its squared norm. */
  public double fillDense(int column, Doubles x, double centre, Doubles roots) {
    double squares = scaleDense(starts.get(column), x, centre, roots, 1);
    units.set(column, unit(squares));
    if (units.get(column) != 1) {
      scaleDense(starts.get(column), x, centre, roots, 1 / units.get(column));
    }
    return squares;
  }

  private double scaleDense(long start, Doubles x, double centre, Doubles roots, double factor) {
    MemorySegment from = x.memory();
    MemorySegment scales = roots.memory();
    MemorySegment to = values.memory();
    long fromAt = x.offset(0);
    long scalesAt = roots.offset(0);
    long toAt = values.offset(start);
    double even = 0;
    double odd = 0;
    for (long i = 0, count = rows; i < count; i = (i + 1) & Memory.INDEX) {
      double value = doubleAt(scales, scalesAt + 8 * i) * (doubleAt(from, fromAt + 8 * i) - centre);
      put(to, toAt + 4 * i, (float) (factor * value));
      double sum = even + value * value;
      even = odd;
      odd = sum;
    }
    return even + odd;
  }

  /**
   * Stores roots·x for a line of a transposed matrix, leaving out the zeros. Writes Σ roots²·x and
   * Σ roots²·x².
   */
  public void fillSparse(int column, Matrix lines, int line, Doubles roots, double[] sums) {
    scaleSparse(column, lines, line, roots, 1, sums);
    units.set(column, unit(sums[1]));
    if (units.get(column) != 1) {
      scaleSparse(column, lines, line, roots, 1 / units.get(column), sums);
    }
  }

  private void scaleSparse(
      int column, Matrix lines, int line, Doubles roots, double factor, double[] sums) {
    long start = starts.get(column);
    long indexStart = indexStarts.get(column);
    double sum = 0;
    double squares = 0;
    int kept = 0;
    for (long entry = lines.start(line) & Memory.INDEX, end = lines.start(line + 1);
        entry < end;
        entry = (entry + 1) & Memory.INDEX) {
      int row = lines.column(entry);
      double root = roots.get(row);
      double value = root * lines.value(entry);
      values.set(start + kept, (float) (factor * value));
      indices.set(indexStart + kept, row);
      sum += root * value;
      squares += value * value;
      kept += (int) (-Double.doubleToRawLongBits(root) >>> 63);
    }
    lengths.set(column, kept);
    sums[0] = sum;
    sums[1] = squares;
  }

  private static double unit(double squares) {
    return squares == 0 || (squares < SAFE_SQUARES && squares * SAFE_SQUARES > 1)
        ? 1
        : Math.sqrt(squares);
  }

  /** The column's product with the residual. */
  public double dot(int column, Floats residual) {
    int length = lengths.get(column);
    return units.get(column)
        * (length < 0
            ? kernels.dot(values, starts.get(column), residual, 0, padded)
            : FloatLoops.dot(
                values, starts.get(column), indices, indexStarts.get(column), length, residual));
  }

  /** residual += factor·column. */
  public void axpy(int column, double factor, Floats residual) {
    int length = lengths.get(column);
    float scaled = (float) (factor * units.get(column));
    if (length < 0) {
      kernels.axpy(scaled, values, starts.get(column), residual, 0, padded);
    } else {
      FloatLoops.axpy(
          scaled, values, starts.get(column), indices, indexStarts.get(column), length, residual);
    }
  }
}
