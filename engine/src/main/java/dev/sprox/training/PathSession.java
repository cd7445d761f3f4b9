package dev.sprox.training;

import dev.sprox.Status;
import dev.sprox.kernels.memory.Doubles;
import dev.sprox.model.Score;
import dev.sprox.objective.Objective;
import dev.sprox.parallel.Stopped;
import dev.sprox.path.FoldPlan;
import dev.sprox.path.Folds;
import dev.sprox.path.LambdaMax;
import dev.sprox.path.PathProblems;
import dev.sprox.path.PathProgress;
import dev.sprox.path.PathSolver;
import dev.sprox.path.Solved;
import dev.sprox.path.Strengths;
import dev.sprox.scoring.Measure;
import dev.sprox.solver.Snapshot;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;

/** One call for a path, with or without folds: it sets the problems up and passes on the fits. */
public final class PathSession {

  /**
   * What is known of the points that were finished.
   *
   * @param pathStatus of the fits on all rows
   * @param status over the folds too
   */
  @SuppressWarnings("ArrayRecordComponent")
  public record Outcome(
      double[] lambdas,
      List<Score> losses,
      List<Score> scores,
      Measure measure,
      int best,
      int folds,
      int[] foldOfRow,
      double largestGap,
      Status pathStatus,
      Status status) {}

  private final Session session;
  private final ProblemSpec problem;
  private final RunSpec options;
  private final PathProblems family;
  private final Doubles weights;
  private final Doubles precisions;
  private final Consumer<Result> sink;
  private final HeldOutScores scores;
  private final Measure measure;
  private Status wholeStatus = Status.CONVERGED;
  private Status status = Status.CONVERGED;
  private double largestGap;
  private int finished;

  /** Gives the sink the fit on all rows at each point, and then each fold's at the best. */
  public static Outcome run(
      ProblemSpec problem, Strengths grid, FoldPlan folds, RunSpec options, Consumer<Result> sink) {
    ProblemSpec shape = grid.ofPrior() ? priorShape(problem) : shape(problem);
    try (Session session = new Session(shape, options)) {
      return new PathSession(session, shape, grid, folds, options, sink).run();
    } catch (Stopped stopped) {
      throw Session.stoppedBefore("the first point was solved", stopped);
    }
  }

  /** One of the problem's scales. */
  public static <T> T measure(
      ProblemSpec problem, RunSpec options, Function<Strengths.Scales, T> scale) {
    try (Session session = new Session(shape(problem), options)) {
      return scale.apply(session.scales(session.objective()));
    } catch (Stopped stopped) {
      throw Session.stoppedBefore("lambda_max was found", stopped);
    }
  }

  private static ProblemSpec priorShape(ProblemSpec problem) {
    if (problem.prior == null) {
      throw new IllegalArgumentException("Grid.priorWeights needs Problem.prior");
    }
    return problem.with(p -> p.priorWeight = 1);
  }

  /** The problem with the strength that a path varies at 1, so that its penalty takes that form. */
  private static ProblemSpec shape(ProblemSpec problem) {
    if (problem.custom != null) {
      throw new IllegalArgumentException("a custom penalty has no strength to vary");
    }
    return problem.withSparsity(1);
  }

  private PathSession(
      Session session,
      ProblemSpec problem,
      Strengths grid,
      FoldPlan plan,
      RunSpec options,
      Consumer<Result> sink) {
    this.sink = sink;
    this.session = session;
    this.problem = problem;
    this.options = options;
    Objective whole = session.objective();
    Folds folds = plan.count() == 0 ? Folds.none(whole) : session.deal(whole, plan);
    int foldCount = folds.count();
    this.measure = plan.measure();
    this.scores = session.scores(whole, folds, measure);
    List<Objective> members = new ArrayList<>();
    for (int fold = 0; fold < foldCount; fold++) {
      session.workers.checkpoint();
      members.add(session.without(whole, folds, fold));
    }
    members.add(whole);
    double[] lambdas = grid.lambdas().apply(session.scales(whole));
    this.family = new PathProblems(members, folds, lambdas, grid);
    this.weights = session.workspace.doubles(whole.weights());
    this.precisions = session.workspace.doubles(problem.precisions ? whole.weights() : 0);
    session.method(family.at(foldCount, 0));
  }

  private Outcome run() {
    try {
      new PathSolver(
              family,
              options.solver,
              options.maxEpochs,
              session::begin,
              run -> {
                LambdaMax.offerFreeFit(run);
                session.offerStart(run);
              },
              session.workers,
              session.workspace)
          .solve(this::collect);
    } catch (Stopped stopped) {
      if (finished == 0) {
        throw stopped;
      } else if (finished < family.points()) {
        wholeStatus = stopped.status();
        status = stopped.status();
      }
    }
    double[] lambdas = Arrays.copyOf(family.lambdas(), finished);
    scores.bestFits.forEach(fit -> publish(fit, scores.best, false));
    Folds folds = family.folds();
    return new Outcome(
        lambdas,
        scores.losses,
        scores.measured,
        measure,
        scores.best,
        folds.count(),
        folds.foldOfRow(),
        largestGap,
        wholeStatus,
        status);
  }

  private void collect(List<Solved> members) {
    for (Solved member : members) {
      status = status == Status.CONVERGED ? member.status() : status;
      largestGap = Math.max(largestGap, family.lambdas()[finished] > 0 ? member.relativeGap() : 0);
    }
    if (family.folds().count() > 0) {
      scores.add(members, weights);
    }
    Solved whole = members.getLast();
    wholeStatus = wholeStatus == Status.CONVERGED ? whole.status() : wholeStatus;
    Snapshot end = whole.end();
    publish(whole, finished++, problem.precisions);
    if (options.listener != null) {
      Duration elapsed = Duration.ofNanos(session.workers.elapsedNanos());
      double done = (double) finished / family.points();
      session
          .workers
          .unpinned(options.listener)
          .accept(
              new PathProgress(
                  end.solver(), end.epochs(), end.objective(), end.gap(), elapsed, done));
    }
  }

  private void publish(Solved fit, int point, boolean precise) {
    ProblemSpec described = problem.atStrength(family.lambdas()[point], family.grid());
    fit.writeTo(weights);
    Curvatures curvatures =
        precise
            ? session.curvatures(
                family.at(family.size() - 1, point), weights, fit.intercepts(), precisions)
            : null;
    sink.accept(
        session.result(described, weights, fit.intercepts(), fit.status(), fit.end(), curvatures));
    fit.eraseFrom(weights);
  }
}
