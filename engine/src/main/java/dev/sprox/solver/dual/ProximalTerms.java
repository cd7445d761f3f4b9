package dev.sprox.solver.dual;

import dev.sprox.kernels.Doubles;
import dev.sprox.linalg.ColumnSubset;
import dev.sprox.parallel.Workers;
import dev.sprox.parallel.Workspace;
import dev.sprox.penalty.ElasticNet;

/**
 * The proximal term (κ/2)·(w − centre)² of each column in a working set. It makes any elastic net
 * strongly convex: w = softThreshold(z, l1)/(l2 + κ), with z = κ·centre − g and g = Xᵀu.
 *
 * <p>l2 + κ is pull × squares/(√presence × slack), or l2 if that is more. So it follows a column's
 * scale, and holds frequent columns less tightly than their curvature: they are few, and the most
 * collinear.
 */
final class ProximalTerms {
  /** A zero weight sits out a sweep unless its gradient is this near its threshold. */
  private static final double NEAR = 0.8;

  private static final double MOST_SLACK = 1000;

  /**
   * Sums over the working set after a sweep.
   *
   * @param travel Σ (κ/2)·(w − centre)²
   * @param product g·w
   * @param conjugate h*(−g) over the columns with a ridge
   * @param gauge max |g|/l1 over the columns without one
   */
  record Harvest(
      double travel,
      double load,
      double penalty,
      double product,
      double conjugate,
      double gauge,
      double nonzeros) {}

  final ColumnSubset set;
  final Sharing sharing;

  /**
   * Each z over its column's magnification, so that a plain step moves the weight that much more.
   */
  final Doubles z;

  final Doubles shape;
  final Doubles weights;
  final Doubles gradient;
  final Doubles scales;
  private final Doubles kappas;
  private final Doubles centres;
  private final Doubles squares;
  private final Doubles units;
  private final ColumnSizes sizes;
  private final Workers workers;
  private final Doubles strains;
  private final Doubles slack;
  private final ElasticNet net;

  ProximalTerms(
      ColumnSubset set, ElasticNet net, ColumnSizes sizes, Workers workers, Workspace memory) {
    int columns = set.columns();
    this.set = set;
    this.net = net;
    this.sizes = sizes;
    this.workers = workers;
    this.z = memory.doubles(columns);
    this.shape = memory.doubles(2L * columns);
    this.weights = memory.doubles(columns);
    this.gradient = memory.doubles(columns);
    this.sharing = Sharing.of(set.matrix(), 1, workers.size());
    this.scales = memory.doubles(columns);
    this.kappas = memory.doubles(columns);
    this.slack = memory.doubles(columns);
    this.strains = memory.doubles(columns);
    this.centres = memory.doubles(columns);
    this.squares = memory.doubles(columns);
    this.units = memory.doubles(columns);
    workers.forRange(
        columns,
        (_, from, to) -> {
          for (int j = from; j < to; j++) {
            double sum = sizes.squares(set.source(j));
            squares.set(j, sum);
            slack.set(j, 1);
            units.set(j, sum > 0 ? sum / Math.sqrt(sizes.presence(set.source(j))) : 0);
          }
        });
  }

  private boolean inPlay(int j, Doubles hint) {
    return units.get(j) > 0
        && (weights.get(j) != 0 || Math.abs(hint.get(j)) >= NEAR * net.l1().get(set.source(j)));
  }

  /** Σ squares/unit over the columns in play: their total stiffness at a pull of 1. */
  double load(Doubles hint) {
    return workers.sum(
        set.columns(),
        (_, from, to) -> {
          double sum = 0;
          for (int j = from; j < to; j++) {
            sum += inPlay(j, hint) ? slack.get(j) * squares.get(j) / units.get(j) : 0;
          }
          return sum;
        });
  }

  /** Sets κ and the centres, and z to match. {@code hint} is the gradient that says who plays. */
  void anchor(double pull, double curvature, Doubles hint) {
    workers.forRange(
        set.columns(),
        (_, from, to) -> {
          for (int j = from; j < to; j++) {
            anchor(j, pull, curvature, inPlay(j, hint));
          }
        });
  }

  private void anchor(int j, double pull, double curvature, boolean plays) {
    int source = set.source(j);
    double l2 = net.l2().get(source);
    double kappa = Math.max(0, pull * units.get(j) / slack.get(j) - l2);
    double centre = weights.get(j);
    kappas.set(j, kappa);
    centres.set(j, centre);
    double gain = plays ? 1 / (l2 + kappa) : 0;
    double scale = sharing.magnification(sizes.presence(source), curvature * squares.get(j) * gain);
    scales.set(j, scale);
    shape.set(2L * j, gain * scale);
    shape.set(2L * j + 1, net.l1().get(source) / scale);
    z.set(j, (kappa * centre - gradient.get(j)) / scale);
  }

  /** Reads the weights and the gradient back from z. */
  Harvest harvest() {
    workers.forRange(
        set.columns(),
        (_, from, to) -> {
          for (int j = from; j < to; j++) {
            double excess = ElasticNet.softThreshold(z.get(j), shape.get(2L * j + 1));
            weights.set(j, excess * shape.get(2L * j) + 0.0);
            gradient.set(j, kappas.get(j) * centres.get(j) - scales.get(j) * z.get(j));
          }
        });
    double[] sums = workers.sums(set.columns(), 6, this::addTerms);
    double gauge = workers.max(set.columns(), (_, from, to) -> gauge(from, to));
    double typical = sums[5] / Math.max(1, sums[4]);
    workers.forRange(set.columns(), (_, from, to) -> loosen(typical, from, to));
    return new Harvest(sums[0], load(gradient), sums[1], sums[2], sums[3], gauge, sums[4]);
  }

  private void addTerms(int from, int to, double[] sums) {
    for (int j = from; j < to; j++) {
      int source = set.source(j);
      double weight = weights.get(j);
      double slope = gradient.get(j);
      double move = weight - centres.get(j);
      sums[0] += kappas.get(j) * move * move / 2;
      sums[1] += net.value(source, weight);
      sums[2] += slope * weight;
      double l2 = net.l2().get(source);
      double excess = l2 > 0 ? ElasticNet.softThreshold(slope, net.l1().get(source)) : 0;
      sums[3] += excess == 0 ? 0 : excess * excess / (2 * l2);
      sums[5] += Math.abs(kappas.get(j) * move);
      sums[4] += weight != 0 ? 1 : 0;
    }
  }

  /**
   * A column's strain is how far its gradient is from optimal. One that stays large and of one sign
   * marks a long, flat way to go, as between near-duplicate columns, and its anchor gives more
   * slack.
   */
  private void loosen(double typical, int from, int to) {
    for (int j = from; j < to; j++) {
      double strain = kappas.get(j) * (weights.get(j) - centres.get(j));
      double before = strains.get(j);
      if (strain * before > 0.7 * before * before && Math.abs(strain) > typical) {
        slack.set(j, Math.min(MOST_SLACK, 2 * slack.get(j)));
      } else if (strain * before < 0 || strain == 0) {
        slack.set(j, Math.max(1, slack.get(j) / 3));
      }
      strains.set(j, strain);
    }
  }

  private double gauge(int from, int to) {
    double gauge = 0;
    for (int j = from; j < to; j++) {
      int source = set.source(j);
      double l1 = net.l1().get(source);
      if (l1 > 0 && net.l2().get(source) == 0) {
        gauge = Math.max(gauge, Math.abs(gradient.get(j)) / l1);
      }
    }
    return gauge;
  }
}
