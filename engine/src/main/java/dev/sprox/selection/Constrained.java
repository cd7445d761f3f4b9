package dev.sprox.selection;

import dev.sprox.constraint.CoupledPenalty;
import dev.sprox.objective.Objective;
import dev.sprox.solver.Iteration;
import dev.sprox.solver.Method;
import dev.sprox.solver.Run;
import dev.sprox.solver.constrained.ConstrainedNewton;
import dev.sprox.solver.interior.InteriorPoint;
import org.jspecify.annotations.Nullable;

/**
 * A sum, equalities, the fused penalty and the generalised lasso.
 *
 * @param byPairs whether pair steps are asked for, in place of the fastest way
 */
record Constrained(boolean byPairs) implements Method {
  @Override
  public @Nullable String refusal(Objective objective) {
    return !objective.penalty().separable()
        ? null
        : "needs a sum, equalities, or a fused or generalised l1 penalty";
  }

  @Override
  public Iteration start(Run run) {
    Objective objective = run.objective();
    // Proximal Newton needs a direct prox, and a diagonal Hessian in the margins.
    if (CoupledPenalty.of(objective.penalty()).coupling().general()
        || !objective.loss().isScalar()) {
      return new InteriorPoint(run);
    }
    return byPairs
        ? new ConstrainedNewton(run, true)
        : Alternation.withInteriorPoint(run, turn -> new ConstrainedNewton(turn, false));
  }
}
