package dev.sprox.solver.dual;

import dev.sprox.kernels.Doubles;
import dev.sprox.kernels.Longs;
import dev.sprox.kernels.Matrix;
import dev.sprox.kernels.MatrixRows;
import dev.sprox.kernels.PackedRows;
import dev.sprox.kernels.RowStore;
import dev.sprox.objective.Objective;
import dev.sprox.parallel.Workers;
import dev.sprox.parallel.Workspace;
import dev.sprox.platform.NativeBlock;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * One visit to each active row, in a random order, shared between workers in rounds. Rows are dealt
 * afresh for each sweep, as an error that one worker's rows share decays slowly while it keeps them
 * (Ioannou and others, "SySCD: A System-Aware Parallel Coordinate Descent Algorithm").
 */
final class Sweep {
  /**
   * Sharing doubles the sweeps under a loss with a kink, so fewer workers than this gain nothing.
   */
  private static final int KINK_WORKERS = 4;

  private static final int ROWS_PER_CHECK = 256;

  /** κ·centre − Xᵀu, over the columns that are swept. */
  final Doubles z;

  final Sharing sharing;
  final Shard allRows;
  private final Objective objective;
  private final Workers workers;
  private final Doubles duals;
  private final @Nullable ColumnOrder order;
  private final RowStore[] stores;
  private final LocalCopies copies;
  private final int parts;
  private int sweeps;

  /**
   * Sets up the rows, and the workers' copies of z.
   *
   * @param order the columns to copy; without it, the matrix is swept where it lies
   * @param folds whether the columns left out of the order act through their rows
   */
  Sweep(
      Objective objective,
      Doubles duals,
      @Nullable ColumnOrder order,
      boolean folds,
      Workers workers,
      Workspace memory) {
    Matrix matrix = objective.matrix();
    this.objective = objective;
    this.workers = workers;
    this.duals = duals;
    this.order = order;
    boolean shared = objective.loss().smooth() || workers.size() >= KINK_WORKERS;
    this.sharing = Sharing.of(matrix, order, shared ? workers.size() : 1);
    this.parts = sharing.parts();
    this.z = memory.doubles(order == null ? matrix.columns() : order.size());
    this.allRows = new Shard(matrix.rows(), 0, 1, 1, objective.loss().smooth() ? null : memory);
    this.stores = new RowStore[parts];
    this.copies = new LocalCopies(z, parts, workers, memory);
    if (order == null) {
      Doubles norms = memory.doubles(matrix.rows());
      workers.runOn(parts, part -> stores[part] = new MatrixRows(matrix, norms));
    } else {
      pack(matrix, order, folds, memory);
    }
  }

  /** Each worker copies its own rows, and so puts their pages on its node. */
  private void pack(Matrix matrix, ColumnOrder columns, boolean folds, Workspace memory) {
    long[] offsets = new long[parts + 1];
    boolean roomy = PackedRows.bound(matrix) < memory.remaining() / 2;
    long gap = workers.nodes().end(0) < parts ? NativeBlock.HUGE_PAGE : 0;
    workers.runOn(
        parts,
        part -> {
          long[] size = {gap};
          forRows(
              part, row -> size[0] += PackedRows.size(matrix, row, roomy ? null : columns.places));
          offsets[part + 1] = size[0];
        });
    for (int part = 0; part < parts; part++) {
      offsets[part + 1] += offsets[part];
    }
    MemorySegment bytes = memory.bytes(offsets[parts]);
    Longs starts = memory.longs(matrix.rows());
    MemorySegment[] written = new MemorySegment[parts];
    workers.runOn(
        parts,
        part -> {
          PackedRows rows =
              new PackedRows(matrix, columns.places, folds, starts, bytes, offsets[part]);
          forRows(part, rows::add);
          stores[part] = rows;
          written[part] = rows.written();
        });
    workers.nodes().place("packed rows", parts, part -> List.of(written[part]));
  }

  /** Sweeps with the intercept at {@code intercept} − gain·(the change in Σ u). */
  SweepSums run(WeightMap map, long key, double intercept, double gain) {
    boolean mixes = workers.nodes().mixes(sweeps++) || !objective.loss().smooth();
    Sharing schedule = sharing.over((double) allRows.count() / allRows.size());
    int rounds = schedule.rounds();
    SweepSums[] sums = new SweepSums[parts];
    workers.runOn(
        parts,
        part -> {
          int first = mixes ? 0 : workers.nodes().first(part);
          int end = mixes ? parts : Math.min(parts, workers.nodes().end(part));
          Shard shard = mixes ? allRows : new Shard(objective.rows(), first, end, parts, null);
          Doubles copy = copies.refreshed(part, (int) z.length());
          double ownGain = gain * sharing.magnification();
          Walk.Route route = new Walk.Route(shard, key, part - first, end - first);
          Walk walk = new Walk(objective, duals, stores[part], copy, map, ownGain, route, workers);
          sums[part] = walk.sums;
          double moved = 0;
          for (int round = 1; round <= rounds; round++) {
            walk.advance((double) round / rounds, intercept - gain * moved);
            workers.barrier(parts);
            moved = 0;
            for (SweepSums own : sums) {
              moved += own.moved;
            }
            int tier = schedule.tierMerged(rounds / Integer.lowestOneBit(round));
            int merged = order == null ? (int) z.length() : order.upTo(tier);
            copies.merge(part, merged, map);
            workers.barrier(parts);
            copies.refreshed(part, round < rounds ? merged : 0);
          }
        });
    SweepSums total = new SweepSums();
    Arrays.stream(sums).forEach(total::add);
    return total;
  }

  /** Seeks every row, active or not, on the worker that copied it. */
  void forRows(ObjIntConsumer<RowStore> action) {
    workers.runOn(
        parts,
        part ->
            forRows(
                part,
                row -> {
                  stores[part].seek(row);
                  action.accept(stores[part], row);
                }));
  }

  private void forRows(int part, IntConsumer action) {
    Shard own = new Shard(objective.rows(), part, part + 1, parts, null);
    for (int place = 0; place < own.size(); place++) {
      if (place % ROWS_PER_CHECK == 0) {
        workers.checkpoint();
      }
      action.accept(own.row(place));
    }
  }
}
