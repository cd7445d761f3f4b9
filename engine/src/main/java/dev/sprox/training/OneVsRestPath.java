package dev.sprox.training;

import dev.sprox.Status;
import dev.sprox.kernels.memory.Doubles;
import dev.sprox.kernels.memory.Ints;
import dev.sprox.objective.LabelFits;
import dev.sprox.parallel.Stopped;
import dev.sprox.parallel.Workspace;
import dev.sprox.path.FoldPlan;
import dev.sprox.path.Folds;
import dev.sprox.path.PathProgress;
import dev.sprox.path.RidgeRange;
import dev.sprox.path.Strengths;
import dev.sprox.solver.Snapshot;
import dev.sprox.training.PathSession.Outcome;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * A path of one against the rest: each label's own binary path, on strengths and folds that all
 * share. A point is finished only with the last label.
 */
public final class OneVsRestPath {
  /** One label's fit at one point, with its nonzero weights alone. */
  private record Kept(
      Ints columns, Doubles weights, double intercept, Status status, Snapshot end) {}

  private final LabelProblems labels;
  private final Strengths strengths;
  private final double[] lambdas;
  private final LabelScores scores;
  private final List<List<Kept>> kept;
  private final AtomicInteger finishedLabels = new AtomicInteger();
  private final Thread caller = Thread.currentThread();
  private Status status = Status.CONVERGED;
  private double largestGap;
  private int points;

  private OneVsRestPath(LabelProblems labels, Strengths grid, FoldPlan plan) {
    double[] chosen = grid.lambdas().apply(scales(labels));
    this.labels = labels;
    this.lambdas = chosen;
    this.points = chosen.length;
    this.strengths = new Strengths(_ -> chosen, grid.l1Ratio(), grid.ofPrior());
    this.scores = new LabelScores(labels, plan, points);
    this.kept = Stream.<List<Kept>>generate(ArrayList::new).limit(labels.classes.length).toList();
  }

  /** As {@link PathSession#run}. */
  public static Outcome run(
      ProblemSpec problem, Strengths grid, FoldPlan plan, RunSpec options, Consumer<Result> sink) {
    try (LabelProblems labels =
        new LabelProblems(grid.ofPrior() ? problem : problem.withSparsity(1), options)) {
      OneVsRestPath path = new OneVsRestPath(labels, grid, plan);
      labels.forEach(_ -> true, path::solve);
      return path.publish(problem, sink);
    } catch (Stopped stopped) {
      throw Session.stoppedBefore("the first point was solved", stopped);
    }
  }

  /** The largest of the labels' own. */
  public static double lambdaMax(ProblemSpec problem, RunSpec options) {
    try (LabelProblems labels = new LabelProblems(problem, options)) {
      return scales(labels).lambdaMax().getAsDouble();
    }
  }

  private static Strengths.Scales scales(LabelProblems labels) {
    return new Strengths.Scales(
        () -> ofAll(labels, own -> own.lambdaMax().getAsDouble(), Math::max),
        () -> ofAll(labels, own -> own.ridges().get(), RidgeRange::union));
  }

  private static <T> T ofAll(
      LabelProblems labels, Function<Strengths.Scales, T> scale, BinaryOperator<T> join) {
    List<T> each = Collections.synchronizedList(new ArrayList<>());
    labels.forEach(
        _ -> true, (_, binary, share) -> each.add(PathSession.measure(binary, share, scale)));
    return each.stream().reduce(join).orElseThrow();
  }

  private void solve(int label, ProblemSpec binary, RunSpec share) {
    List<Kept> own = kept.get(label);
    note(PathSession.run(binary, strengths, FoldPlan.NONE, share, fit -> own.add(keep(fit))));
    for (int fold = 0; fold < scores.folds.count(); fold++) {
      if (scores.canTrain(label, fold)) {
        double[] rowWeights = scores.trainingWeights[fold].toArray();
        ProblemSpec without = binary.with(p -> p.rowWeights = rowWeights);
        RunSpec rest = labels.share(share.memoryBudget);
        note(PathSession.run(without, strengths, FoldPlan.NONE, rest, scores.sink(label, fold)));
      }
    }
    double done =
        (double) finishedLabels.incrementAndGet() / (kept.size() - labels.constant.cardinality());
    if (labels.options.listener != null && caller.equals(Thread.currentThread())) {
      Snapshot end = own.getLast().end();
      Duration elapsed = Duration.ofNanos(labels.workers.elapsedNanos());
      labels
          .workers
          .unpinned(labels.options.listener)
          .accept(
              new PathProgress(
                  end.solver(), end.epochs(), end.objective(), end.gap(), elapsed, done));
    }
  }

  private synchronized void note(Outcome outcome) {
    status = LabelProblems.worst(status, outcome.status());
    largestGap = Math.max(largestGap, outcome.largestGap());
    points = Math.min(points, outcome.lambdas().length);
  }

  private Kept keep(Result fit) {
    int count = 0;
    for (int column = 0; column < labels.columns(); column++) {
      count += fit.weights().get(column) != 0 ? 1 : 0;
    }
    Workspace memory = labels.workspace;
    Kept copy =
        new Kept(
            memory.ints(count),
            memory.doubles(count),
            fit.intercepts()[0],
            fit.status(),
            fit.end());
    for (int column = 0, at = 0; at < count; column++) {
      copy.columns().set(at, column);
      copy.weights().set(at, fit.weights().get(column));
      at += fit.weights().get(column) != 0 ? 1 : 0;
    }
    return copy;
  }

  private Outcome publish(ProblemSpec problem, Consumer<Result> sink) {
    LabelFits fits = labels.fits;
    Status pathStatus = points < lambdas.length ? status : Status.CONVERGED;
    for (int point = 0; point < points; point++) {
      Status own = Status.CONVERGED;
      fits.weights.clear(0, fits.weights.length());
      for (int label = 0; label < fits.count(); label++) {
        if (labels.constant.get(label)) {
          continue;
        }
        Kept fit = kept.get(label).get(point);
        for (long at = 0; at < fit.columns().length(); at++) {
          fits.weights.set(
              (long) fit.columns().get(at) * fits.count() + label, fit.weights().get(at));
        }
        labels.record(label, fit.intercept(), fit.end());
        own = LabelProblems.worst(own, fit.status());
      }
      sink.accept(
          labels.result(
              at(problem, point),
              kept.get(labels.constant.nextClearBit(0)).get(point).end().solver(),
              own));
      pathStatus = LabelProblems.worst(pathStatus, own);
    }
    Folds folds = scores.folds;
    int best = scores.finish(points);
    for (Doubles weights : scores.trainingWeights) {
      ProblemSpec without =
          at(problem, best)
              .with(
                  p -> {
                    p.rowWeights = weights.toArray();
                    p.classWeights = Map.of();
                    p.precisions = false;
                  });
      OneVsRest.solve(
          without,
          labels.share(labels.workspace.remaining()).with(o -> o.threads = labels.workers.size()),
          sink);
    }
    return new Outcome(
        Arrays.copyOf(lambdas, points),
        scores.losses,
        scores.measured,
        scores.measure,
        best,
        folds.count(),
        folds.foldOfRow(),
        largestGap,
        pathStatus,
        status);
  }

  private ProblemSpec at(ProblemSpec problem, int point) {
    return problem.atStrength(lambdas[point], strengths);
  }
}
