package dev.sprox.kernels.layout;

import dev.sprox.kernels.memory.Allocator;
import dev.sprox.kernels.memory.Doubles;
import dev.sprox.kernels.memory.Floats;
import dev.sprox.kernels.memory.Ints;
import dev.sprox.kernels.memory.Longs;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A matrix by rows, whatever its layout. Row i owns the entries from start(i) to start(i + 1), in
 * strictly ascending columns; a dense layout has an entry for each zero too. A value is scale ×
 * stored, where stored is 1 (no array), a float or a double.
 *
 * <p>Hot loops read it through a {@link RowTile}.
 */
public interface Matrix {
  int rows();

  int columns();

  /** The number of entries, which is what a pass costs. */
  long nonzeros();

  /** What a pass streams. */
  default long bytes() {
    long values = nonzeros() * (doubles() != null ? 8 : floats() != null ? 4 : 0);
    return dense() ? values : values + 4 * nonzeros() + 8L * rows();
  }

  /** Whether this is a {@link DenseMatrix}, in which entry = row·columns + column. */
  default boolean dense() {
    return false;
  }

  /** Each column's entries, if the columns are numbered by {@link Tiers}: commonest first. */
  default @Nullable Ints counts() {
    return null;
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

  /** Copies the starts of {@code count} rows. */
  void readStarts(int row, long[] into, int count);

  /** Copies the columns of {@code count} entries. */
  void readColumns(long entry, int[] into, int at, int count);

  /**
   * Copies stored values, with the scale. Floats pass through the same places of {@code stored}.
   */
  default void readValues(long entry, float[] stored, double[] into, int at, int count) {
    Floats floats = floats();
    if (floats == null) {
      Objects.requireNonNull(doubles()).read(entry, into, at, count);
      return;
    }
    floats.read(entry, stored, at, count);
    double scale = scale();
    for (int k = at; k < at + count; k++) {
      into[k] = scale * stored[k];
    }
  }

  /** x_row · dense. */
  double dot(int row, Doubles dense);

  /** dense += factor · x_row. */
  void axpy(int row, double factor, Doubles dense);

  /** ‖x_row‖². */
  double squaredNorm(int row);

  /** The same entries with an index for each. Only a layout without them takes memory. */
  Csr compressed(Allocator memory);

  /** A matrix still to be filled, which stores its values as this one does. */
  default Csr alike(int rows, int columns, Longs starts, long entries, Allocator memory) {
    Ints indices = memory.ints(entries);
    if (doubles() != null) {
      return Csr.ofDoubles(rows, columns, starts, indices, memory.doubles(entries));
    }
    return floats() == null
        ? Csr.uniform(rows, columns, starts, indices, scale())
        : Csr.ofFloats(rows, columns, starts, indices, memory.floats(entries), scale());
  }
}
