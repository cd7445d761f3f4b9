package dev.sprox.solver.constrained;

import dev.sprox.objective.Objective;
import dev.sprox.solver.Iteration;
import dev.sprox.solver.Method;
import dev.sprox.solver.Run;
import org.jspecify.annotations.Nullable;

/**
 * Proximal Newton for a sum, equalities, the fused penalty and the generalised lasso.
 *
 * @param byPairs whether pair steps solve the subproblems, in place of accelerated prox steps
 */
public record CoupledNewton(boolean byPairs) implements Method {
  /** The fastest way. */
  public CoupledNewton() {
    this(false);
  }

  @Override
  public @Nullable String refusal(Objective objective) {
    return !objective.penalty().separable()
        ? null
        : "needs a sum, equalities, or a fused or generalised l1 penalty";
  }

  @Override
  public Iteration start(Run run) {
    return new ConstrainedNewton(run, byPairs ? "pairwise" : "coupled-newton", byPairs);
  }
}
