package dev.sprox.selection;

import dev.sprox.loss.MultinomialLoss;
import dev.sprox.objective.Objective;
import dev.sprox.penalty.ElasticNet;
import dev.sprox.solver.Iteration;
import dev.sprox.solver.Method;
import dev.sprox.solver.Run;
import dev.sprox.solver.fista.Fista;
import dev.sprox.solver.newton.SoftmaxNewton;
import org.jspecify.annotations.Nullable;

/** The multinomial loss: Newton's method where the penalty is smooth, and FISTA elsewhere. */
public final class Multinomial implements Method {
  @Override
  public @Nullable String refusal(Objective objective) {
    return objective.loss() instanceof MultinomialLoss
        ? new Fista().refusal(objective)
        : "needs the multinomial loss";
  }

  @Override
  public Iteration start(Run run) {
    return run.objective().penalty() instanceof ElasticNet net
            && net.l1().common() == 0
            && !net.bounded()
        ? new SoftmaxNewton(run, net)
        : new Fista().start(run);
  }
}
