package dev.sprox.training;

import dev.sprox.Status;
import dev.sprox.kernels.memory.Doubles;
import dev.sprox.model.OutputMatch;
import dev.sprox.model.Weights;
import dev.sprox.objective.LabelFits;
import dev.sprox.objective.Objective;
import dev.sprox.parallel.Stopped;
import dev.sprox.parallel.Workers;
import dev.sprox.parallel.Workspace;
import dev.sprox.scoring.internal.WeightTable;
import dev.sprox.selection.Methods;
import dev.sprox.solver.dual.LabelAscent;
import java.util.Arrays;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Solves one binary problem for each label. Under a ridge they share their passes in {@link
 * LabelAscent}; whatever that leaves, and every other problem, goes label by label.
 */
public final class OneVsRest {
  private final LabelProblems labels;
  private final LabelFits fits;
  private final RunSpec options;
  private final Status[] statuses;
  private final String[] solvers;
  private final Thread caller = Thread.currentThread();

  private OneVsRest(LabelProblems labels) {
    this.labels = labels;
    this.fits = labels.fits;
    this.options = labels.options;
    this.statuses = new Status[fits.count()];
    this.solvers = new String[fits.count()];
    Arrays.fill(statuses, Status.CONVERGED);
    Arrays.fill(solvers, LabelAscent.NAME);
  }

  /** The result's weights are readable only within the sink. */
  public static void solve(ProblemSpec problem, RunSpec options, Consumer<Result> sink) {
    try (LabelProblems labels = new LabelProblems(problem, options)) {
      OneVsRest all = new OneVsRest(labels);
      all.copyStart();
      all.solveTogether();
      labels.forEach(label -> !labels.fits.converged(label), all::solveAlone);
      all.report();
      sink.accept(labels.result(problem, all.solvers[0], LabelProblems.worst(all.statuses)));
    }
  }

  private void copyStart() {
    Start start = options.start;
    if (start != null) {
      OutputMatch match = start.match(labels.problem.data.schema(), labels.classes, fits.count());
      start.copyTo(labels.problem.data, labels.working.columns(), match, fits.weights);
      Arrays.setAll(
          fits.intercepts,
          label -> labels.constant.get(label) ? LabelProblems.CERTAIN : match.intercepts()[label]);
      labels.constant.stream()
          .forEach(
              label ->
                  IntStream.range(0, labels.columns())
                      .forEach(j -> fits.weights.set((long) j * fits.count() + label, 0)));
    }
  }

  private void solveTogether() {
    Methods.requireSettings(options.solver, options.settings.keySet());
    try (Workspace memory = labels.workspace.child()) {
      Objective objective = labels.objective(memory);
      if (options.solver.equals(Methods.AUTO)
          && !labels.problem.standardize
          && labels.prior == null
          && LabelAscent.takes(objective, labels.workers, memory)) {
        new LabelAscent(objective, fits, labels.workers, memory)
            .solve(options.maxEpochs, options.seed, memory);
      }
    } catch (Stopped stopped) {
      // Each unfinished label meets the same stop when it is solved alone, and so gets its status.
    }
  }

  private void solveAlone(int label, ProblemSpec binary, RunSpec share) {
    double spent = fits.epochs[label];
    double bound = spent > 0 ? fits.bounds[label] : Double.NEGATIVE_INFINITY;
    if (Double.isFinite(fits.objectives[label])
        && (spent >= options.maxEpochs || !labels.workers.mayContinue())) {
      statuses[label] =
          spent >= options.maxEpochs
              ? Status.EPOCH_LIMIT
              : labels.workers.remainingNanos() > 0 ? Status.CANCELLED : Status.TIME_LIMIT;
      return;
    }
    RunSpec resumed =
        share.with(
            o -> {
              o.maxEpochs -= spent;
              o.start = spent > 0 || options.start != null ? start(label, binary) : null;
            });
    try (Session session = new Session(binary, resumed)) {
      Result result = session.solve();
      for (long column = 0; column < labels.columns(); column++) {
        fits.weights.set(column * fits.count() + label, result.weights().get(column));
      }
      labels.record(label, result.intercepts()[0], result.end());
      fits.bounds[label] = Math.max(fits.bounds[label], bound);
      fits.epochs[label] += spent;
      statuses[label] = result.status();
      solvers[label] = result.end().solver();
    }
    report();
  }

  private Start start(int label, ProblemSpec binary) {
    double[] own = new double[labels.columns()];
    Arrays.setAll(own, column -> fits.weights.get((long) column * fits.count() + label));
    WeightTable weights;
    try (Workers alone = new Workers(1)) {
      weights = Weights.table(Doubles.of(own), labels.working.columns(), 1, alone);
    }
    return new Start(
        binary.loss.name(),
        new double[] {-1, 1},
        new double[] {fits.intercepts[label]},
        weights,
        binary.data.schema(),
        Map.of());
  }

  /** Listeners are called on the caller's thread alone. */
  private void report() {
    if (options.listener != null && caller.equals(Thread.currentThread())) {
      labels.workers.unpinned(options.listener).accept(labels.snapshot(options.solver));
    }
  }
}
