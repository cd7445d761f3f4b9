package dev.sprox.kernels;

import static dev.sprox.kernels.MatrixRows.softThreshold;

import java.lang.foreign.MemorySegment;
import org.jspecify.annotations.Nullable;

/**
 * A copy of some rows with their columns renumbered, commonest first. The weights in most use then
 * share few cache lines, most indices fit 16 bits, and a row is one stream of memory:
 *
 * <pre>
 * int common, int rare, double Σ x², [double Σ x² of the omitted entries]
 * common × 16-bit column, rare × 32-bit column, (common + rare) × value</pre>
 *
 * <p>A value is stored as in the source: in 0, 4 or 8 bytes. Each product is one method for all
 * three: see {@link SparseLoops} for why. One instance serves one thread.
 */
public final class PackedRows implements RowStore {
  /** Columns numbered below this are common. */
  public static final int COMMON = 1 << 16;

  private static final int HEADER = 16;
  private static final int NORM = 1;
  private static final int OMITTED = 2;
  private static final int CACHE_LINE = 64;

  /** The hardware follows a longer row by itself. */
  private static final int TOUCHED_BYTES = 4096;

  private final Matrix source;
  private final Ints places;
  private final Longs starts;
  private final Bytes bytes;
  private final int header;
  private final int width;
  private final double scale;
  private final MemorySegment memory;
  private final long offset;
  private long[] scratch = {};
  private long end;
  private long start;
  private int common;
  private int rare;
  private double curvature;

  /**
   * A store that can read the rows of any other with the same starts and memory.
   *
   * @param places for each column of the source, 1 + its number here, or 0 to leave it out
   * @param starts has an element for each row of the source
   * @param offset where in the memory the rows that it adds will go
   */
  public PackedRows(
      Matrix source,
      Ints places,
      boolean keepsOmitted,
      Longs starts,
      MemorySegment memory,
      long offset) {
    this.source = source;
    this.places = places;
    this.starts = starts;
    this.bytes = new Bytes(memory);
    this.header = keepsOmitted ? HEADER + 8 : HEADER;
    this.width = width(source);
    this.scale = source.scale();
    this.memory = memory;
    this.offset = offset;
    this.end = bytes.first() + offset;
  }

  private static int width(Matrix source) {
    return source.doubles() != null ? 8 : source.floats() != null ? 4 : 0;
  }

  /** The most bytes that a copy of the whole matrix takes. */
  public static long bound(Matrix source) {
    return source.rows() * (HEADER + 8L) + source.nonzeros() * (width(source) + 4);
  }

  /** The most bytes that a row takes. With the places it is tighter, but reads the row. */
  public static long size(Matrix source, int row, @Nullable Ints places) {
    long entries = source.start(row + 1) - source.start(row);
    for (long k = source.start(row); places != null && k < source.start(row + 1); k++) {
      entries -= (places.get(source.column(k)) - 1) >>> 31;
    }
    return HEADER + 8 + entries * (width(source) + 4);
  }

  /** The memory that this store has filled. */
  public MemorySegment written() {
    return memory.asSlice(offset, end - bytes.first() - offset);
  }

  /** Copies a row of the source. */
  public void add(int row) {
    long from = source.start(row);
    int length = (int) (source.start(row + 1) - from);
    if (scratch.length < 2 * length) {
      scratch = new long[3 * length];
    }
    findPlaces(from, length, scratch);
    partition(length, scratch);
    start = end;
    end = values() + (long) width * (common + rare);
    starts.set(row, start);
    writeColumns(scratch, length);
    double kept =
        writeValues(from, scratch, 0, common, values())
            + writeValues(from, scratch, length, rare, rareValues());
    bytes.setDouble(start, NORM, scale * scale * kept);
    if (header > HEADER) {
      bytes.setDouble(start, OMITTED, Math.max(0, source.squaredNorm(row) - scale * scale * kept));
    }
  }

  /** A loop of its own, so that nothing waits on its cache misses, and they overlap. */
  private void findPlaces(long from, int length, long[] found) {
    boolean dense = source.dense();
    for (int k = 0; k < length; k++) {
      found[k] = places.get(dense ? k : source.column(from + k)) - 1L;
    }
  }

  /**
   * Lists the common entries from 0 and the rare ones from {@code length}, each as its position and
   * its place. Both lists get every entry, and move on only past their own: no branch to
   * mispredict.
   */
  private void partition(int length, long[] lists) {
    int commonEnd = 0;
    int rareEnd = length;
    for (int k = 0; k < length; k++) {
      int place = (int) lists[k];
      lists[commonEnd] = lists[rareEnd] = ((long) k << 32) + place;
      commonEnd += ((place >>> 16) - 1) >>> 31;
      rareEnd += (COMMON - 1 - place) >>> 31;
    }
    common = commonEnd;
    rare = rareEnd - length;
  }

  private void writeColumns(long[] lists, int length) {
    long columns = start + header;
    long rareColumns = rareColumns();
    bytes.setInt(start, 0, common);
    bytes.setInt(start, 1, rare);
    for (int k = 0, count = common; k < count; k++) {
      bytes.setChar(columns, k, (char) lists[k]);
    }
    for (int k = 0, count = rare; k < count; k++) {
      bytes.setInt(rareColumns, k, (int) lists[length + k]);
    }
  }

  /** Returns the sum of their squares. */
  private double writeValues(long from, long[] list, int first, int count, long values) {
    Floats floats = source.floats();
    Doubles doubles = source.doubles();
    double squares = width == 0 ? count : 0;
    for (int k = 0; floats != null && k < count; k++) {
      float value = floats.get(from + (list[first + k] >>> 32));
      bytes.setFloat(values, k, value);
      squares += (double) value * value;
    }
    for (int k = 0; doubles != null && k < count; k++) {
      double value = doubles.get(from + (list[first + k] >>> 32));
      bytes.setDouble(values, k, value);
      squares += value * value;
    }
    return squares;
  }

  private long rareColumns() {
    return start + header + 2L * common;
  }

  private long values() {
    return rareColumns() + 4L * rare;
  }

  private long rareValues() {
    return values() + (long) width * common;
  }

  private double value(long values, int k) {
    return width == 0
        ? 1
        : width == 4 ? (double) bytes.getFloat(values, k) : bytes.getDouble(values, k);
  }

  @Override
  public int seek(int row) {
    start = starts.get(row);
    common = bytes.getInt(start, 0);
    rare = bytes.getInt(start, 1);
    return common + rare;
  }

  @Override
  public double dot(Doubles z) {
    long columns = start + header;
    long values = values();
    int count = common;
    assert start >= bytes.first() : "a row before the memory, at " + start;
    double even = 0;
    double odd = 0; // Two sums that take turns, so that an addition need not wait for the last.
    if (width == 0) {
      for (int k = 0; k < count; k++) {
        double sum = even + z.get(bytes.getChar(columns, k));
        even = odd;
        odd = sum;
      }
    } else if (width == 4) {
      for (int k = 0; k < count; k++) {
        double sum = even + bytes.getFloat(values, k) * z.get(bytes.getChar(columns, k));
        even = odd;
        odd = sum;
      }
    } else {
      for (int k = 0; k < count; k++) {
        double sum = even + bytes.getDouble(values, k) * z.get(bytes.getChar(columns, k));
        even = odd;
        odd = sum;
      }
    }
    long rareColumns = rareColumns();
    long rareValues = rareValues();
    double last = 0;
    for (int k = 0, rares = rare; k < rares; k++) {
      last += value(rareValues, k) * z.get(bytes.getInt(rareColumns, k));
    }
    curvature = bytes.getDouble(start, NORM);
    return scale * (even + odd + last);
  }

  @Override
  public double dot(Doubles z, Doubles shape) {
    long columns = start + header;
    long values = values();
    int count = common;
    double sum = 0;
    double squares = 0;
    if (width == 0) {
      for (int k = 0; k < count; k++) {
        long column = bytes.getChar(columns, k);
        double gain = shape.get(2 * column);
        sum += gain * softThreshold(z.get(column), shape.get(2 * column + 1));
        squares += gain;
      }
    } else {
      for (int k = 0; k < count; k++) {
        long column = bytes.getChar(columns, k);
        double value = width == 4 ? (double) bytes.getFloat(values, k) : bytes.getDouble(values, k);
        double scaled = value * shape.get(2 * column);
        sum += scaled * softThreshold(z.get(column), shape.get(2 * column + 1));
        squares += scaled * value;
      }
    }
    long rareColumns = rareColumns();
    long rareValues = rareValues();
    for (int k = 0, rares = rare; k < rares; k++) {
      long column = bytes.getInt(rareColumns, k) & Integer.MAX_VALUE;
      double value = value(rareValues, k);
      double scaled = value * shape.get(2 * column);
      sum += scaled * softThreshold(z.get(column), shape.get(2 * column + 1));
      squares += scaled * value;
    }
    curvature = scale * scale * squares;
    return scale * sum;
  }

  @Override
  public double curvature() {
    return curvature;
  }

  @Override
  public double omittedSquares() {
    return header > HEADER ? bytes.getDouble(start, OMITTED) : 0;
  }

  @Override
  public void axpy(double factor, Doubles z) {
    long columns = start + header;
    long values = values();
    int count = common;
    assert start >= bytes.first() : "a row before the memory, at " + start;
    assert values + (long) width * (count + rare) <= bytes.first() + memory.byteSize()
        : "a row past the memory";
    assert count + rare <= z.length() : "a vector of " + z.length();
    double scaled = factor * scale;
    if (width == 0) {
      for (int k = 0; k < count; k++) {
        z.add(bytes.getChar(columns, k), scaled);
      }
    } else if (width == 4) {
      for (int k = 0; k < count; k++) {
        z.add(bytes.getChar(columns, k), scaled * bytes.getFloat(values, k));
      }
    } else {
      for (int k = 0; k < count; k++) {
        z.add(bytes.getChar(columns, k), scaled * bytes.getDouble(values, k));
      }
    }
    long rareColumns = rareColumns();
    long rareValues = rareValues();
    for (int k = 0, rares = rare; k < rares; k++) {
      z.add(bytes.getInt(rareColumns, k), scaled * value(rareValues, k));
    }
  }

  @Override
  public int touch(int row) {
    long first = starts.get(row);
    long size = bytes.getInt(first, 0) * (width + 2L) + bytes.getInt(first, 1) * (width + 4L);
    int last = (int) Math.min(header + size - 2, TOUCHED_BYTES) / 2;
    int sum = bytes.getChar(first, last);
    for (int k = CACHE_LINE / 2; k < last; k += CACHE_LINE / 2) {
      sum += bytes.getChar(first, k);
    }
    return sum;
  }

  @Override
  public int touchRare(int row, Doubles z) {
    long first = starts.get(row);
    long rareColumns = first + header + 2L * bytes.getInt(first, 0);
    long sum = 0;
    for (int k = 0, rares = bytes.getInt(first, 1); k < rares; k++) {
      sum += Double.doubleToRawLongBits(z.get(bytes.getInt(rareColumns, k)));
    }
    return (int) sum;
  }
}
