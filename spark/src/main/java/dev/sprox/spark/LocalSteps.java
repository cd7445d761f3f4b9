package dev.sprox.spark;

import static dev.sprox.spark.LocalSolver.COLUMN;
import static dev.sprox.spark.LocalSolver.FACTOR;
import static dev.sprox.spark.LocalSolver.SCALE;
import static dev.sprox.spark.LocalSolver.WEIGHT;
import static dev.sprox.spark.LocalSolver.WIDTH;
import static dev.sprox.spark.LocalSolver.Z;

import dev.sprox.penalty.ElasticNet;
import java.util.stream.IntStream;

/**
 * Sets the partitions their {@link LocalSolver local problems}, and merges the answers. As in
 * CoCoA+, it is the changes of Xᵀu that are averaged, and the l1 threshold comes after. So the
 * weights have exact zeros, which an average of the partitions' weights would lack.
 */
final class LocalSteps {
  /** With fewer, a solve leaves errors that the next one magnifies. */
  private static final int FEWEST_SWEEPS = 5;

  /** No column is damped by more than this many times its own curvature. */
  private static final double MOST_DAMPING = 2;

  private final Cluster cluster;
  private final Terms terms;
  private final RowStatistics statistics;
  private final int columns;
  private final double sampleRows;
  private final int sweeps;

  /** A column is damped as if each partition had this many more rows, that hold it alone. */
  private double pseudoRows = 2;

  private double leastPseudoRows = pseudoRows;
  private long solves;

  LocalSteps(Cluster cluster, RowStatistics statistics, Terms terms) {
    this.cluster = cluster;
    this.terms = terms;
    this.statistics = statistics;
    columns = statistics.columns;
    double size = (double) (statistics.entries + statistics.rows) / statistics.partitions;
    sampleRows = Math.min(1, LocalRows.SAMPLE / size) * statistics.rows / statistics.partitions;
    // A round has a fixed cost, beside which many sweeps over a small partition are free.
    sweeps = (int) Math.clamp(4e6 / size, FEWEST_SWEEPS, 20);
  }

  /** The columns that a step may move: those in use, and those whose gradient is past l1. */
  int[] moving(Evaluation point) {
    return IntStream.range(0, columns)
        .filter(j -> point.weights[j] != 0 || Math.abs(point.gradient[j]) > terms.l1())
        .toArray();
  }

  /** Damps later steps more, after one that overshot. */
  void increaseDamping() {
    leastPseudoRows = 8 * pseudoRows;
  }

  /** The weights that the partitions propose. It takes one round. */
  double[] propose(Evaluation point, int[] moving) {
    int count = moving.length;
    double[] message = new double[WIDTH * count];
    pseudoRows = leastPseudoRows;
    // Dual ascent needs sweeps in proportion to the rows' leverage.
    while (write(point, moving, message) > sweeps / 4.0 && pseudoRows < sampleRows) {
      pseudoRows *= 2;
    }
    double intercept = point.weights[columns];
    LocalSolver solver =
        new LocalSolver(terms, columns, intercept, point.slope(), sweeps, solves++);
    double[] sums = cluster.sum(solver, message, count + 2);
    double rowsWeight = sums[count + 1];
    double[] weights = new double[columns + 1];
    for (int v = 0; v < count; v++) {
      double scale = message[WIDTH * v + SCALE];
      double z = message[WIDTH * v + Z] + sums[v] / rowsWeight;
      weights[moving[v]] = scale * ElasticNet.softThreshold(z, terms.l1() * scale);
    }
    weights[columns] = intercept + sums[count] / rowsWeight;
    return weights;
  }

  /** Writes the message, and returns a row's mean leverage. */
  private double write(Evaluation point, int[] moving, double[] message) {
    Moments moments = statistics.moments;
    double leverage = 0;
    for (int v = 0; v < moving.length; v++) {
      int j = moving[v];
      double diagonal = point.curvature() * moments.meanSquare(j);
      double damping =
          diagonal * Math.min(MOST_DAMPING, pseudoRows / (sampleRows * moments.density(j)));
      double scale = 1 / Math.sqrt(damping + terms.l2());
      message[WIDTH * v + COLUMN] = j;
      message[WIDTH * v + SCALE] = scale;
      message[WIDTH * v + WEIGHT] = point.weights[j] / scale;
      message[WIDTH * v + Z] = scale * (damping * point.weights[j] - point.gradient[j]);
      message[WIDTH * v + FACTOR] = scale * statistics.factor(j);
      leverage += diagonal * scale * scale;
    }
    return leverage / sampleRows;
  }
}
