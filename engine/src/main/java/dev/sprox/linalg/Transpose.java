package dev.sprox.linalg;

import dev.sprox.Phase;
import dev.sprox.kernels.layout.Copies;
import dev.sprox.kernels.layout.Csr;
import dev.sprox.kernels.layout.Matrix;
import dev.sprox.kernels.memory.Ints;
import dev.sprox.kernels.memory.Longs;
import dev.sprox.parallel.Workers;
import dev.sprox.parallel.Workspace;

/** A matrix's columns as the rows of another, by a counting sort on all workers. */
public final class Transpose {
  /** Entries in a page of the smallest size. */
  private static final int PAGE = 512;

  private Transpose() {}

  /** The result keeps the matrix's way of storing values, and lives in the workspace. */
  public static Csr of(Matrix matrix, Workers workers, Workspace workspace) {
    int columns = matrix.columns();
    Longs starts = workspace.longs(columns + 1L);
    Csr result = matrix.alike(columns, matrix.rows(), starts, matrix.nonzeros(), workspace);
    try (var _ = workers.enter(Phase.LAYOUT);
        Workspace scratch = workspace.child()) {
      map(result, workers.parts(matrix), workers);

      int parts =
          (int) Math.min(workers.parts(matrix), 2 + matrix.nonzeros() / Math.max(1, columns));
      Ints[] counts = new Ints[parts];
      Longs[] cursors = new Longs[parts];
      workers.runOn(
          parts,
          part -> {
            counts[part] = scratch.gatheredInts(columns);
            cursors[part] = scratch.longs(columns);
          });
      workers.forRows(
          matrix,
          parts,
          (worker, from, to) -> Copies.countColumns(matrix, counts[worker], from, to));
      long[] before = new long[workers.size() + 1];
      workers.forRange(
          columns, (worker, from, to) -> before[worker + 1] += total(counts, from, to));
      for (int worker = 0; worker < workers.size(); worker++) {
        before[worker + 1] += before[worker];
      }
      workers.forRange(
          columns,
          (worker, from, to) ->
              before[worker] = place(counts, cursors, starts, before[worker], from, to));
      workers.forRows(
          matrix,
          parts,
          (worker, from, to) -> Copies.transpose(matrix, cursors[worker], result, from, to));
    }
    return result;
  }

  private static long total(Ints[] counts, int from, int to) {
    long total = 0;
    for (Ints own : counts) {
      for (int column = from; column < to; column++) {
        total += own.get(column);
      }
    }
    return total;
  }

  /** Sets where each worker's entries of these columns go, and returns where the last one ends. */
  private static long place(
      Ints[] counts, Longs[] cursors, Longs starts, long first, int from, int to) {
    long next = first;
    for (int column = from; column < to; column++) {
      for (int part = 0; part < counts.length; part++) {
        cursors[part].set(column, next);
        next += counts[part].get(column);
      }
      starts.set(column + 1L, next);
    }
    return next;
  }

  /** The first scattered writes would fault in every page at once, with no checkpoint between. */
  private static void map(Csr empty, int parts, Workers workers) {
    int[] column = new int[1];
    float[] narrow = new float[1];
    double[] wide = new double[1];
    long pages = empty.nonzeros() / PAGE;
    workers.runOn(
        parts,
        part -> {
          for (long page = pages * part / parts; page < pages * (part + 1) / parts; page++) {
            if (page % PAGE == 0) {
              workers.checkpoint();
            }
            empty.write(page * PAGE, column, narrow, wide, 1);
          }
        });
  }
}
