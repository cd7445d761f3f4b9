package dev.sprox.linalg;

import dev.sprox.kernels.Csr;
import dev.sprox.kernels.Longs;
import dev.sprox.kernels.Matrix;
import dev.sprox.parallel.Workers;
import dev.sprox.parallel.Workspace;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;

/** A matrix's columns as the rows of another, by a counting sort on all workers. */
public final class Transpose {
  private static final long PAGE = 4096;

  private Transpose() {}

  /** The result keeps the matrix's way of storing values, and lives in the workspace. */
  public static Csr of(Matrix matrix, Workers workers, Workspace workspace) {
    int columns = matrix.columns();
    Longs starts = workspace.longs(columns + 1L);
    Csr result =
        matrix.alike(
            columns,
            matrix.rows(),
            starts,
            matrix.nonzeros(),
            size -> mapped(workspace.bytes(size), workers));
    try (Workspace scratch = workspace.child()) {
      long affordable = 2 + matrix.nonzeros() / Math.max(1, columns);
      Longs[] cursors = new Longs[(int) Math.min(workers.parts(matrix), affordable)];
      for (int part = 0; part < cursors.length; part++) {
        cursors[part] = scratch.longs(columns);
      }
      workers.forRows(
          matrix, cursors.length, (worker, from, to) -> count(matrix, from, to, cursors[worker]));
      long next = 0;
      for (int column = 0; column < columns; column++) {
        for (Longs cursor : cursors) {
          long count = cursor.get(column);
          cursor.set(column, next);
          next += count;
        }
        starts.set(column + 1L, next);
      }
      workers.forRows(
          matrix,
          cursors.length,
          (worker, from, to) -> {
            for (int row = from; row < to; row++) {
              place(matrix, row, cursors[worker], result);
            }
          });
    }
    return result;
  }

  /** The first scattered writes would fault in every page at once, with no checkpoint between. */
  private static MemorySegment mapped(MemorySegment memory, Workers workers) {
    workers.forRange(
        (int) (memory.byteSize() / PAGE),
        (_, from, to) -> {
          for (long page = from; page < to; page++) {
            memory.set(ValueLayout.JAVA_BYTE, page * PAGE, (byte) 0);
          }
        });
    return memory;
  }

  private static void count(Matrix matrix, int from, int to, Longs counts) {
    for (long k = matrix.start(from), end = matrix.start(to); k < end; k++) {
      int column = matrix.column(k);
      counts.set(column, counts.get(column) + 1);
    }
  }

  private static void place(Matrix matrix, int row, Longs cursors, Csr result) {
    for (long k = matrix.start(row), end = matrix.start(row + 1); k < end; k++) {
      int column = matrix.column(k);
      long place = cursors.get(column);
      cursors.set(column, place + 1);
      result.fill(place, row, matrix, k);
    }
  }
}
