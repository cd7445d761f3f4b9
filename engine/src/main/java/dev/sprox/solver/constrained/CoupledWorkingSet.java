package dev.sprox.solver.constrained;

import dev.sprox.constraint.CoupledPenalty;
import dev.sprox.penalty.ElasticNet;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The columns of a Newton step: those that are not at a kink, and the largest KKT violators. */
final class CoupledWorkingSet {
  private static final int FEW = 256;

  private CoupledWorkingSet() {}

  /**
   * Chooses the columns, ascending.
   *
   * @param gradient of the Lagrangian
   * @param kept columns to include whatever their state
   */
  static int[] choose(CoupledPenalty penalty, double[] weights, double[] gradient, int[] kept) {
    int columns = weights.length;
    if (columns <= FEW || penalty.coupling().rows() > penalty.coupling().equalities()) {
      return IntStream.range(0, columns).toArray();
    }
    double[] violations = new double[columns];
    Arrays.setAll(violations, j -> kktViolation(penalty.net(), j, weights[j], gradient[j]));
    for (int j : kept) {
      violations[j] = Double.POSITIVE_INFINITY;
    }
    long free =
        Arrays.stream(violations)
            .filter(violation -> violation == Double.POSITIVE_INFINITY)
            .count();
    double[] waiting =
        Arrays.stream(violations).filter(p -> p > 0 && Double.isFinite(p)).sorted().toArray();
    long admitted = FEW + 2 * free;
    double least = waiting.length > admitted ? waiting[(int) (waiting.length - admitted)] : 0;
    return IntStream.range(0, columns)
        .filter(j -> violations[j] > 0 && violations[j] >= least)
        .toArray();
  }

  private static double kktViolation(ElasticNet net, int j, double weight, double gradient) {
    if (!CoupledPenalty.atKink(net, j, weight)) {
      return Double.POSITIVE_INFINITY;
    }
    double slope = gradient + net.ridgeSlope(j, weight);
    double l1 = net.l1().get(j);
    double up = weight == net.upper().get(j) ? 0 : -slope - (weight >= 0 ? l1 : -l1);
    double down = weight == net.lower().get(j) ? 0 : slope - (weight <= 0 ? l1 : -l1);
    return Math.max(up, down);
  }
}
