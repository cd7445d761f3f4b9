package dev.sprox.solver.dual;

import dev.sprox.kernels.arithmetic.DenseKernels;
import dev.sprox.kernels.layout.Matrix;
import dev.sprox.kernels.layout.Tiers;
import dev.sprox.kernels.memory.Doubles;
import dev.sprox.linalg.RowSample;
import dev.sprox.objective.Certificate;
import dev.sprox.objective.Objective;
import dev.sprox.parallel.Workers;
import dev.sprox.parallel.Workspace;
import dev.sprox.penalty.ElasticNet;
import dev.sprox.solver.Run;
import org.jspecify.annotations.Nullable;

/**
 * A ridge penalty: w = centre − Xᵀu/l2, so a step is one dot and one axpy on the matrix as it lies.
 * Around a prior's centres each column has its own l2, and the dot also gathers its gain.
 *
 * <p>In very wide data most columns belong to one row. They are folded: left out of z, which may
 * then fit in cache, to act through that row's margin alone, as −u·(their sum of squares)/l2.
 */
final class RidgeColumns implements Columns {
  /** Folding costs a search in each row, and pays where it leaves out this many columns. */
  private static final int FEWEST_FOLDED = 1 << 16;

  /** It saves up to a quarter of the sweeps on ill-conditioned rows, and costs none on the rest. */
  private static final double OVER_RELAXATION = 1.3;

  /** Up to this many workers, one σ′ serves all columns, and keeps the dot plain. */
  private static final int FEW_WORKERS = 2;

  private final Objective objective;
  private final Matrix matrix;
  private final Workers workers;
  private final ElasticNet net;

  /** The typical one, if they vary. */
  private final double l2;

  private final Doubles duals;
  private final Doubles weights;
  private final int swept;
  private final Sweep sweep;
  private final WeightMap scaledMap;
  private final WeightMap plain;
  private WeightMap map;
  private final double response;
  private double leastGap = Double.POSITIVE_INFINITY;
  private double foldedSquares;

  /** When warm, the certificate holds the gradient of the duals. */
  RidgeColumns(Run run, double l2, Doubles duals, boolean warm) {
    Workspace memory = run.workspace();
    this.objective = run.objective();
    this.matrix = objective.matrix();
    this.workers = run.workers();
    this.l2 = l2;
    this.net = objective.net();
    this.duals = duals;
    this.weights = memory.doubles(matrix.columns());
    int shared =
        matrix.counts() == null ? matrix.columns() : Tiers.upTo(matrix, Tiers.of(2, matrix.rows()));
    this.swept =
        !net.centred() && matrix.columns() - shared >= Math.max(FEWEST_FOLDED, shared / 2)
            ? shared
            : matrix.columns();
    this.sweep =
        new Sweep(
            new Walk.Rows(objective, matrix, duals, 1 / l2, OVER_RELAXATION),
            swept,
            workers,
            memory);
    RowSample sample = sweep.shared == null ? null : sweep.shared.sample;
    // A row's dual answers a change in its margin by h/(1 + q·h).
    double norm = sample == null ? 0 : sample.squaredNorm();
    this.response = 1 / (1 / objective.scalarLoss().smoothness() + norm / (matrix.rows() * l2));
    this.plain = net.centred() ? byColumn(null, memory) : new WeightMap.Ridge(l2, 1);
    if (sample != null && (net.centred() || sweep.exchange.parts() > FEW_WORKERS)) {
      this.scaledMap = byColumn(sample, memory);
    } else {
      this.scaledMap = net.centred() ? plain : new WeightMap.Ridge(l2, sweep.sharing.sigmaPrime());
    }
    this.map = sweep.shares() ? scaledMap : plain;
    if (warm || net.centred()) {
      Doubles gradient = run.certificate().gradient();
      workers.forEach(
          swept,
          j ->
              sweep.z.set(
                  j, -((warm ? gradient.get(j) : 0) + net.ridgeSlope(j, 0)) / map.sigmaPrime(j)));
    }
    sweep.prepare(map, response);
  }

  /** Without a sample it magnifies nothing. */
  private WeightMap byColumn(@Nullable RowSample sample, Workspace memory) {
    int head = sweep.exchange.head();
    WeightMap.ByColumn made =
        new WeightMap.ByColumn(net.centred() ? swept : head, 1 / l2, 0, memory);
    workers.forEach(
        (int) made.gains().length(),
        j -> {
          double ridge = net.l2().get(j);
          double factor =
              sample == null || j >= head
                  ? 1
                  : sweep.sharing.sigmaPrime(j, response * sample.squares().get(j) / ridge);
          made.shares().set(j, 1 / factor);
          made.gains().set(j, factor / ridge);
        });
    return made;
  }

  @Override
  public Sweep sweep() {
    return sweep;
  }

  /** Shrinking can leave too few rows to share, and z then changes its units. */
  @Override
  public WeightMap map() {
    WeightMap before = map;
    map = sweep.shares() ? scaledMap : plain;
    if (!map.equals(before)) {
      int changed = scaledMap instanceof WeightMap.ByColumn ? sweep.exchange.head() : swept;
      workers.forEach(
          changed, j -> sweep.z.set(j, sweep.z.get(j) * before.sigmaPrime(j) / map.sigmaPrime(j)));
      sweep.prepare(map, response);
    }
    return map;
  }

  @Override
  public void update(SweepSums sums) {
    boolean shrunk = sweep.allRows.count() < matrix.rows();
    foldedSquares = shrunk ? foldedSquares : sums.foldedSquares;
    if (!map.equals(plain)
        && map instanceof WeightMap.ByColumn columns
        && sums.gap > Sharing.LOST_GROUND * leastGap) {
      workers.forEach(
          sweep.exchange.head(),
          j -> {
            double factor = Math.min(sweep.exchange.parts(), 2 * columns.sigmaPrime(j));
            sweep.z.set(j, sweep.z.get(j) * columns.sigmaPrime(j) / factor);
            columns.shares().set(j, 1 / factor);
            columns.gains().set(j, factor / net.l2().get(j));
          });
    }
    leastGap = shrunk ? leastGap : Math.min(leastGap, sums.gap);
    sweep.prepare(map, response);
  }

  @Override
  public double value() {
    double squares =
        workers.sum(
            swept,
            (_, from, to) -> {
              readWeights(from, to);
              return net.centred()
                  ? centredSquares(from, to)
                  : l2 * DenseKernels.dot(weights, weights, from, to);
            });
    return -(squares + foldedSquares / l2) / 2;
  }

  /** Σ l2·(w² − centre²). */
  private double centredSquares(int from, int to) {
    double sum = 0;
    for (int j = from; j < to; j++) {
      sum += net.ridgeSlope(j, weights.get(j)) * (weights.get(j) + net.centre().get(j));
    }
    return sum;
  }

  private void readWeights(int from, int to) {

    int head =
        map instanceof WeightMap.ByColumn each ? Math.clamp(each.gains().length(), from, to) : from;
    if (map instanceof WeightMap.ByColumn columns && head > from) {
      DenseKernels.multiply(columns.gains(), sweep.z, weights, from, head);
    }
    DenseKernels.combine(map.gain(head), sweep.z, 0, sweep.z, weights, head, to);
  }

  @Override
  public double gap(double objective) {
    return 0;
  }

  /** The folded weights are those of the certificate's dual point, which is all but the sweep's. */
  @Override
  public void certify(Certificate certificate, double intercept) {
    certificate.offerDual(duals);
    workers.forRange(swept, (_, from, to) -> readWeights(from, to));
    Doubles gradient = certificate.gradient();
    workers.forRange(
        matrix.columns() - swept,
        (_, from, to) ->
            DenseKernels.combine(
                -1 / l2, gradient, 0, gradient, weights, swept + from, swept + to));
    certificate.offerPrimal(weights, new double[] {intercept});
  }
}
