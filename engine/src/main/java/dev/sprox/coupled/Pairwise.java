package dev.sprox.coupled;

import dev.sprox.Options;
import dev.sprox.SproxException;
import dev.sprox.parallel.Workers;
import dev.sprox.parallel.Workspace;
import dev.sprox.training.RunSpec;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Solves a {@link CoupledProblem} by moving two blocks at a time, so that every iterate is
 * feasible.
 *
 * {@snippet :
 * CoupledProblem shares = CoupledProblem.of(Cost.quadratic(new double[] {1, 2}, new double[2])).sum(1);
 * Solution solution =
 *     Pairwise.defaults()
 *         .graph(Graph.starAndRing())
 *         .solve(shares, Options.defaults().threads(4).tolerance(1e-8));
 * }
 *
 * <p>The form follows from what it is given: smooth, or composite if the problem has an h;
 * asynchronous on more than one thread; {@link #stochastic} on request. Immutable: each method
 * returns a changed copy, and any number of solves may run at once.
 */
public final class Pairwise {
  final Graph graph;
  final @Nullable Locking locking;
  final boolean stochastic;
  final double step;
  final double @Nullable [] start;

  private Pairwise(
      Graph graph,
      @Nullable Locking locking,
      boolean stochastic,
      double step,
      double @Nullable [] start) {
    this.graph = graph;
    this.locking = locking;
    this.stochastic = stochastic;
    this.step = step;
    this.start = start;
  }

  /** On the clique, lock-free for a smooth problem and with double locks for a composite one. */
  public static Pairwise defaults() {
    return new Pairwise(Graph.clique(), null, false, 1, null);
  }

  /** Which blocks may pair. A composite problem needs the clique. */
  public Pairwise graph(Graph pairs) {
    return new Pairwise(Objects.requireNonNull(pairs), locking, stochastic, step, start);
  }

  /** How threads share the blocks. A composite problem needs {@link Locking#DOUBLE}. */
  public Pairwise locking(Locking kind) {
    return new Pairwise(graph, Objects.requireNonNull(kind), stochastic, step, start);
  }

  /**
   * Whether each step reads one random {@link Cost#termGradient term} of the cost, with a step that
   * falls as 1/√epochs. Steps are cheap and the last digits come slowly, so set a limit or a loose
   * tolerance. For smooth problems, on one thread.
   */
  public Pairwise stochastic(boolean sampled) {
    return new Pairwise(graph, locking, sampled, step, start);
  }

  /** Scales the steps; 1 is the safe size. The solver halves it if the objective ever rises. */
  public Pairwise step(double factor) {
    if (!(factor > 0 && Double.isFinite(factor))) {
      throw new IllegalArgumentException("the step must be a positive number, but is " + factor);
    }
    return new Pairwise(graph, locking, stochastic, factor, start);
  }

  /** Starts from a feasible point near this one, in place of one near zero. */
  public Pairwise start(double[] point) {
    return new Pairwise(graph, locking, stochastic, step, Checks.finiteCopy("start", point));
  }

  /** Solves with the {@link Options#defaults default options}. */
  public Solution solve(CoupledProblem problem) {
    return solve(problem, Options.defaults());
  }

  /**
   * Solves until the gap meets the tolerance, or a limit or a cancellation comes first. Those can't
   * cut short the search for a feasible start. An epoch is one step for every two blocks.
   *
   * @throws SproxException if the problem is infeasible, or the graph does not fit it
   * @throws IllegalArgumentException if the method does not support this combination
   */
  public Solution solve(CoupledProblem problem, Options options) {
    RunSpec controls = Controls.of(options);
    String refusal = refusal(problem, controls);
    if (refusal != null) {
      throw new IllegalArgumentException(refusal);
    } else if (start != null) {
      Checks.requireLength("starting values", start.length, problem.size, "variables");
    }
    try (Workspace workspace = controls.openWorkspace();
        Workers workers = controls.openWorkers()) {
      Descent[] descent = new Descent[1];
      workers.unstoppably(
          () -> descent[0] = new Descent(Setup.of(problem, this, controls, workers, workspace)));
      return descent[0].solve();
    }
  }

  private @Nullable String refusal(CoupledProblem problem, RunSpec controls) {
    if (problem.composite() && locking != null && locking != Locking.DOUBLE) {
      return "bounds and penalties need Locking.DOUBLE: two steps that overlap on a block could together pass a bound or a kink";
    } else if (problem.composite() && !graph.isClique()) {
      return "bounds and penalties need the clique: on a sparser graph, a block at rest cuts its neighbours off from each other";
    } else if (problem.composite() && stochastic) {
      return "the stochastic form needs a smooth problem: it is not known to converge with bounds or a penalty";
    } else if (stochastic && (locking != null || controls.threads > 1)) {
      return "the stochastic form runs on one thread, without locking: it is not known to converge with stale reads";
    } else if (stochastic && problem.cost.terms() < 2) {
      return "the stochastic form needs a cost that is a mean of terms: override terms and termGradient";
    }
    return null;
  }
}
