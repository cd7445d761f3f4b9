package dev.sprox.solver.rapsa;

import dev.sprox.objective.Objective;
import dev.sprox.solver.Iteration;
import dev.sprox.solver.Method;
import dev.sprox.solver.Run;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The random parallel stochastic algorithm (Mokhtari, Koppel, Ribeiro), with a prox step.
 *
 * <p>It minimises the expected loss of a row plus a separable h. Each processor draws a block b of
 * the columns and a minibatch, and sets w_b ← prox_{γh}(w_b − γ·g_b), where g is the minibatch's
 * mean gradient and γ the step.
 */
public final class Rapsa implements Method {
  @Override
  public @Nullable String refusal(Objective objective) {
    if (!objective.loss().isScalar()) {
      return "needs a loss with one margin for each row";
    } else if (objective.scalarLoss().smoothness() == Double.POSITIVE_INFINITY) {
      return "needs a smooth loss whose curvature is bounded";
    }
    return objective.penalty().separable()
        ? null
        : "needs a penalty that is a sum over columns or groups";
  }

  @Override
  public Iteration start(Run run) {
    Tuning tuning = Tuning.forDataset(run.settings(), run.objective());
    return tuning.tuned() ? new TunedIteration(run, tuning) : new RapsaIteration(run, tuning);
  }

  @Override
  public Map<String, String> settings() {
    return Map.of(
        "form",
        "tuned (default): one minibatch, reduced variance and momentum; or paper, the default for a stream or with a rule, step or decay",
        "blocks",
        "B, the number of blocks of columns (default 8; 1 for a stream)",
        "processors",
        "I, the blocks that move in each step, whatever the threads (default: all)",
        "batch",
        "L, the rows in each processor's minibatch (default 32; fewer for the tuned form on few rows)",
        "rule",
        "the step at time t: hybrid (default) min(step, step·T/t), falling step·T/(t + T), or constant",
        "step",
        "the first step, for all columns alike (default: from the data, and scaled by column)",
        "decay",
        "T, in steps (default: 4,000, or four passes of each block if that is more)");
  }
}
