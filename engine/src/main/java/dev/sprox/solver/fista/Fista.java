package dev.sprox.solver.fista;

import dev.sprox.objective.Objective;
import dev.sprox.solver.Iteration;
import dev.sprox.solver.Method;
import dev.sprox.solver.Run;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * FISTA (Beck, Teboulle) with backtracking, and restarts (O'Donoghue, Candès).
 *
 * <p>It minimises f + h, for a smooth f and a separable h, by w ← prox_{h/L}(y − ∇f(y)/L), where y
 * is w carried on along its last move.
 */
public final class Fista implements Method {
  @Override
  public @Nullable String refusal(Objective objective) {
    if (!objective.penalty().separable()) {
      return "takes no constraint or penalty that couples the weights";
    }
    return objective.loss().smooth() ? null : "needs a smooth loss";
  }

  @Override
  public Iteration start(Run run) {
    boolean scaled = run.settings().choice("scaling", "columns", "none").equals("columns");
    boolean restarts = run.settings().choice("restart", "adaptive", "never").equals("adaptive");
    return new FistaIteration(run, new Metric(run, scaled), restarts);
  }

  @Override
  public Map<String, String> settings() {
    return Map.of(
        "scaling",
            "columns (default): centre and scale the steps by column; none: one step for all",
        "restart", "adaptive (default): drop the momentum when it points uphill; never");
  }
}
