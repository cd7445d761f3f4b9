package dev.sprox.solver.dual;

import dev.sprox.kernels.DenseKernels;
import dev.sprox.kernels.Doubles;
import dev.sprox.kernels.Kernels;
import dev.sprox.kernels.Matrix;
import dev.sprox.kernels.PackedRows;
import dev.sprox.linalg.ColumnSet;
import dev.sprox.objective.Certificate;
import dev.sprox.objective.Objective;
import dev.sprox.parallel.Workers;
import dev.sprox.parallel.Workspace;
import dev.sprox.solver.Run;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A plain ridge penalty: w = −Xᵀu/l2, so a step is one dot and one axpy.
 *
 * <p>In very wide data most columns belong to one row. They are folded: left out of z, which may
 * then fit in cache, to act through that row's margin alone, as −u·(their sum of squares)/l2.
 */
final class RidgeColumns implements Columns {
  /** Folding costs two passes, and pays where columns are this many and have few entries each. */
  private static final int FOLDED_COLUMNS = 1 << 18;

  private static final int FOLDED_ENTRIES = 16;

  /** Up to this many workers, one magnification serves all columns, and keeps the dot plain. */
  private static final int FEW_WORKERS = 3;

  private final Objective objective;
  private final Matrix matrix;
  private final Workers workers;
  private final double l2;
  private final Doubles duals;
  private final Doubles whole;

  /** The columns that are not folded, or null if none is. */
  private final @Nullable ColumnSet shared;

  private final @Nullable ColumnOrder order;
  private final Sweep sweep;
  private final WeightMap map;
  private final DenseKernels dense = Kernels.chosen().dense();
  private double leastGap = Double.POSITIVE_INFINITY;
  private double omittedSquares;

  RidgeColumns(Run run, double l2, Doubles duals, boolean warm) {
    Workspace memory = run.workspace();
    this.objective = run.objective();
    this.matrix = objective.matrix();
    this.workers = run.workers();
    this.l2 = l2;
    this.duals = duals;
    this.whole = memory.doubles(matrix.columns());
    // Dense rows are quickest where they lie, as vectors. Nor does a copy repay its making in the
    // few sweeps of a smooth loss, if the weights are in cache and need no tiers for merging.
    boolean fewCachedSweeps =
        objective.loss().smooth()
            && matrix.columns() <= Walk.CACHED_COLUMNS
            && workers.size() <= FEW_WORKERS;
    boolean packs =
        !matrix.dense() && !fewCachedSweeps && PackedRows.bound(matrix) < memory.remaining() / 2;
    boolean folds =
        packs && matrix.columns() > Math.max(FOLDED_COLUMNS, matrix.nonzeros() / FOLDED_ENTRIES);
    this.shared = folds ? ColumnSet.shared(matrix, workers, memory) : null;
    try (Workspace scratch = memory.child()) {
      ColumnSizes sizes = packs ? columnSizes(scratch) : null;
      this.order =
          sizes == null
              ? null
              : new ColumnOrder(sizes, j -> shared == null || shared.count(j) > 0, workers, memory);
      this.sweep = new Sweep(objective, duals, order, folds, workers, memory);
      double common = sweep.sharing.magnification();
      this.map =
          sizes == null || sweep.sharing.parts() <= FEW_WORKERS
              ? new WeightMap(null, null, common / l2, common, 1 / l2)
              : magnifiedByColumn(sizes, memory);
    }
    if (warm) {
      run.certificate().products().gradient(duals, whole);
      forColumns(j -> sweep.z.set(j, -whole.get(source(j)) / map.magnification(j)));
    }
  }

  private ColumnSizes columnSizes(Workspace memory) {
    return workers.size() > FEW_WORKERS
        ? ColumnSizes.of(objective, workers, memory)
        : ColumnSizes.sampled(matrix, memory);
  }

  private WeightMap magnifiedByColumn(ColumnSizes sizes, Workspace memory) {
    Doubles shape = memory.doubles(2 * sweep.z.length());
    Doubles factors = memory.doubles(sweep.z.length());
    // A row's dual answers a change in its margin by h/(1 + q·h).
    double norm = workers.sumEach(matrix.columns(), sizes::squares);
    double response = 1 / (1 / objective.scalarLoss().smoothness() + norm / (matrix.rows() * l2));
    double meanRate =
        response
            / l2
            * workers.sumEach(matrix.columns(), j -> sizes.squares(j) * sizes.presence(j));
    forColumns(
        j -> {
          double rate = response * sizes.squares(source(j)) / l2;
          factors.set(j, sweep.sharing.magnification(sizes.presence(source(j)), rate, meanRate));
          shape.set(2L * j, factors.get(j) / l2);
        });
    return new WeightMap(shape, factors, 0, 0, 1 / l2);
  }

  private int source(int place) {
    return order == null ? place : order.source(place);
  }

  private void forColumns(IntConsumer action) {
    workers.forEach((int) sweep.z.length(), action);
  }

  @Override
  public Sweep sweep() {
    return sweep;
  }

  @Override
  public WeightMap map() {
    return map;
  }

  @Override
  public void update(SweepSums sums) {
    omittedSquares = sweep.allRows.count() < matrix.rows() ? omittedSquares : sums.omittedSquares;
    Doubles shape = map.shape();
    Doubles factors = map.magnifications();
    if (shape != null && factors != null && sums.gap > Sharing.LOST_GROUND * leastGap) {
      forColumns(
          j -> {
            double factor = Math.min(sweep.sharing.parts(), 2 * factors.get(j));
            sweep.z.set(j, sweep.z.get(j) * factors.get(j) / factor);
            factors.set(j, factor);
            shape.set(2L * j, factor / l2);
          });
    }
    leastGap = sweep.allRows.count() < matrix.rows() ? leastGap : Math.min(leastGap, sums.gap);
  }

  @Override
  public double value() {
    double squares =
        workers.sum(
            (int) sweep.z.length(),
            (_, from, to) -> {
              double sum = 0;
              for (int j = from; j < to; j++) {
                double gradient = sweep.z.get(j) * map.magnification(j);
                sum += gradient * gradient;
              }
              return sum;
            });
    return -(squares + omittedSquares) / (2 * l2);
  }

  @Override
  public double gap(double objective) {
    return 0;
  }

  @Override
  public void certify(Certificate certificate, double intercept) {
    forColumns(j -> whole.set(source(j), -sweep.z.get(j) * map.magnification(j)));
    if (shared != null) {
      workers.forRows(matrix, (_, from, to) -> unfold(shared, from, to));
    }
    certificate.offerDual(duals, whole);
    workers.forRange(
        matrix.columns(),
        (_, from, to) -> dense.combine(-1 / l2, whole, 0, whole, whole, from, to));
    Doubles margins = certificate.rows().margins();
    Doubles shape = map.shape();
    sweep.forRows(
        (rows, row) -> {
          double product =
              shape == null ? map.gain() * rows.dot(sweep.z) : rows.dot(sweep.z, shape);
          margins.set(row, product - duals.get(row) * rows.omittedSquares() / l2 + intercept);
        });
    certificate.offerMargins(whole, new double[] {intercept});
  }

  /** Writes Xᵀu at the folded columns of these rows. */
  private void unfold(ColumnSet kept, int from, int to) {
    for (int row = from; row < to; row++) {
      for (long k = matrix.start(row), end = matrix.start(row + 1); k < end; k++) {
        if (kept.count(matrix.column(k)) == 0) {
          whole.set(matrix.column(k), duals.get(row) * matrix.value(k));
        }
      }
    }
  }
}
