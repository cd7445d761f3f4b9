package dev.sprox.linalg;

import dev.sprox.kernels.Csr;
import dev.sprox.kernels.DenseMatrix;
import dev.sprox.kernels.Doubles;
import dev.sprox.kernels.Ints;
import dev.sprox.kernels.Longs;
import dev.sprox.kernels.Matrix;
import dev.sprox.parallel.Workers;
import dev.sprox.parallel.Workspace;
import java.util.function.IntPredicate;

/**
 * A copy of some of a matrix's columns, numbered from 0, so that passes skip the rest and vectors
 * over the columns fit in cache.
 *
 * @param sources for each column here, its number in the whole matrix
 */
public record ColumnSubset(Matrix matrix, Ints sources) {

  /** Copies the chosen columns into the workspace. If all are chosen it copies nothing. */
  public static ColumnSubset of(
      Matrix whole, IntPredicate chosen, Workers workers, Workspace workspace) {
    return of(whole, ColumnSet.of(whole.columns(), chosen, workers, workspace), workers, workspace);
  }

  public static ColumnSubset of(
      Matrix whole, ColumnSet chosen, Workers workers, Workspace workspace) {
    Ints sources = workspace.ints(chosen.size());
    for (int place = 0, column = -1; place < chosen.size(); place++) {
      column = chosen.next(column + 1);
      sources.set(place, column);
    }
    if (chosen.size() == whole.columns()) {
      return new ColumnSubset(whole, sources);
    }
    if (whole instanceof DenseMatrix dense) {
      DenseMatrix part = dense.alike(whole.rows(), chosen.size(), workspace::bytes);
      workers.forRows(part, (_, from, to) -> part.fillColumns(dense, sources, from, to));
      return new ColumnSubset(part, sources);
    }
    return new ColumnSubset(copy(whole, chosen, workers, workspace), sources);
  }

  private static Csr copy(Matrix whole, ColumnSet chosen, Workers workers, Workspace workspace) {
    Longs starts = workspace.longs(whole.rows() + 1L);
    workers.forRows(
        whole,
        (_, from, to) -> {
          for (int row = from; row < to; row++) {
            starts.set(row + 1L, count(whole, row, chosen));
          }
        });
    for (int row = 0; row < whole.rows(); row++) {
      starts.set(row + 1L, starts.get(row + 1L) + starts.get(row));
    }
    Csr part =
        whole.alike(
            whole.rows(), chosen.size(), starts, starts.get(whole.rows()), workspace::bytes);
    workers.forRows(
        whole,
        (_, from, to) ->
            fill(whole, whole.start(from), chosen, part, part.start(from), part.start(to)));
    return part;
  }

  private static int count(Matrix whole, int row, ColumnSet chosen) {
    int count = 0;
    for (long k = whole.start(row), end = whole.start(row + 1); k < end; k++) {
      count += chosen.count(whole.column(k));
    }
    return count;
  }

  /** Writes every entry, and moves on only past those that are kept: no branch to mispredict. */
  private static void fill(
      Matrix whole, long first, ColumnSet chosen, Csr part, long from, long to) {
    for (long k = first, next = from; next < to; k++) {
      int column = whole.column(k);
      part.fill(next, chosen.rank(column), whole, k);
      next += chosen.count(column);
    }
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
