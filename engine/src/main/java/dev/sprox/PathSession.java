package dev.sprox;

import dev.sprox.kernels.Doubles;
import dev.sprox.objective.Objective;
import dev.sprox.parallel.Stopped;
import dev.sprox.path.CoordinatePath;
import dev.sprox.path.Folds;
import dev.sprox.path.OrderedResults;
import dev.sprox.path.PathProblems;
import dev.sprox.path.PathProgress;
import dev.sprox.path.PointByPoint;
import dev.sprox.path.Score;
import dev.sprox.path.Solved;
import dev.sprox.solver.Snapshot;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** One call for a path, with or without folds: it sets the problems up and collects the fits. */
final class PathSession {
  private final Session session;
  private final Problem problem;
  private final Options.Values options;
  private final PathProblems family;
  private final Doubles weights;
  private final List<Fit> fits = new ArrayList<>();
  private final List<Score> scores = new ArrayList<>();
  private Status wholeStatus = Status.CONVERGED;
  private Status status = Status.CONVERGED;
  private double largestGap;

  /** With no folds, only the result's path means anything. */
  static CrossValidation run(Problem problem, Grid grid, int folds, Options options) {
    Problem shape = shape(problem);
    try (Session session = new Session(shape, options)) {
      return new PathSession(session, shape, grid, folds, options.values).run();
    } catch (Stopped stopped) {
      throw Session.stoppedBefore("the first point was solved", stopped);
    }
  }

  /** The problem with the strength that a path varies at 1, so that its penalty takes that form. */
  static Problem shape(Problem problem) {
    if (problem.terms.custom != null) {
      throw new IllegalArgumentException("a custom penalty has no strength to vary");
    }
    return withSparsity(problem, 1);
  }

  private static Problem withSparsity(Problem problem, double strength) {
    int[] groups = problem.terms.groups;
    return groups == null ? problem.l1(strength) : problem.groupL1(strength, groups);
  }

  private PathSession(
      Session session, Problem problem, Grid grid, int foldCount, Options.Values options) {
    this.session = session;
    this.problem = problem;
    this.options = options;
    Objective whole = session.objective();
    Folds folds = foldCount == 0 ? Folds.none(whole) : session.deal(whole, foldCount);
    List<Objective> members = new ArrayList<>();
    for (int fold = 0; fold < foldCount; fold++) {
      session.workers.checkpoint();
      members.add(session.reweighted(whole, folds.trainingWeights(fold, session.workspace)));
    }
    members.add(whole);
    double[] lambdas = grid.strengths(() -> session.lambdaMax(whole));
    this.family = new PathProblems(members, folds, lambdas, grid.l1Ratio);
    this.weights = session.workspace.doubles(whole.weights());
    session.method(family.at(foldCount, 0));
  }

  private CrossValidation run() {
    OrderedResults ledger = new OrderedResults(family.size(), this::collect);
    try {
      if (options.solver == Solver.AUTO && options.maxEpochs == Double.POSITIVE_INFINITY) {
        new CoordinatePath(family, options.tolerance, options.seed, session.workers)
            .attempt(ledger, session.workspace);
      }
      new PointByPoint(
              family, options.solver, options.maxEpochs, session::begin, session::offerStart)
          .complete(ledger, session.workspace);
    } catch (Stopped stopped) {
      ledger.publish();
      if (fits.isEmpty()) {
        throw stopped;
      } else if (fits.size() < family.points()) {
        wholeStatus = stopped.status();
        status = stopped.status();
      }
    }
    FitPath path = new FitPath(Arrays.copyOf(family.lambdas(), fits.size()), fits, wholeStatus);
    return new CrossValidation(path, scores, family.folds().count(), largestGap, status);
  }

  private void collect(List<Solved> members) {
    for (Solved member : members) {
      status = status == Status.CONVERGED ? member.status() : status;
      largestGap = Math.max(largestGap, member.relativeGap());
    }
    if (family.folds().count() > 0) {
      scores.add(family.folds().score(members));
    }
    Solved whole = members.getLast();
    wholeStatus = wholeStatus == Status.CONVERGED ? whole.status() : wholeStatus;
    double lambda = family.lambdas()[fits.size()];
    Problem described =
        withSparsity(problem, family.l1Ratio() * lambda)
            .l2(problem.terms.l2 + (1 - family.l1Ratio()) * lambda);
    Snapshot end = whole.end();
    whole.writeTo(weights);
    fits.add(
        session.fit(described, family.whole(), weights, whole.intercepts(), whole.status(), end));
    whole.eraseFrom(weights);
    if (options.listener != null) {
      Duration elapsed = Duration.ofNanos(session.workers.elapsedNanos());
      double done = (double) fits.size() / family.points();
      options.listener.accept(
          new PathProgress(end.solver(), end.epochs(), end.objective(), end.gap(), elapsed, done));
    }
  }
}
