package dev.sprox.solver.saga;

import static dev.sprox.kernels.arithmetic.SparseLoops.AVERAGE;
import static dev.sprox.kernels.arithmetic.SparseLoops.RECORD;
import static dev.sprox.kernels.arithmetic.SparseLoops.STEP;
import static dev.sprox.kernels.arithmetic.SparseLoops.WEIGHT;

import dev.sprox.kernels.layout.Matrix;
import dev.sprox.kernels.layout.RowTile;
import dev.sprox.kernels.memory.Doubles;
import dev.sprox.objective.Objective;
import dev.sprox.parallel.WorkerCopy;
import dev.sprox.penalty.ColumnPenalty;
import dev.sprox.penalty.ElasticNet;
import dev.sprox.penalty.GroupPenalty;
import dev.sprox.solver.Run;
import org.jspecify.annotations.Nullable;

/** One worker's reading and writing of the blocks that a row touches. */
sealed interface SagaStep permits SagaStep.Tiled, SagaStep.Separable, GroupStep {
  /** Prepares the rows from this one on, at most up to {@code to}, and returns where those end. */
  default int load(int from, int to) {
    return to;
  }

  /** x_row · weights. */
  double dot(int row);

  /** weights = prox(weights − rowStep·x_row − STEP·average), and then average += change·x_row. */
  void apply(int row, double rowStep, double change);

  /** Comes after the last row of a run. */
  default void finish() {}

  /** With a copy, the store is over its values. */
  static SagaStep of(Run run, Store store, @Nullable WorkerCopy copy) {
    Matrix matrix = run.objective().matrix();
    GroupPenalty groups = run.objective().penalty().groups();

    if (groups != null) {
      return new GroupStep(matrix, groups, store, run.workspace());
    }
    return (long) RECORD * matrix.columns() < Integer.MAX_VALUE
            && store instanceof Store.Own(Doubles records)
        ? new Tiled(run.objective(), records, copy)
        : new Separable(matrix, run.objective().columnPenalty(), store);
  }

  static double dot(Matrix matrix, int row, Store store) {
    double sum = 0;
    for (long k = matrix.start(row), end = matrix.start(row + 1); k < end; k++) {
      sum += matrix.value(k) * store.get(matrix.column(k), WEIGHT);
    }
    return sum;
  }

  /**
   * The usual case: a worker's own records, and rows on a tile. One that is too long is read twice,
   * in pieces.
   */
  final class Tiled implements SagaStep {
    static final int ENTRIES = 2048;

    /** A step changes the weight and the average, which come first in a record. */
    private static final int CHANGED_FIELDS = 2;

    private final Matrix matrix;
    private final double l1;

    /** Null for a plain elastic net, which has a kernel. */
    private final @Nullable ColumnPenalty penalty;

    private final Doubles records;
    private final Store store;
    private final @Nullable WorkerCopy copy;
    private final RowTile tile = new RowTile(ENTRIES);
    private boolean whole;

    Tiled(Objective objective, Doubles records, @Nullable WorkerCopy copy) {
      ElasticNet net = objective.penalty().net();
      this.matrix = objective.matrix();
      this.l1 = net == null ? 0 : net.l1().common();
      this.penalty = net != null && net.plain() ? null : objective.columnPenalty();
      this.records = records;
      this.store = new Store.Own(records);
      this.copy = copy;
    }

    @Override
    public int load(int from, int to) {
      tile.clear();
      int end = tile.append(matrix, from, to);
      findRecords();
      whole = end > from;
      return whole ? end : from + 1;
    }

    /**
     * Gives up the last tile's records, and replaces this one's columns by the starts of theirs.
     */
    private void findRecords() {
      finish();
      if (copy != null) {
        for (int slot = 0; slot < tile.size(); slot++) {
          copy.renumber(tile, tile.starts[slot], tile.starts[slot + 1]);
        }
        copy.fetchTail();
      }
      tile.toRecords();
    }

    @Override
    public void finish() {
      if (copy != null) {
        copy.fileTail(CHANGED_FIELDS);
      }
    }

    @Override
    public double dot(int row) {
      if (whole) {
        int slot = row - tile.rows[0];
        return tile.dot(tile.starts[slot], tile.starts[slot + 1], records);
      }
      double sum = 0;
      for (tile.over(matrix, row, row + 1); tile.next(); ) {
        findRecords();
        sum += tile.dot(0, tile.entries(), records);
      }
      return sum;
    }

    @Override
    public void apply(int row, double rowStep, double change) {
      if (whole) {
        int slot = row - tile.rows[0];
        step(tile.starts[slot], tile.starts[slot + 1], rowStep, change);
        return;
      }
      for (tile.over(matrix, row, row + 1); tile.next(); ) {
        findRecords();
        step(0, tile.entries(), rowStep, change);
      }
    }

    private void step(int from, int to, double rowStep, double change) {
      if (penalty == null) {
        tile.sagaStep(from, to, rowStep, change, l1, records);
        return;
      }
      for (int k = from; k < to; k++) {
        int place = tile.columns[k] / RECORD;
        int column = copy == null ? place : copy.source(place);
        Separable.update(
            penalty, store, place, column, rowStep * tile.values[k], change * tile.values[k]);
      }
    }
  }

  /**
   * Any penalty whose blocks are single columns, entry by entry: for records that workers share.
   */
  record Separable(Matrix matrix, ColumnPenalty penalty, Store store) implements SagaStep {
    @Override
    public double dot(int row) {
      return SagaStep.dot(matrix, row, store);
    }

    @Override
    public void apply(int row, double rowStep, double change) {
      for (long k = matrix.start(row), end = matrix.start(row + 1); k < end; k++) {
        int column = matrix.column(k);
        double value = matrix.value(k);
        update(penalty, store, column, column, rowStep * value, change * value);
      }
    }

    private static void update(
        ColumnPenalty penalty, Store home, int slot, int column, double rowStep, double change) {
      double step = home.get(slot, STEP);
      double seen = home.get(slot, WEIGHT);
      double point = seen - rowStep - step * home.get(slot, AVERAGE);
      home.move(slot, seen, penalty.prox(column, point, step));
      home.addToAverage(slot, change);
    }
  }
}
