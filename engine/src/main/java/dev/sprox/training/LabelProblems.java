package dev.sprox.training;

import dev.sprox.SproxException;
import dev.sprox.Status;
import dev.sprox.data.Loaded;
import dev.sprox.data.Storage;
import dev.sprox.kernels.memory.Doubles;
import dev.sprox.loss.LossSpec.Labels;
import dev.sprox.model.OutputMatch;
import dev.sprox.model.Prior;
import dev.sprox.objective.LabelFits;
import dev.sprox.objective.Objective;
import dev.sprox.parallel.Stopped;
import dev.sprox.parallel.Workers;
import dev.sprox.parallel.Workspace;
import dev.sprox.solver.Snapshot;
import java.time.Duration;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * One against the rest as ordinary binary problems, with the threads and memory that they share.
 */
final class LabelProblems implements AutoCloseable {
  /** Work on one label's problem, within one worker's share of the limits. */
  interface Task {
    void run(int label, ProblemSpec binary, RunSpec share);
  }

  /** An intercept at which any binary loss of a positive row is 0, within rounding. */
  static final double CERTAIN = 40;

  private static final Map<Double, String> SIGNS = Map.of(-1.0, "-1", 1.0, "1");

  final RunSpec options;
  final Workers workers;
  final Workspace workspace;
  final double[] classes;
  final LabelFits fits;

  /** The problem with its class weights moved into the row weights. */
  final ProblemSpec problem;

  /** With an output for each label. */
  final @Nullable Prior prior;

  final WorkingMatrix working;

  /** The labels that every row has. They are not solved. */
  final BitSet constant = new BitSet();

  private final Loaded.Lease lease;

  LabelProblems(ProblemSpec asked, RunSpec options) {
    ProblemSpec given = asked.completed();
    if (given.loss.labels() != Labels.TWO_CLASSES) {
      throw new IllegalArgumentException(
          "one against the rest needs a loss for two classes, such as logistic, not " + given.loss);
    }
    this.options = options;
    this.workspace = options.openWorkspace();
    this.workers = options.openWorkers();
    try {
      this.lease = given.data.lease(workers::checkpoint);
    } catch (RuntimeException | Error failure) {
      workers.close();
      if (failure instanceof Stopped stopped) {
        throw Session.stoppedBefore("the data was verified", stopped);
      }
      throw failure;
    }
    try {
      this.classes = Priors.classes(given, findClasses(given));
      this.prior = Priors.forClasses(given, classes, classes.length);
      workers.beginSolving();
      WorkingMatrix[] made = new WorkingMatrix[1];
      workers.unstoppably(
          () -> made[0] = WorkingMatrix.of(given, options, lease, workers, workspace));
      this.working = made[0];
      if ((long) columns() * classes.length > Integer.MAX_VALUE - 8) {
        throw new SproxException(
            "the columns, times " + classes.length + " labels, pass the limit of 2^31");
      }
      this.problem = weighClasses(given);
      this.fits =
          new LabelFits(given.data.rows(), columns(), classes.length, options.tolerance, workspace);
      markRows();
    } catch (RuntimeException | Error failure) {
      close();
      throw failure;
    }
  }

  private static double weight(ProblemSpec problem, int row) {
    return problem.rowWeights == null ? 1 : problem.rowWeights[row];
  }

  private static double[] findClasses(ProblemSpec given) {
    TreeSet<Double> found = new TreeSet<>();
    for (int row = 0; row < given.data.rows() && found.size() <= Targets.MOST_CLASSES; row++) {
      for (double label :
          weight(given, row) > 0 ? given.data.storage().labels(row) : new double[0]) {
        found.add(given.relabel(label));
      }
    }
    if (found.isEmpty() || found.size() > Targets.MOST_CLASSES) {
      throw new SproxException(
          found.isEmpty()
              ? "no row has both a label and a weight"
              : "there are more distinct labels than the limit of " + Targets.MOST_CLASSES);
    }

    return found.stream().mapToDouble(label -> label).toArray();
  }

  private ProblemSpec weighClasses(ProblemSpec given) {
    if (given.classWeights.isEmpty()) {
      return given;
    } else if (given.data.storage().multiLabel()) {
      throw new IllegalArgumentException("class weights need one label a row; give row weights");
    }
    double[] byClass = Targets.classWeights(given, classes);
    double[] weights = new double[given.data.rows()];
    Arrays.setAll(
        weights,
        row ->
            weight(given, row)
                * byClass[
                    Math.max(
                        0,
                        Arrays.binarySearch(
                            classes, given.relabel(given.data.storage().label(row))))]);
    return given.with(p -> p.rowWeights = weights);
  }

  /** Those of the working matrix. */
  int columns() {
    return working.columns().size();
  }

  int classOf(double label) {
    return Arrays.binarySearch(classes, problem.relabel(label));
  }

  private void markRows() {
    Storage rows = problem.data.storage();
    for (int row = 0; row < rows.rows(); row++) {
      for (double label : rows.labels(row)) {
        if (classOf(label) >= 0) {
          fits.mark(row, classOf(label));
        }
      }
    }
    for (int label = 0; label < classes.length; label++) {
      int row = 0;
      while (row < rows.rows() && (fits.sign(row, label) > 0 || weight(problem, row) == 0)) {
        row++;
      }
      if (row == rows.rows() && problem.intercept && prior == null) {
        if (!rows.multiLabel()) {
          throw new SproxException(
              "every row has the label " + name(label) + ", so there is no rest to tell it from");
        }
        constant.set(label);
        record(label, CERTAIN, certain());
      }
    }
  }

  /** How the fit of a constant label ends. */
  Snapshot certain() {
    return new Snapshot(options.solver, 0, 0, OptionalDouble.of(0), Duration.ZERO);
  }

  String name(int label) {
    return problem.data.describeLabel(classes[label]);
  }

  /** What all labels' objectives share. Its own labels are scratch, and it is not standardised. */
  Objective objective(Workspace memory) {
    ProblemSpec first = binary(Math.min(constant.nextClearBit(0), classes.length - 1), memory);
    Objective[] made = new Objective[1];
    workers.unstoppably(
        () -> {
          Targets targets = new Targets(first, first.data.storage().labels(), workers, memory);
          made[0] =
              new Objective(
                  working.matrix(),
                  targets.labels,
                  targets.rowWeights,
                  first.offsets == null ? null : memory.doubles(first.offsets),
                  first.loss.create(targets.sample),
                  new Penalties(first, working.columns(), 1, null, 1, null, workers, memory)
                      .create(),
                  first.intercept,
                  column -> first.data.describeColumn(working.columns().source(column)));
        });
    return made[0];
  }

  /** The binary problem of one label, whose signs lie in that memory. */
  private ProblemSpec binary(int label, Workspace memory) {
    Doubles signs = Doubles.of(memory.bytes(8L * problem.data.rows()));
    for (int row = 0; row < problem.data.rows(); row++) {
      signs.set(row, fits.sign(row, label));
    }
    return problem.with(
        p -> {
          p.data =
              new Loaded(
                  p.data.storage().withLabels(signs),
                  p.data.schema().labelNames(SIGNS),
                  p.data.guessedBase());
          p.prior =
              prior == null
                  ? null
                  : prior.withOutputs(
                      new OutputMatch(
                          new int[] {label}, 1, new double[] {prior.intercepts()[label]}),
                      new double[] {-1, 1});
          p.relabelled = Map.of();
          p.precisions = false;
          p.classWeights = Map.of();
          p.oneVsRest = false;
          p.working = working;
        });
  }

  /** Runs the task for each chosen label, one on each worker at a time. Errors name the label. */
  void forEach(IntPredicate chosen, Task task) {
    AtomicInteger taken = new AtomicInteger();
    long budget = workspace.remaining() / workers.size() - 8L * problem.data.rows();
    workers.runApart(
        workers.size(),
        _ -> {
          for (int label; (label = taken.getAndIncrement()) < classes.length; ) {
            try (Workspace memory = workspace.child()) {
              if (chosen.test(label) && !constant.get(label)) {
                task.run(label, binary(label, memory), share(budget));
              }
            } catch (RuntimeException failure) {
              taken.set(classes.length);
              throw failure.getClass() == SproxException.class ? about(label, failure) : failure;
            }
          }
        });
  }

  private SproxException about(int label, RuntimeException failure) {
    return new SproxException("label " + name(label) + ": " + failure.getMessage(), failure);
  }

  /** One thread, this much memory, and the time that is left. */
  RunSpec share(long budget) {
    return options.with(
        o -> {
          o.threads = 1;
          o.cpus = new int[0];
          o.start = null;
          o.listener = null;
          o.clock = workers.clock();
          o.memoryBudget = budget;
          o.timeLimitNanos = workers.remainingNanos();
          o.cancelled = () -> !workers.mayContinue() && workers.remainingNanos() > 0;
        });
  }

  /** The sums over the labels that have a fit, and the most epochs that one took. */
  Snapshot snapshot(String solver) {
    double objective = 0;
    double gap = 0;
    for (int label = 0; label < classes.length; label++) {
      if (Double.isFinite(fits.objectives[label])) {
        objective += fits.objectives[label];
        gap += fits.gap(label);
      }
    }
    return new Snapshot(
        solver,
        Arrays.stream(fits.epochs).max().orElseThrow(),
        objective,
        Double.isFinite(gap) ? OptionalDouble.of(gap) : OptionalDouble.empty(),
        Duration.ofNanos(workers.elapsedNanos()));
  }

  /** Takes all but the weights from a label's own result. */
  void record(int label, double intercept, Snapshot end) {
    fits.intercepts[label] = intercept;
    fits.objectives[label] = end.objective();
    fits.bounds[label] = end.objective() - end.gap().orElse(Double.POSITIVE_INFINITY);
    fits.epochs[label] = end.epochs();
  }

  Result result(ProblemSpec described, String solver, Status status) {
    Snapshot end =
        snapshot(solver)
            .withWarnings(
                constant.stream()
                    .mapToObj(
                        label ->
                            "every row has the label "
                                + name(label)
                                + ", so it is always predicted")
                    .toList());
    double[] gaps = new double[classes.length];
    Arrays.setAll(gaps, fits::gap);
    Map<String, String> training = Provenance.of(described, options, status, end);
    return new Result(
        described,
        classes,
        fits.weights,
        working.columns(),
        fits.intercepts,
        training,
        status,
        end,
        workers,
        gaps,
        prior,
        described.precisions ? curvatures(described) : null);
  }

  /** Each label's own. A stop does not cut them short. */
  private Curvatures curvatures(ProblemSpec described) {
    Doubles all = Doubles.of(new double[columns() * classes.length]);
    double[] totalWeight = {1};
    forEach(
        _ -> true,
        (label, binary, share) -> {
          ProblemSpec solved =
              binary.with(
                  p -> {
                    p.l1 = described.l1;
                    p.l2 = described.l2;
                    p.groupL1 = described.groupL1;
                    p.priorWeight = described.priorWeight;
                  });
          try (Session session =
              new Session(solved, share.with(o -> o.timeLimitNanos = Long.MAX_VALUE))) {
            Doubles own = session.workspace.doubles(columns());
            session.workers.unstoppably(
                () -> {
                  session.workers.forEach(
                      columns(),
                      j -> own.set(j, fits.weights.get((long) j * classes.length + label)));
                  totalWeight[0] =
                      session
                          .curvatures(
                              session.objective(), own, new double[] {fits.intercepts[label]}, own)
                          .totalWeight();
                  session.workers.forEach(
                      columns(), j -> all.set((long) j * classes.length + label, own.get(j)));
                });
          }
        });
    return new Curvatures(all, totalWeight[0]);
  }

  /** The first status that is not convergence. */
  static Status worst(Status... statuses) {
    return Arrays.stream(statuses)
        .filter(s -> s != Status.CONVERGED)
        .findFirst()
        .orElse(Status.CONVERGED);
  }

  @Override
  public void close() {
    try (lease;
        workspace) {
      workers.close();
    }
  }
}
