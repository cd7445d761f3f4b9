package dev.sprox.kernels;

import java.lang.foreign.MemorySegment;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * A matrix by rows, whatever its layout. Row i owns the entries from start(i) to start(i + 1), in
 * strictly ascending columns; a dense layout has an entry for each zero too. A value is scale ×
 * stored, where stored is 1 (no array), a float or a double.
 *
 * <p>Hot loops use the operations on whole rows, so that the dispatch costs nothing.
 */
public interface Matrix {
  int rows();

  int columns();

  /** The number of entries, which is what a pass costs. */
  long nonzeros();

  /** Whether this is a {@link DenseMatrix}, in which entry = row·columns + column. */
  default boolean dense() {
    return false;
  }

  long start(int row);

  int column(long entry);

  double value(long entry);

  /** The stored values, if they are floats. */
  @Nullable Floats floats();

  /** The stored values, if they are doubles. */
  @Nullable Doubles doubles();

  double scale();

  /** The first row that starts at or after {@code entry}. */
  int rowAt(long entry);

  /** x_row · dense. */
  double dot(int row, Doubles dense);

  /** dense += factor · x_row. */
  void axpy(int row, double factor, Doubles dense);

  /** dense += factor · x_row², entry by entry. */
  void addSquares(int row, double factor, Doubles dense);

  /** ‖x_row‖². */
  double squaredNorm(int row);

  /**
   * Starts to fetch a row, so that the cache misses of several overlap. Java has no prefetch; the
   * caller must keep the result, or the reads are dropped.
   */
  int touch(int row);

  /** The same entries with an index for each. Only a layout without them takes memory. */
  Csr compressed(LongFunction<MemorySegment> bytes);

  /** A matrix still to be {@link Csr#fill filled}, which stores its values as this one does. */
  default Csr alike(
      int rows, int columns, Longs starts, long entries, LongFunction<MemorySegment> bytes) {
    Ints indices = Ints.of(bytes.apply(4 * entries));
    if (doubles() != null) {
      return Csr.ofDoubles(rows, columns, starts, indices, Doubles.of(bytes.apply(8 * entries)));
    }
    return floats() == null
        ? Csr.uniform(rows, columns, starts, indices, scale())
        : Csr.ofFloats(
            rows, columns, starts, indices, Floats.of(bytes.apply(4 * entries)), scale());
  }
}
