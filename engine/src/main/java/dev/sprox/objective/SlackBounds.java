package dev.sprox.objective;

import dev.sprox.kernels.memory.Doubles;
import dev.sprox.parallel.Workspace;
import dev.sprox.penalty.ElasticNet;
import dev.sprox.penalty.Penalty;
import dev.sprox.penalty.PerWeight;
import java.util.Objects;

/**
 * Relaxes a penalty by the bounds that the weights do not touch. A lower bound on the relaxed
 * problem holds for the true one, and it does not pay a distant bound times a gradient's error.
 */
final class SlackBounds {

  private final Doubles lower;
  private final Doubles upper;

  SlackBounds(Penalty penalty, Workspace workspace) {

    int weights = Objects.requireNonNull(penalty.net()).blocks();
    this.lower = workspace.doubles(weights);
    this.upper = workspace.doubles(weights);
  }

  /** A bound of zero costs nothing, and nor does any beside a ridge. */
  static boolean possible(Penalty penalty) {
    ElasticNet net = penalty.net();
    return net != null
        && !(net.l2().uniform() && net.l2().common() > 0)
        && (costly(net.lower().common()) || costly(net.upper().common()));
  }

  private static boolean costly(double bound) {
    return bound != 0 && Double.isFinite(bound);
  }

  Penalty drop(Penalty penalty, Doubles weights) {
    ElasticNet net = Objects.requireNonNull(penalty.net());
    for (int j = 0; j < net.blocks(); j++) {
      double low = net.lower().get(j);
      double high = net.upper().get(j);
      lower.set(j, low == 0 || low == weights.get(j) ? low : Double.NEGATIVE_INFINITY);
      upper.set(j, high == 0 || high == weights.get(j) ? high : Double.POSITIVE_INFINITY);
    }
    return penalty.withNet(net.withBounds(new PerWeight(1, lower), new PerWeight(1, upper)));
  }
}
