package dev.sprox.solver.constrained;

import dev.sprox.constraint.CoupledPenalty;
import dev.sprox.penalty.ElasticNet;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The columns of a Newton step: those that are free to move, and the resting ones pushed hardest.
 */
final class WorkingSet {
  private static final int FEW = 256;

  private WorkingSet() {}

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
    double[] pushes = new double[columns];
    Arrays.setAll(pushes, j -> push(penalty.net(), j, weights[j], gradient[j]));
    for (int j : kept) {
      pushes[j] = Double.POSITIVE_INFINITY;
    }
    long free = Arrays.stream(pushes).filter(push -> push == Double.POSITIVE_INFINITY).count();
    double[] waiting =
        Arrays.stream(pushes).filter(p -> p > 0 && Double.isFinite(p)).sorted().toArray();
    long admitted = FEW + 2 * free;
    double least = waiting.length > admitted ? waiting[(int) (waiting.length - admitted)] : 0;
    return IntStream.range(0, columns).filter(j -> pushes[j] > 0 && pushes[j] >= least).toArray();
  }

  private static double push(ElasticNet net, int j, double weight, double gradient) {
    if (!CoupledPenalty.rests(net, j, weight)) {
      return Double.POSITIVE_INFINITY;
    }
    double slope = gradient + net.l2().get(j) * weight;
    double l1 = net.l1().get(j);
    double up = weight == net.upper().get(j) ? 0 : -slope - (weight >= 0 ? l1 : -l1);
    double down = weight == net.lower().get(j) ? 0 : slope - (weight <= 0 ? l1 : -l1);
    return Math.max(up, down);
  }
}
