package dev.sprox.kernels;

import static dev.sprox.kernels.Memory.UNSIGNED;
import static dev.sprox.kernels.Memory.doubleAt;
import static dev.sprox.kernels.Memory.intAt;
import static dev.sprox.kernels.Memory.put;

import java.lang.foreign.MemorySegment;
import java.util.function.LongFunction;

/**
 * One thread's part in a Gram matrix. It copies the dense columns of some rows to a panel, as √d·(x
 * − centre) and column by column, for tiles to multiply. The products that involve a sparse column
 * it adds to the sum at once.
 */
public final class GramPanel {
  /** Long enough to hide the end of a tile, and short enough for its operands to stay in cache. */
  private static final int MOST_ROWS = 512;

  /** Rows that are transposed together: a cache line of the panel. */
  private static final int BAND = 8;

  private final Matrix matrix;
  private final Ints places;
  private final int dense;
  private final int width;
  private final int capacity;
  private final BlockKernels kernels;
  private final Doubles values;
  private final Doubles origin;
  private final Doubles band;
  private final Ints sparsePlaces;
  private final Doubles sparseValues;
  private final double[] roots = new double[BAND];
  private int length;

  /**
   * An empty panel.
   *
   * @param places each column's place in the sum; those of a kind ascend
   * @param dense the places below this are dense, and place 0 is a constant
   */
  public GramPanel(
      Matrix matrix,
      Ints places,
      int dense,
      BlockKernels kernels,
      LongFunction<MemorySegment> bytes) {
    this.matrix = matrix;
    this.places = places;
    this.dense = dense;
    this.width = (dense + 3) & -4;
    this.capacity = Math.min(MOST_ROWS, BlockKernels.aligned(matrix.rows()));
    this.kernels = kernels;
    this.values = Doubles.of(bytes.apply(8L * (dense + BlockKernels.TILE) * stride()));
    this.origin = Doubles.of(bytes.apply(8L * width));
    this.band = Doubles.of(bytes.apply(8L * BAND * width));
    this.sparsePlaces = Ints.of(bytes.apply(4L * (matrix.columns() + 1)));
    this.sparseValues = Doubles.of(bytes.apply(8L * (matrix.columns() + 1)));
  }

  public Doubles values() {
    return values;
  }

  public int stride() {
    return capacity + 8;
  }

  /** The rows of the last fill, padded with zeros to an aligned length. */
  public int length() {
    return length;
  }

  /** Sets the centres, of which only those of dense columns are used. */
  public void centre(Doubles centres) {
    origin.set(0, 1);
    for (int j = 0; j < matrix.columns(); j++) {
      if (places.get(j) < dense) {
        origin.set(places.get(j), -centres.get(j));
      }
    }
  }

  /** Takes rows whose factor is not zero until the panel is full, and returns the next row. */
  public int fill(int from, int to, Doubles factors, Doubles sum, int sumStride) {
    int row = from;
    for (length = 0; length < capacity && (row < to || length % BlockKernels.ALIGNMENT != 0); ) {
      for (int slot = 0; slot < BAND; slot++) {
        while (row < to && !(factors.get(row) > 0)) {
          row++;
        }
        roots[slot] = row < to ? Math.sqrt(factors.get(row)) : 0;
        if (row < to && matrix.dense()) {
          copyDense(row++, slot * width);
        } else if (row < to) {
          addSparse(split(row, slot * width), factors.get(row++), slot * width, sum, sumStride);
        }
      }
      transpose();
      length += BAND;
    }
    return row;
  }

  private void copyDense(int row, int at) {
    long entry = matrix.start(row) - 1;
    Floats floats = matrix.floats();
    double scale = matrix.scale();
    band.set(at, 1);
    if (floats != null) {
      for (int place = 1; place < dense; place++) {
        band.set(at + place, scale * floats.get(entry + place) + origin.get(place));
      }
    } else {
      for (int place = 1; place < dense; place++) {
        band.set(at + place, matrix.value(entry + place) + origin.get(place));
      }
    }
  }

  /** Puts a row's dense entries in the band and lists the rest, without a branch on their kind. */
  private int split(int row, int at) {
    for (long place = 0; place < width; place = (place + 1) & Memory.INDEX) {
      band.set(at + place, origin.get(place));
    }
    int count = 0;
    for (long entry = matrix.start(row) & Memory.INDEX, end = matrix.start(row + 1);
        entry < end;
        entry = (entry + 1) & Memory.INDEX) {
      int place = places.get(matrix.column(entry));
      double value = matrix.value(entry);
      int isDense = (place - dense) >>> 31;
      band.set(at + (place & -isDense), value + origin.get(place & -isDense));
      sparsePlaces.set(count, place);
      sparseValues.set(count, value);
      count += 1 - isDense;
    }
    band.set(at, 1);
    return count;
  }

  private void addSparse(int count, double factor, int at, Doubles sum, int sumStride) {
    MemorySegment memory = sum.memory();
    MemorySegment listed = sparsePlaces.memory();
    MemorySegment entries = sparseValues.memory();
    long listedAt = sparsePlaces.offset(0);
    long entriesAt = sparseValues.offset(0);
    for (long a = 0; a < count; a = (a + 1) & Memory.INDEX) {
      long start = (long) sparsePlaces.get(a) * sumStride;
      long base = sum.offset(start);
      double scaled = factor * sparseValues.get(a);
      kernels.axpy(scaled, band, at, sum, start, width);
      for (long b = 0; b <= a; b = (b + 1) & Memory.INDEX) {
        long place = base + 8 * (intAt(listed, listedAt + 4 * b) & UNSIGNED);
        put(memory, place, doubleAt(memory, place) + scaled * doubleAt(entries, entriesAt + 8 * b));
      }
    }
  }

  /** Writes one cache line of each column. */
  private void transpose() {
    MemorySegment from = band.memory();
    MemorySegment to = values.memory();
    long step = 8 * (width & UNSIGNED);
    long stride = 8L * stride();
    long fromAt = band.offset(0);
    long toAt = values.offset(length);
    for (long end = fromAt + 8L * dense;
        fromAt < end;
        fromAt = (fromAt + 8) & Memory.ADDRESS, toAt = (toAt + stride) & Memory.ADDRESS) {
      put(to, toAt, roots[0] * doubleAt(from, fromAt));
      put(to, toAt + 8, roots[1] * doubleAt(from, fromAt + step));
      put(to, toAt + 16, roots[2] * doubleAt(from, fromAt + 2 * step));
      put(to, toAt + 24, roots[3] * doubleAt(from, fromAt + 3 * step));
      put(to, toAt + 32, roots[4] * doubleAt(from, fromAt + 4 * step));
      put(to, toAt + 40, roots[5] * doubleAt(from, fromAt + 5 * step));
      put(to, toAt + 48, roots[6] * doubleAt(from, fromAt + 6 * step));
      put(to, toAt + 56, roots[7] * doubleAt(from, fromAt + 7 * step));
    }
  }
}
