package dev.sprox.selection;

import dev.sprox.objective.Objective;
import dev.sprox.solver.Iteration;
import dev.sprox.solver.Method;
import dev.sprox.solver.Run;
import dev.sprox.solver.pairwise.ActivePairs;
import dev.sprox.solver.pairwise.RandomPairs;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Pairwise coordinate descent (Reddi, Hefny, Downey, Dubey, Sra): on the dual of a support vector
 * machine, where the bias couples the rows, and on weights that constraints couple.
 *
 * <p>It minimises f(x) + h(x) subject to A·x = c. A step moves two blocks i and j by the d that
 * minimises f's quadratic bound plus h, subject to Aᵢdᵢ + Aⱼdⱼ = 0.
 */
public final class PairwiseMethod implements Method {
  private static final Constrained ON_WEIGHTS = new Constrained(true);

  @Override
  public @Nullable String refusal(Objective objective) {
    if (!objective.penalty().separable()) {
      return ON_WEIGHTS.refusal(objective);
    }
    boolean machine =
        !objective.loss().smooth()
            && objective.scalarLoss().insensitivity() == 0
            && objective.intercept()
            && objective.penalty().ridge() > 0;
    return machine
        ? null
        : "needs coupled variables: a sum, equalities, a fused or generalised l1 penalty, or else"
            + " a loss with one kink, such as the hinge, with an intercept and plain l2 alone";
  }

  @Override
  public Iteration start(Run run) {
    boolean random = run.settings().choice("pairs", "active", "random").equals("random");
    if (run.objective().penalty().separable()) {
      return random ? new RandomPairs(run) : new ActivePairs(run);
    } else if (run.settings().has("pairs")) {
      throw new IllegalArgumentException(
          "the setting pairs is for the dual of a support vector machine, not for coupled weights");
    }
    return ON_WEIGHTS.start(run);
  }

  @Override
  public Map<String, String> settings() {
    return Map.of(
        "pairs",
        "how an SVM's rows are paired: active (default; shrinking, one thread) or random (the"
            + " paper's: any two rows, on all threads, with double locks)");
  }
}
