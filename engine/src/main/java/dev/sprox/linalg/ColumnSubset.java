package dev.sprox.linalg;

import dev.sprox.Phase;
import dev.sprox.kernels.layout.ColumnSet;
import dev.sprox.kernels.layout.Copies;
import dev.sprox.kernels.layout.Csr;
import dev.sprox.kernels.layout.DenseMatrix;
import dev.sprox.kernels.layout.Matrix;
import dev.sprox.kernels.memory.Doubles;
import dev.sprox.kernels.memory.Ints;
import dev.sprox.kernels.memory.Longs;
import dev.sprox.parallel.Workers;
import dev.sprox.parallel.Workspace;
import java.util.function.IntPredicate;

/**
 * A copy of some of a matrix's columns, numbered from 0 in the same order, so that passes skip the
 * rest and vectors over the columns fit in cache. It is the one way to make a working set's rows.
 *
 * @param sources for each column here, its number in the whole matrix
 */
public record ColumnSubset(Matrix matrix, Ints sources) {
  /** The columns that pass a test, which all workers may call at once. */
  public static ColumnSet choose(int columns, IntPredicate member, Workers workers) {
    long[] words = ColumnSet.words(columns);
    workers.forRange(columns, (_, from, to) -> ColumnSet.mark(words, columns, member, from, to));
    return new ColumnSet(words);
  }

  /** Copies the chosen columns into the workspace. If all are chosen it copies nothing. */
  public static ColumnSubset of(
      Matrix whole, IntPredicate chosen, Workers workers, Workspace workspace) {
    return of(whole, choose(whole.columns(), chosen, workers), workers, workspace);
  }

  public static ColumnSubset of(
      Matrix whole, ColumnSet chosen, Workers workers, Workspace workspace) {
    try (var _ = workers.enter(Phase.LAYOUT)) {
      return keep(whole, chosen, workers, workspace);
    }
  }

  private static ColumnSubset keep(
      Matrix whole, ColumnSet chosen, Workers workers, Workspace workspace) {
    Ints sources = workspace.ints(chosen.size());
    chosen.list(sources);
    if (chosen.size() == whole.columns()) {
      return new ColumnSubset(whole, sources);
    }
    if (whole instanceof DenseMatrix dense) {
      DenseMatrix part = dense.alike(whole.rows(), chosen.size(), workspace);
      int[] listed = new int[chosen.size()];
      sources.read(0, listed, 0, listed.length);
      workers.forRows(whole, (_, from, to) -> Copies.keep(dense, listed, part, from, to));
      return new ColumnSubset(part, sources);
    }
    Csr part = copy((Csr) whole, chosen, workers, workspace);
    Ints wholeCounts = whole.counts();
    if (wholeCounts == null) {
      return new ColumnSubset(part, sources);
    }
    Ints counts = workspace.ints(chosen.size());
    workers.forRange(
        chosen.size(),
        (_, from, to) -> {
          for (int j = from; j < to; j++) {
            counts.set(j, wholeCounts.get(sources.get(j)));
          }
        });
    return new ColumnSubset(part.withColumns(chosen.size(), counts), sources);
  }

  /** Each worker counts from 0 in its own rows, and then adds the entries of those before it. */
  private static Csr copy(Csr whole, ColumnSet chosen, Workers workers, Workspace workspace) {
    int parts = workers.parts(whole);
    Longs starts = workspace.longs(whole.rows() + 1L);
    long[] before = new long[parts + 1];
    workers.forRows(
        whole,
        (worker, from, to) ->
            before[worker + 1] = Copies.count(whole, chosen, before[worker + 1], starts, from, to));
    for (int part = 0; part < parts; part++) {
      before[part + 1] += before[part];
    }
    workers.forRows(
        whole,
        (worker, from, to) -> {
          for (long row = from + 1L; worker > 0 && row <= to; row++) {
            starts.set(row, starts.get(row) + before[worker]);
          }
        });
    Csr part = whole.alike(whole.rows(), chosen.size(), starts, before[parts], workspace);
    workers.forRows(whole, (_, from, to) -> Copies.keep(whole, chosen, part, from, to));
    return part;
  }

  public int columns() {
    return matrix.columns();
  }

  public int source(int column) {
    return sources.get(column);
  }

  /** part = the elements of {@code whole} at these columns. */
  public void gather(Doubles whole, Doubles part) {
    for (int j = 0; j < columns(); j++) {
      part.set(j, whole.get(source(j)));
    }
  }

  /** Writes {@code part} to these columns of {@code whole}, and leaves the rest. */
  public void scatter(Doubles part, Doubles whole) {
    for (int j = 0; j < columns(); j++) {
      whole.set(source(j), part.get(j));
    }
  }
}
