package dev.sprox.solver.dual;

import dev.sprox.kernels.arithmetic.SparseLoops;
import dev.sprox.kernels.memory.Doubles;
import dev.sprox.kernels.memory.Tiles;
import dev.sprox.linalg.ColumnSubset;
import dev.sprox.parallel.Workers;
import dev.sprox.parallel.Workspace;
import dev.sprox.penalty.ElasticNet;
import java.util.stream.IntStream;

/**
 * The proximal term (κ/2)·(w − centre)² of each column in a working set. It makes any elastic net
 * strongly convex: w = softThreshold(z, l1)/(l2 + κ), with z = κ·centre − g and g = Xᵀu. A prior's
 * term is that of a plain ridge, plus a constant and a linear term, which joins g.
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
  private static final int ROOT_PRESENCE = 3;
  private static final int WEIGHT = 4;
  private static final int GRADIENT = 5;
  private static final int RELAXATION = 6;
  private static final int RESIDUAL = 7;
  private static final int FIELDS = 8;
  private static final int RECORDS_IN_TILE = Tiles.LENGTH / FIELDS;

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

  /**
   * Work on a tile of records, the first of which starts at {@code at} and is column {@code
   * from}'s.
   */
  private interface Pass {
    void run(double[] tile, int at, int from, int to, Sums sums);
  }

  /** One worker's terms of the sums. */
  private static final class Sums {
    double distance;
    double penalty;
    double product;
    double conjugate;
    double nonzeros;
    double gauge;
    double residuals;
    double trace;

    void add(Sums other) {
      distance += other.distance;
      penalty += other.penalty;
      product += other.product;
      conjugate += other.conjugate;
      nonzeros += other.nonzeros;
      gauge = Math.max(gauge, other.gauge);
      residuals += other.residuals;
      trace += other.trace;
    }
  }

  final WeightMap.ByColumn map;
  private final Sweep sweep;
  private final ColumnSubset subset;
  private final ElasticNet net;
  private final Doubles kappas;
  private final Doubles records;
  private final Workers workers;
  private double typicalResidual = Double.POSITIVE_INFINITY;
  private Sums latest;

  /** Takes its weights and its gradient from arrays over all columns. */
  ProximalTerms(
      Sweep sweep,
      ColumnSubset subset,
      ElasticNet net,
      ColumnSizes sizes,
      Doubles allWeights,
      Doubles allGradient,
      Workers workers,
      Workspace memory) {
    this.sweep = sweep;
    this.subset = subset;
    this.net = net;
    this.workers = workers;
    double limit =
        net.l1().uniform()
            ? net.l1().common()
            : workers.max(
                subset.columns(),
                (_, from, to) ->
                    IntStream.range(from, to)
                        .mapToDouble(j -> net.l1().get(subset.source(j)))
                        .max()
                        .orElse(0));
    this.map = new WeightMap.ByColumn(subset.columns(), 0, limit, memory);
    this.kappas = memory.doubles(subset.columns());
    this.records = memory.doubles((long) FIELDS * subset.columns());
    this.latest =
        forTiles(
            (tile, first, from, to, sums) -> {
              for (int j = from, at = first; j < to; j++, at += FIELDS) {
                int source = subset.source(j);
                tile[at + L1] = net.l1().get(source);
                tile[at + L2] = net.l2().get(source);
                tile[at + SQUARES] = sizes.squares(source);
                tile[at + ROOT_PRESENCE] = Math.sqrt(sizes.presence(source));
                tile[at + WEIGHT] = allWeights.get(source);
                tile[at + GRADIENT] = allGradient.get(source) + net.ridgeSlope(source, 0);
                tile[at + RELAXATION] = 1;
                addCurvature(tile, at, sums);
              }
            },
            true);
  }

  private Sums forTiles(Pass pass, boolean writes) {
    Sums[] parts = new Sums[workers.size()];
    workers.forRange(
        subset.columns(),
        (worker, from, to) -> {
          Sums sums = new Sums();
          for (int j = from; j < to; j += RECORDS_IN_TILE) {
            int count = Math.min(RECORDS_IN_TILE, to - j);
            long first = (long) FIELDS * j;
            double[] tile = records.tile(first, FIELDS * count, 0);
            pass.run(tile, records.at(first), j, j + count, sums);
            if (writes) {
              records.commit(first, FIELDS * count, tile);
            }
          }
          if (parts[worker] == null) {
            parts[worker] = sums;
          } else {
            parts[worker].add(sums);
          }
        });
    Sums total = new Sums();
    for (Sums part : parts) {
      if (part != null) {
        total.add(part);
      }
    }
    return total;
  }

  /** squares/(l2 + κ) at a proximal weight of 1, or 0 for a column that is held at zero. */
  private static double curvature(double[] tile, int at) {
    boolean free = tile[at + WEIGHT] != 0 || Math.abs(tile[at + GRADIENT]) >= NEAR * tile[at + L1];
    return free && tile[at + SQUARES] > 0 ? tile[at + RELAXATION] * tile[at + ROOT_PRESENCE] : 0;
  }

  private static void addCurvature(double[] tile, int at, Sums sums) {
    double curvature = curvature(tile, at);
    sums.trace += curvature;
  }

  /** The mean row's Σ x²/(l2 + κ) at a proximal weight of 1. */
  double trace() {
    return latest.trace;
  }

  /**
   * Moves the centres to the weights, and sets κ and z to match.
   *
   * @param lossCurvature sets the σ′
   * @param zeroDuals whether the gradient only says which columns may move, as Xᵀu is zero
   */
  void recentre(double proximalWeight, double lossCurvature, boolean zeroDuals) {

    forTiles(
        (tile, first, from, to, _) -> {
          Terms terms = new Terms();
          for (int j = from, at = first; j < to; j++, at += FIELDS) {
            double curvature = curvature(tile, at);
            double squares = tile[at + SQUARES];
            double excess =
                curvature > 0 ? proximalWeight * squares / curvature - tile[at + L2] : 0;
            double kappa = excess > 0 ? excess : 0;
            // An empty column answers to its penalty alone.
            double gain =
                curvature > 0 || (squares == 0 && tile[at + L2] > 0)
                    ? 1 / (tile[at + L2] + kappa)
                    : 0;

            double factor = sweep.sharing.sigmaPrime(j, lossCurvature * squares * gain);
            double z =
                kappa * tile[at + WEIGHT]
                    - (zeroDuals ? net.ridgeSlope(subset.source(j), 0) : tile[at + GRADIENT]);
            double side = side(tile, at);
            terms.set(j - from, kappa, gain, z - side * tile[at + L1], side, factor);
          }
          terms.write(from, to - from);
        },
        false);
    sweep.prepare(map, lossCurvature);
  }

  /**
   * The sign that a weight is expected to have in the next sweep: its own, or that of its descent.
   */
  private static double side(double[] tile, int at) {
    return Math.copySign(1, tile[at + WEIGHT] != 0 ? tile[at + WEIGHT] : -tile[at + GRADIENT]);
  }

  /** A tile's worth of what the sweeps use, in this thread's tiles after that of the records. */
  private final class Terms {
    final double[] kappa = Tiles.doubles(1);
    final double[] share = Tiles.doubles(2);
    final double[] gain = Tiles.doubles(3);
    final double[] z = Tiles.doubles(4);

    void set(int k, double newKappa, double plainGain, double excess, double side, double factor) {
      kappa[k] = newKappa;
      share[k] = 1 / factor;
      gain[k] = plainGain * factor;
      z[k] = excess * share[k] + side * map.limit();
    }

    void read(int from, int count) {
      kappas.read(from, kappa, 0, count);
      map.shares().read(from, share, 0, count);
      map.gains().read(from, gain, 0, count);
      sweep.z.read(from, z, 0, count);
    }

    void write(int from, int count) {
      kappas.write(from, kappa, 0, count);
      map.shares().write(from, share, 0, count);
      map.gains().write(from, gain, 0, count);
      sweep.z.write(from, z, 0, count);
    }
  }

  /** Reads the weights and the gradient back from z. */
  ColumnSums read() {
    latest =
        forTiles(
            (tile, first, from, to, sums) -> {
              Terms terms = new Terms();
              terms.read(from, to - from);
              for (int k = 0; k < to - from; k++) {
                read(tile, first + FIELDS * k, terms, k, sums);
              }
            },
            true);
    typicalResidual = latest.residuals / Math.max(1, latest.nonzeros);
    return new ColumnSums(
        latest.distance,
        latest.penalty,
        latest.product,
        latest.conjugate,
        latest.nonzeros,
        latest.gauge);
  }

  private void read(double[] tile, int at, Terms terms, int k, Sums sums) {
    double z = terms.z[k];
    double kappa = terms.kappa[k];
    double centre = tile[at + WEIGHT];
    double weight = terms.gain[k] * SparseLoops.twiceThresholded(z, map.limit()) / 2 + 0.0;
    double side = side(tile, at);
    double gradient =
        kappa * centre - ((z - side * map.limit()) / terms.share[k] + side * tile[at + L1]);
    double residual = kappa * (weight - centre);
    double l1 = tile[at + L1];
    double l2 = tile[at + L2];
    tile[at + WEIGHT] = weight;
    tile[at + GRADIENT] = gradient;
    relax(tile, at, residual);
    sums.distance += residual * (weight - centre) / 2;
    sums.penalty += l1 * Math.abs(weight) + l2 * weight * weight / 2;
    sums.product += gradient * weight;
    sums.nonzeros += weight != 0 ? 1 : 0;
    sums.residuals += Math.abs(residual);
    if (l2 > 0) {
      double twice = SparseLoops.twiceThresholded(gradient, l1);
      sums.conjugate += twice * twice / (8 * l2);
    } else if (Math.abs(gradient) > sums.gauge * l1 && l1 > 0) {
      sums.gauge = Math.abs(gradient) / l1;
    }
    addCurvature(tile, at, sums);
  }

  /**
   * The KKT residual is κ·(w − centre). One that stays large and of one sign marks a long, flat way
   * to go, as between near-duplicate columns, and its κ is halved. A change of sign restores it.
   */
  private void relax(double[] tile, int at, double residual) {
    double before = tile[at + RESIDUAL];
    double relaxation = tile[at + RELAXATION];
    if (residual * before > PERSISTENT * before * before
        && Math.abs(residual) > PERSISTENT * typicalResidual) {
      tile[at + RELAXATION] = Math.min(MOST_RELAXATION, 2 * relaxation);
    } else if (relaxation > 1 && (residual * before < 0 || residual == 0)) {
      tile[at + RELAXATION] = Math.max(1, relaxation / 3);
    }
    tile[at + RESIDUAL] = residual;
  }

  /** Writes the weights to their columns of an array over all columns. */
  void scatterWeights(Doubles all) {
    forTiles(
        (tile, first, from, to, _) -> {
          for (int j = from, at = first; j < to; j++, at += FIELDS) {
            all.set(subset.source(j), tile[at + WEIGHT]);
          }
        },
        false);
  }
}
