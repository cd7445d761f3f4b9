package dev.sprox.solver.saga;

import dev.sprox.kernels.layout.Matrix;
import dev.sprox.objective.Objective;
import dev.sprox.parallel.Exchange;
import dev.sprox.solver.Iteration;
import dev.sprox.solver.Method;
import dev.sprox.solver.Run;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Algorithm 2 of Pedregosa, Leblond and Lacoste-Julien, "Breaking the Nonsmooth Barrier: A Scalable
 * Parallel Method for Composite Optimization".
 *
 * <p>In the paper's symbols, weights are x, a row's remembered slope is αᵢ/n, the average is ᾱ, the
 * step is γ, and a block's step is γ·d_B with d_B = n/n_B.
 *
 * <p>The {@code paper} form draws rows with replacement and adds every change to shared memory by
 * CAS. The {@code tuned} form takes the same steps in an order that suits the caches ({@link
 * RowOrder}), and lets workers gather their changes in copies, which they merge in rounds ({@link
 * Replicas}).
 *
 * <p>It minimises (1/n)·Σ fᵢ(x) + h(x). On each block B that row i touches, x_B ←
 * prox_{γ·d_B·h}(x_B − γ·(∇fᵢ(x) − αᵢ + d_B·ᾱ)_B).
 */
public record ProxAsaga() implements Method {
  @Override
  public @Nullable String refusal(Objective objective) {
    if (!objective.loss().isScalar()) {
      return "needs a loss with one margin a row";
    }
    if (!Double.isFinite(objective.scalarLoss().smoothness())) {
      return "needs a smooth loss whose curvature has a bound";
    }
    return objective.penalty().separable()
        ? null
        : "needs a penalty and constraints that split over columns or groups";
  }

  @Override
  public Iteration start(Run run) {
    boolean paper = run.settings().choice("form", "tuned", "paper").equals("paper");
    return new Saga(run, paper, run.workers().size());
  }

  /** The tuned form, on no more workers than the problem can keep busy. */
  public static Iteration onUsefulWorkers(Run run) {
    Matrix matrix = run.objective().matrix();
    return new Saga(run, false, Exchange.parts(run.workers().size(), matrix, matrix.columns()));
  }

  @Override
  public Map<String, String> settings() {
    Map<String, String> help = new LinkedHashMap<>();
    help.put("form", "tuned (default), or paper: rows drawn with replacement, every update by CAS");
    help.put(
        "step",
        "the step in units of 1/L, where L is the largest row smoothness (at most 0.5 by default)");
    return help;
  }
}
