package dev.sprox.selection;

import dev.sprox.objective.Objective;
import dev.sprox.solver.Iteration;
import dev.sprox.solver.Method;
import dev.sprox.solver.Run;
import dev.sprox.solver.approx.Variant;
import org.jspecify.annotations.Nullable;

/** A loss with a kink, and any penalty that is a sum over columns or groups. */
public final class NonsmoothLoss implements Method {
  @Override
  public @Nullable String refusal(Objective objective) {
    return objective.loss().smooth()
        ? "needs a loss with a kink"
        : Variant.APPROX.refusal(objective);
  }

  @Override
  public Iteration start(Run run) {
    return Alternation.withInteriorPoint(run, Variant.APPROX::start);
  }
}
