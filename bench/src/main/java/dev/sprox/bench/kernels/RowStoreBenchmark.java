package dev.sprox.bench.kernels;

import dev.sprox.kernels.Csr;
import dev.sprox.kernels.Doubles;
import dev.sprox.kernels.Floats;
import dev.sprox.kernels.Ints;
import dev.sprox.kernels.Longs;
import dev.sprox.kernels.MatrixRows;
import dev.sprox.kernels.PackedRows;
import dev.sprox.kernels.RowStore;
import java.lang.foreign.MemorySegment;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Setup;

/**
 * A product and an update for each row, in nanoseconds a nonzero. Both twins are scalar: packed
 * rows take the place of the vector backend, beside rows where they lie.
 */
@OperationsPerInvocation(RowStoreBenchmark.ROWS * RowStoreBenchmark.ROW_LENGTH)
public class RowStoreBenchmark extends KernelState {
  static final int ROWS = 1024;
  static final int ROW_LENGTH = 64;
  private static final int SPACING = 100;
  private static final int COLUMNS = ROW_LENGTH * SPACING;

  private final Doubles z = uniform(COLUMNS, -1, 1);
  private final Doubles shape = uniform(2 * COLUMNS, 0, 0.5);
  private RowStore rows;

  @Setup
  public void fill() {
    int entries = ROWS * ROW_LENGTH;
    Longs starts = Longs.of(arena.allocate(8L * (ROWS + 1), 64));
    Ints columns = Ints.of(arena.allocate(4L * entries, 64));
    Floats values = Floats.of(arena.allocate(4L * entries, 64));
    Ints places = Ints.of(arena.allocate(4L * COLUMNS, 64));
    for (int entry = 0; entry < entries; entry++) {
      starts.set(entry / ROW_LENGTH + 1L, entry + 1L);
      columns.set(entry, entry % ROW_LENGTH * SPACING + random.nextInt(SPACING));
      values.set(entry, random.nextFloat());
      places.set(columns.get(entry), 1 + columns.get(entry));
    }
    Csr matrix = Csr.ofFloats(ROWS, COLUMNS, starts, columns, values, 1);
    MemorySegment memory = arena.allocate(PackedRows.bound(matrix), 64);
    PackedRows packed =
        new PackedRows(matrix, places, false, Longs.of(arena.allocate(8L * ROWS, 64)), memory, 0);
    for (int row = 0; row < ROWS; row++) {
      packed.add(row);
    }
    rows =
        backend.equals("vector")
            ? packed
            : new MatrixRows(matrix, Doubles.of(arena.allocate(8L * ROWS, 64)));
  }

  @Benchmark
  public void plain() {
    for (int row = 0; row < ROWS; row++) {
      rows.seek(row);
      rows.axpy(-1e-9 * rows.dot(z), z);
    }
  }

  @Benchmark
  public void thresholded() {
    for (int row = 0; row < ROWS; row++) {
      rows.seek(row);
      rows.axpy(-1e-9 * rows.dot(z, shape), z);
    }
  }
}
