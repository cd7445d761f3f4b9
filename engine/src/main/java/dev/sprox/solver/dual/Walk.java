package dev.sprox.solver.dual;

import dev.sprox.kernels.Doubles;
import dev.sprox.kernels.PackedRows;
import dev.sprox.kernels.RowStore;
import dev.sprox.linalg.RowOrder;
import dev.sprox.loss.ScalarLoss;
import dev.sprox.objective.Objective;
import dev.sprox.parallel.Workers;

/**
 * One worker's part of a sweep. It visits a window of several runs of adjacent rows, taking the
 * runs in turn so that sorted labels mix. Meanwhile it reads the next window in the order of
 * memory, which the hardware prefetches. It is made on its worker, so its fields share no cache
 * line.
 */
final class Walk {
  private static final int RUNS = 6;

  /** With more columns than this, the rare ones are out of cache, and are fetched together. */
  static final int CACHED_COLUMNS = 2 * PackedRows.COMMON;

  /**
   * Rows this long overlap their own cache misses, so only the start of each run is fetched ahead.
   * Timed on clicks, words and word pairs.
   */
  private static final long LONG_ROW = 100;

  private static final long ENTRIES_PER_CHECK = 100_000;

  final SweepSums sums = new SweepSums();
  private final Objective objective;
  private final ScalarLoss loss;
  private final Doubles duals;
  private final RowStore rows;
  private final Doubles z;
  private final WeightMap map;
  private final RowStep step;
  private final double interceptGain;
  private final Workers workers;
  private final Shard shard;
  private final RowOrder order;
  private final boolean shortRows;
  private final long key;
  private final int endRun;
  private final double visits;
  private final int[] window;
  private final int[] coming;
  private int windowSize;
  private int comingSize;
  private int position;
  private int nextRun;
  private int visited;
  private long checked;
  private double intercept;

  @SuppressWarnings("UnusedVariable") // It keeps the prefetching loads alive.
  private double touched;

  /** Share {@code part} of {@code parts} in the order of a shard that {@code key} stands for. */
  record Route(Shard shard, long key, int part, int parts) {}

  Walk(
      Objective objective,
      Doubles duals,
      RowStore rows,
      Doubles z,
      WeightMap map,
      double interceptGain,
      Route route,
      Workers workers) {
    this.objective = objective;
    this.loss = objective.scalarLoss();
    this.duals = duals;
    this.rows = rows;
    this.z = z;
    this.map = map;
    this.interceptGain = interceptGain;
    this.workers = workers;
    this.step = new RowStep(loss, sums);
    this.shard = route.shard;
    this.key = route.key;
    this.shortRows = objective.matrix().nonzeros() < LONG_ROW * objective.rows();
    int length = RowOrder.of(objective.matrix(), false).runLength();
    boolean adjacent = length > 1 && shard.count() == shard.size();
    this.order = new RowOrder(shard.count(), adjacent ? 2 * length : 1, false);
    this.nextRun = (int) ((long) order.runs() * route.part / route.parts);
    this.endRun = (int) (order.runs() * (route.part + 1L) / route.parts);
    this.visits = (double) (endRun - nextRun) * order.runLength();
    this.window = new int[RUNS * order.runLength()];
    this.coming = new int[window.length];
    plan();
  }

  /** Goes on until this share of the rows is visited, from this value of the intercept. */
  void advance(double share, double firstIntercept) {
    intercept = firstIntercept;
    for (int goal = (int) (share * visits); visited < goal; visited++, position++) {
      if (position == windowSize && !nextWindow()) {
        return;
      }
      if (position < comingSize && (shortRows || position % order.runLength() == 0)) {
        touched += rows.touch(shard.row(coming[position]));
      }
      visit(window[position]);
    }
  }

  private boolean nextWindow() {
    windowSize = 0;
    position = 0;
    for (int offset = 0; offset < order.runLength(); offset++) {
      for (int k = offset; k < comingSize; k += order.runLength()) {
        window[windowSize++] = coming[k];
      }
    }
    plan();
    for (int k = 0; shortRows && z.length() > CACHED_COLUMNS && k < windowSize; k++) {
      touched += rows.touchRare(shard.row(window[k]), z);
    }
    if (sums.entries - checked > ENTRIES_PER_CHECK) {
      workers.checkpoint();
      checked = sums.entries;
    }
    return windowSize > 0;
  }

  /** Lists the places of the next window, and starts to fetch what each of its runs begins with. */
  private void plan() {
    comingSize = 0;
    for (int run = 0; run < RUNS && nextRun < endRun; run++) {
      int first = order.firstRow(key, nextRun++);
      for (int k = Math.min(order.runLength(), order.rows() - first); k > 0; k--) {
        coming[comingSize++] = first++;
      }
    }
    for (int k = 0; k < comingSize; k += Math.min(8, order.runLength())) {
      int row = shard.row(coming[k]);
      touched += duals.get(row) + objective.labels().get(row) + objective.rowWeights().get(row);
      touched += rows.seek(row);
    }
  }

  private void visit(int place) {
    int row = shard.row(place);
    double weight = objective.rowWeights().get(row);
    sums.entries += 1 + rows.seek(row);
    if (weight == 0) {
      return;
    }
    double label = objective.labels().get(row);
    double dual = duals.get(row);
    double old = loss.clampSlope(label, dual / weight);
    double omitted = rows.omittedSquares();
    Doubles shape = map.shape();
    double product = shape == null ? map.gain() * rows.dot(z) : rows.dot(z, shape);
    double curvature = (shape == null ? map.gain() : 1) * rows.curvature();
    double own = omitted * map.omittedGain();
    double margin = product + (objective.offset(row) + intercept - dual * own);
    double next = step.next(label, weight, old, margin, weight * (curvature + own + interceptGain));
    sums.omittedSquares += omitted * (weight * next) * (weight * next);
    if (next == old) {
      shard.rest(place, step.distanceFromKink(label, margin));
    } else {
      double change = weight * next - dual;
      duals.set(row, weight * next);
      sums.moved += change;
      intercept -= interceptGain * change;
      rows.axpy(-change, z);
    }
  }
}
