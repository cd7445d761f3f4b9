package dev.sprox.path;

import dev.sprox.Status;
import dev.sprox.kernels.memory.Doubles;
import dev.sprox.objective.Certificate;
import dev.sprox.objective.Objective;
import dev.sprox.parallel.Stopped;
import dev.sprox.parallel.Workers;
import dev.sprox.parallel.Workspace;
import dev.sprox.selection.Methods;
import dev.sprox.selection.PathChoice;
import dev.sprox.solver.Iteration;
import dev.sprox.solver.Run;
import dev.sprox.solver.RunLoop;
import dev.sprox.solver.newton.Costs;
import dev.sprox.solver.newton.ProxNewton;
import dev.sprox.solver.newton.Transposed;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Solves every member of a path at every strength, each from its answer before. Where {@code auto}
 * has a {@link PathChoice}, a member keeps its run from point to point, and folds go side by side,
 * one on each worker. Any other method starts a new run at each point, on all workers.
 */
public final class PathSolver {
  /** Makes a run whose certificate holds the null model. */
  public interface Runs {
    Run begin(Objective objective, Workers workers, Workspace memory);
  }

  /**
   * A member solves up to this many entries' worth of points in a row, while they stay in cache.
   */
  private static final long ROUND_ENTRIES = 1 << 23;

  /** A stop loses the round under way, and progress is told between rounds. */
  private static final int FEWEST_ROUNDS = 12;

  /** A pass of less work is not worth sharing, so workers take the points in turn instead. */
  private static final double SHARED_PASS = 300_000;

  /** More would leave each too far from its last point. */
  private static final int MOST_CHAINS = 4;

  /** About what Newton's method holds for each row, weight and entry of a member. */
  private static final int BYTES_PER_MARGIN = 200;

  private static final int BYTES_PER_WEIGHT = 60;
  private static final int BYTES_PER_ENTRY = 12;

  private final PathProblems problems;
  private final String solver;
  private final double maxEpochs;
  private final Runs runs;
  private final Consumer<Run> offerStart;
  private final Workers workers;
  private final Transposed transposed;
  private final boolean continued;
  private final int stride;
  private final List<Chain> chains = new ArrayList<>();

  /** {@code offerStart} offers a start for the first point of the member that has all rows. */
  public PathSolver(
      PathProblems problems,
      String solver,
      double maxEpochs,
      Runs runs,
      Consumer<Run> offerStart,
      Workers workers,
      Workspace memory) {
    this.problems = problems;
    this.solver = solver;
    this.maxEpochs = maxEpochs;
    this.runs = runs;
    this.offerStart = offerStart;
    this.workers = workers;
    Objective first = problems.at(problems.size() - 1, 0);
    this.transposed = new Transposed(first.matrix(), memory);
    double bytes =
        (double) BYTES_PER_MARGIN * first.rows() * first.outputs()
            + (double) BYTES_PER_WEIGHT * first.weights()
            + (double) BYTES_PER_ENTRY * first.matrix().nonzeros();
    this.continued =
        solver.equals(Methods.AUTO)
            && PathChoice.suits(first)
            && (problems.size() + 1) * bytes < memory.remaining();
    boolean small = continued && Costs.pass(first.matrix(), first.outputs()) < SHARED_PASS;
    this.stride = small && problems.size() == 1 ? Math.min(workers.size(), MOST_CHAINS) : 1;
    for (int member = 0; member < problems.size(); member++) {
      for (int chain = 0; chain < stride; chain++) {
        boolean alone = small || (continued && member < problems.folds().count());
        chains.add(new Chain(member, chain, alone ? workers.single() : workers, memory.child()));
      }
    }
  }

  /**
   * Gives the sink each point's answers, in order. Throws {@link Stopped} at a deadline or a
   * cancellation, after giving it the points that are complete.
   */
  public void solve(Consumer<List<Solved>> sink) {
    List<Chain> alone = chains.stream().filter(chain -> chain.pool != workers).toList().reversed();
    int round =
        alone.isEmpty()
            ? 1
            : stride
                * Math.clamp(
                    ROUND_ENTRIES / (1 + problems.whole().matrix().nonzeros()),
                    1,
                    Math.max(1, problems.points() / FEWEST_ROUNDS / stride));
    int published = 0;
    for (int to = stride; published < problems.points(); to += round) {
      int end = Math.min(to, problems.points());
      AtomicInteger next = new AtomicInteger();
      try {
        chains.stream()
            .filter(chain -> chain.pool == workers)
            .forEach(chain -> chain.solveUpTo(end));
        workers.runApart(
            Math.clamp(alone.size(), 1, workers.size()),
            worker -> {
              // Chains of one member stay on their workers, and so in their caches.
              int k = stride > 1 ? worker : next.getAndIncrement();
              for (; k < alone.size(); k = stride > 1 ? alone.size() : next.getAndIncrement()) {
                alone.get(k).solveUpTo(end);
              }
            });
      } finally {
        for (;
            holders(published).stream().noneMatch(chain -> chain.answers.isEmpty());
            published++) {
          sink.accept(
              holders(published).stream().map(chain -> chain.answers.removeFirst()).toList());
        }
      }
    }
  }

  /** Each member's chain for this point. */
  private List<Chain> holders(int point) {
    return stride == 1 ? chains : List.of(chains.get(point % stride));
  }

  /** One member, at every stride-th point. */
  private final class Chain {
    final List<Solved> answers = new ArrayList<>();
    private final int number;
    private final Workers pool;
    private final Workspace memory;
    private final PathChoice choice = new PathChoice();
    private @Nullable Workspace ofMethod;
    private boolean fresh = true;
    private @Nullable Run run;
    private @Nullable ProxNewton newton;
    private @Nullable Solved before;
    private @Nullable RowBlock block;
    private int point;

    Chain(int number, int point, Workers pool, Workspace memory) {
      this.point = point;
      this.number = number;
      this.pool = pool;
      this.memory = memory;
    }

    void solveUpTo(int end) {
      for (; point < end; point += stride) {
        Run present = begin(problems.at(number, point));
        RunLoop loop = new RunLoop(present, solver, maxEpochs, false, null);
        Status status = loop.solve(() -> start(present));
        if (status == Status.TIME_LIMIT || status == Status.CANCELLED) {
          throw new Stopped(status);
        }
        Certificate certificate = present.certificate();
        before =
            Solved.of(
                certificate.bestWeights(),
                certificate.bestIntercepts(),
                status,
                loop.snapshot(),
                number < problems.folds().count() ? heldOutLoss(present) : 0);
        answers.add(before);
        choice.observe(before.end().epochs());
        if (!continued) {
          memory.close();
          block = null;
        }
      }
    }

    private Run begin(Objective objective) {
      // With no penalty, the certificate and the method are of another kind.
      boolean keeps = continued && problems.lambdas()[point] > 0;
      boolean goesOn = run != null && keeps;
      Run present =
          run != null && keeps ? run.retarget(objective) : runs.begin(objective, pool, memory);
      run = present;
      fresh = !keeps || choice.startsAfresh(present);
      if (fresh || newton == null) {
        newton = null;
        ofMethod = goesOn && ofMethod != null ? ofMethod : memory.child();
        ofMethod.rewind();
      }
      present = present.within(Objects.requireNonNull(ofMethod));
      Certificate certificate = present.certificate();
      double[] lambdas = problems.lambdas();
      if (newton != null) {
        double last = lambdas[point - stride];
        double reach =
            point < 2 * stride ? 0 : (lambdas[point] - last) / (last - lambdas[point - 2 * stride]);
        newton.retarget(present, lambdas[point] / last, reach);
      } else if (goesOn) {
        certificate.carryOver();
      } else if (before != null) {
        try (Workspace scratch = memory.child()) {
          Doubles weights = scratch.doubles(objective.weights());
          before.writeTo(weights);
          certificate.offer(weights, before.intercepts());
        }
      } else {
        // At λ_max the null model's own slopes prove it optimal, and its zeros stay exact.
        if (objective.loss().smooth()) {
          certificate.offerDual(certificate.rows().slopes());
        }
        if (number == problems.size() - 1 && !certificate.converged()) {
          offerStart.accept(present);
        }
      }
      return present;
    }

    private Iteration start(Run present) {
      if (fresh) {
        return Methods.of(solver).start(present);
      }
      newton = newton != null ? newton : ProxNewton.alongPath(present, transposed);
      return newton;
    }

    private double heldOutLoss(Run present) {
      Objective objective = present.objective();
      Certificate certificate = present.certificate();
      boolean current = newton != null && certificate.latest() == certificate.objective();
      Doubles margins =
          newton != null && current ? newton.margins() : certificate.rowsOfBest().margins();
      block = block != null ? block : RowBlock.of(objective.rows(), objective.outputs(), memory);
      return problems.folds().heldOutLoss(number, margins, objective.outputs(), 0, block);
    }
  }
}
