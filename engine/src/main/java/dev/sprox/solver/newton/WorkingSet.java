package dev.sprox.solver.newton;

import dev.sprox.kernels.Doubles;
import dev.sprox.linalg.ColumnSubset;
import dev.sprox.parallel.Workspace;
import dev.sprox.penalty.ElasticNet;
import dev.sprox.solver.Run;

/** Chooses the columns of a Newton step: the nonzero weights, and the zeros most eager to move. */
final class WorkingSet {
  /** With this few columns, choosing costs more than it saves. */
  private static final int FEW = 128;

  private WorkingSet() {}

  static ColumnSubset choose(Run run, Doubles weights, Doubles gradient, Workspace memory) {
    ElasticNet net = run.objective().net();
    boolean all = net.blocks() <= FEW || (net.l1().common() == 0 && !net.bounded());
    double least = all ? 0 : leastEagerness(net, weights, gradient);
    return ColumnSubset.of(
        run.objective().matrix(),
        j -> all || weights.get(j) != 0 || eagerness(net, j, gradient) >= least,
        run.workers(),
        memory);
  }

  /** The violation relative to the threshold, in steps of 2^(1/16); 0 if there is none. */
  private static int eagerness(ElasticNet net, int j, Doubles gradient) {
    double excess = Math.abs(QuadraticModel.leastSubgradient(net, j, 0, gradient.get(j)));
    double l1 = net.l1().get(j);
    double relative = l1 > 0 ? excess / l1 : net.l1().common() > 0 && excess > 0 ? 1e300 : excess;
    return excess == 0 ? 0 : 1 + (int) (Double.doubleToRawLongBits(relative) >>> 48);
  }

  /** Admits about as many new columns as there are nonzero weights. */
  private static int leastEagerness(ElasticNet net, Doubles weights, Doubles gradient) {
    int[] histogram = new int[1 + (1 << 15)];
    int nonzeros = 0;
    for (int j = 0; j < net.blocks(); j++) {
      if (weights.get(j) != 0) {
        nonzeros++;
      } else {
        histogram[eagerness(net, j, gradient)]++;
      }
    }
    int level = histogram.length - 1;
    for (int admitted = histogram[level]; level > 1 && admitted < Math.max(FEW, nonzeros); ) {
      admitted += histogram[--level];
    }
    return level;
  }
}
