package dev.sprox.solver.dual;

import dev.sprox.kernels.Doubles;
import dev.sprox.parallel.Workers;
import dev.sprox.parallel.Workspace;
import dev.sprox.penalty.ElasticNet;

/**
 * The proximal term (κ/2)·(w − centre)² of each column in a working set. It makes any elastic net
 * strongly convex: w = softThreshold(z, l1)/(l2 + κ), with z = κ·centre − g and g = Xᵀu.
 *
 * <p>l2 + κ is proximalWeight × squares/(√presence × relaxation), or l2 if that is more. So it
 * follows a column's scale, and holds frequent columns less tightly than their curvature: they are
 * few, and the most collinear.
 */
final class ProximalTerms {
  /** A zero weight is held at zero for a sweep unless its gradient is this near its threshold. */
  private static final double NEAR = 0.8;

  /** A residual that keeps this share of its size over a sweep is not decaying. */
  private static final double PERSISTENT = 0.7;

  private static final double MOST_RELAXATION = 1000;

  // Each column has a record of these fields.
  private static final int L1 = 0;
  private static final int L2 = 1;
  private static final int SQUARES = 2;
  private static final int PRESENCE = 3;
  private static final int KAPPA = 4;
  private static final int GRADIENT = 5;
  private static final int RELAXATION = 6;
  private static final int RESIDUAL = 7;
  private static final int FIELDS = 8;

  /**
   * Sums over the working set after a sweep.
   *
   * @param distance Σ (κ/2)·(w − centre)²
   * @param product g·w
   * @param conjugate h*(−g) over the columns with a ridge
   * @param gauge max |g|/l1 over the columns without one
   */
  record ColumnSums(
      double distance,
      double penalty,
      double product,
      double conjugate,
      double nonzeros,
      double gauge) {}

  final Doubles weights;
  final WeightMap map;
  private final Sweep sweep;
  private final Doubles shape;
  private final Doubles magnifications;
  private final Doubles records;
  private final Workers workers;
  private final int columns;
  private double typicalResidual = Double.POSITIVE_INFINITY;

  /** Takes its weights and its gradient from arrays over all columns. */
  ProximalTerms(
      Sweep sweep,
      ColumnOrder order,
      ElasticNet net,
      ColumnSizes sizes,
      Doubles allWeights,
      Doubles allGradient,
      Workers workers,
      Workspace memory) {
    this.sweep = sweep;
    this.workers = workers;
    this.columns = order.size();
    this.shape = memory.doubles(2L * columns);
    this.weights = memory.doubles(columns);
    this.magnifications = memory.doubles(columns);
    this.records = memory.doubles((long) FIELDS * columns);
    this.map = new WeightMap(shape, magnifications, 0, 0, 0);
    workers.forEach(
        columns,
        j -> {
          int source = order.source(j);
          weights.set(j, allWeights.get(source));
          set(j, L1, net.l1().get(source));
          set(j, L2, net.l2().get(source));
          set(j, SQUARES, sizes.squares(source));
          set(j, PRESENCE, sizes.presence(source));
          set(j, GRADIENT, allGradient.get(source));
          set(j, RELAXATION, 1);
        });
  }

  private double get(int column, int field) {
    return records.get((long) FIELDS * column + field);
  }

  private void set(int column, int field, double value) {
    records.set((long) FIELDS * column + field, value);
  }

  /** squares/(l2 + κ) at a proximal weight of 1, or 0 for a column that is held at zero. */
  private double curvature(int j) {
    boolean free = weights.get(j) != 0 || Math.abs(get(j, GRADIENT)) >= NEAR * get(j, L1);
    return free && get(j, SQUARES) > 0 ? get(j, RELAXATION) * Math.sqrt(get(j, PRESENCE)) : 0;
  }

  /** The mean row's Σ x²/(l2 + κ) at a proximal weight of 1. */
  double trace() {
    return workers.sumEach(columns, this::curvature);
  }

  /**
   * Moves the centres to the weights, and sets κ and z to match.
   *
   * @param lossCurvature sets the magnifications
   * @param zeroDuals whether the gradient only says which columns may move, as Xᵀu is zero
   */
  void recentre(double proximalWeight, double lossCurvature, boolean zeroDuals) {
    double overlap =
        sweep.sharing.parts() == 1
            ? 0
            : workers.sumEach(columns, j -> curvature(j) * get(j, PRESENCE));
    double meanRate = lossCurvature * overlap / proximalWeight;
    workers.forEach(
        columns,
        j -> {
          double curvature = curvature(j);
          double l2 = get(j, L2);
          double squares = get(j, SQUARES);
          double kappa = curvature > 0 ? Math.max(0, proximalWeight * squares / curvature - l2) : 0;
          double gain = curvature > 0 ? 1 / (l2 + kappa) : 0;
          double factor =
              sweep.sharing.magnification(
                  get(j, PRESENCE), lossCurvature * squares * gain, meanRate);
          set(j, KAPPA, kappa);
          magnifications.set(j, factor);
          shape.set(2L * j, gain * factor);
          shape.set(2L * j + 1, get(j, L1) / factor);
          sweep.z.set(j, (kappa * weights.get(j) - (zeroDuals ? 0 : get(j, GRADIENT))) / factor);
        });
  }

  /** Reads the weights and the gradient back from z. */
  ColumnSums read() {
    double[] sums = workers.sums(columns, 6, this::read);
    double gauge = workers.max(columns, (_, from, to) -> gauge(from, to));
    typicalResidual = sums[5] / Math.max(1, sums[4]);
    return new ColumnSums(sums[0], sums[1], sums[2], sums[3], sums[4], gauge);
  }

  private void read(int from, int to, double[] sums) {
    for (int j = from; j < to; j++) {
      double z = sweep.z.get(j);
      double centre = weights.get(j);
      double weight = ElasticNet.softThreshold(z, shape.get(2L * j + 1)) * shape.get(2L * j) + 0.0;
      double gradient = get(j, KAPPA) * centre - magnifications.get(j) * z;
      double residual = get(j, KAPPA) * (weight - centre);
      double l2 = get(j, L2);
      double excess = l2 > 0 ? ElasticNet.softThreshold(gradient, get(j, L1)) : 0;
      weights.set(j, weight);
      set(j, GRADIENT, gradient);
      relax(j, residual);
      sums[0] += residual * (weight - centre) / 2;
      sums[1] += get(j, L1) * Math.abs(weight) + l2 * weight * weight / 2;
      sums[2] += gradient * weight;
      sums[3] += excess == 0 ? 0 : excess * excess / (2 * l2);
      sums[4] += weight != 0 ? 1 : 0;
      sums[5] += Math.abs(residual);
    }
  }

  /**
   * The KKT residual is κ·(w − centre). One that stays large and of one sign marks a long, flat way
   * to go, as between near-duplicate columns, and its κ is halved. A change of sign restores it.
   */
  private void relax(int j, double residual) {
    double before = get(j, RESIDUAL);
    if (residual * before > PERSISTENT * before * before
        && Math.abs(residual) > PERSISTENT * typicalResidual) {
      set(j, RELAXATION, Math.min(MOST_RELAXATION, 2 * get(j, RELAXATION)));
    } else if (residual * before < 0 || residual == 0) {
      set(j, RELAXATION, Math.max(1, get(j, RELAXATION) / 3));
    }
    set(j, RESIDUAL, residual);
  }

  private double gauge(int from, int to) {
    double gauge = 0;
    for (int j = from; j < to; j++) {
      if (get(j, L2) == 0 && Math.abs(get(j, GRADIENT)) > gauge * get(j, L1) && get(j, L1) > 0) {
        gauge = Math.abs(get(j, GRADIENT)) / get(j, L1);
      }
    }
    return gauge;
  }
}
