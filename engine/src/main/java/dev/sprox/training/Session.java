package dev.sprox.training;

import dev.sprox.SproxException;
import dev.sprox.Status;
import dev.sprox.StoppedException;
import dev.sprox.data.ColumnMap;
import dev.sprox.data.Loaded;
import dev.sprox.kernels.layout.Matrix;
import dev.sprox.kernels.memory.Doubles;
import dev.sprox.kernels.memory.Ints;
import dev.sprox.linalg.ColumnDeviations;
import dev.sprox.loss.LossSpec.Labels;
import dev.sprox.loss.RowLoss;
import dev.sprox.objective.Certificate;
import dev.sprox.objective.Objective;
import dev.sprox.parallel.Stopped;
import dev.sprox.parallel.Workers;
import dev.sprox.parallel.Workspace;
import dev.sprox.path.FoldPlan;
import dev.sprox.path.Folds;
import dev.sprox.path.LambdaMax;
import dev.sprox.penalty.Penalty;
import dev.sprox.scoring.Measure;
import dev.sprox.selection.Methods;
import dev.sprox.solver.Iteration;
import dev.sprox.solver.Method;
import dev.sprox.solver.Run;
import dev.sprox.solver.RunLoop;
import dev.sprox.solver.Settings;
import dev.sprox.solver.Snapshot;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.IntFunction;

/** What one call holds while it works: the data's lease, the threads and the memory. */
public final class Session implements AutoCloseable {
  final Workers workers;
  final Workspace workspace;
  private final ProblemSpec problem;
  private final RunSpec options;
  private final Loaded.Lease lease;
  private double[] classes = {};
  private WorkingMatrix working;

  public Session(ProblemSpec problem, RunSpec options) {
    this.problem = problem;
    this.options = options;
    this.workspace = options.openWorkspace();
    this.workers = options.openWorkers();
    try {
      this.lease = problem.data.lease(workers::checkpoint);
    } catch (Stopped stopped) {
      workers.close();
      throw stoppedBefore("the data was verified", stopped);
    } catch (RuntimeException | Error failure) {
      workers.close();
      throw failure;
    }
    this.working = new WorkingMatrix(lease.matrix(), problem.data.storage().columnMap());
    workers.beginSolving();
  }

  /** For a stop that comes when there is no model to return. */
  static SproxException stoppedBefore(String what, Stopped stopped) {
    return new StoppedException(
        stopped.status(),
        (stopped.status() == Status.TIME_LIMIT ? "the time limit came" : "cancelled")
            + " before "
            + what);
  }

  /** Checks the problem against its data, and puts it in the solvers' form. */
  Objective objective() {
    working =
        problem.working != null
            ? problem.working
            : WorkingMatrix.of(problem, options, lease, workers, workspace);
    Matrix matrix = working.matrix();
    ColumnMap columns = working.columns();
    workers.nodes().place(matrix);
    Targets targets = new Targets(problem, lease.labels(), workers, workspace);
    classes = targets.classes;
    RowLoss loss = problem.loss.create(targets.sample);
    if ((long) Math.max(matrix.columns(), matrix.rows()) * loss.outputs() > Integer.MAX_VALUE - 8) {
      throw new SproxException(
          "rows or columns, times " + loss.outputs() + " classes, pass the limit of 2^31");
    } else if (problem.offsets != null && loss.outputs() > 1) {
      throw new IllegalArgumentException("offsets need a loss with one margin for each row");
    }
    return new Objective(
        matrix,
        targets.labels,
        targets.rowWeights,
        problem.offsets == null ? null : workspace.doubles(problem.offsets),
        loss,
        penalty(loss.outputs(), targets.rowWeights),
        // An intercept that changes nothing still lets the solvers centre the columns.
        problem.intercept || problem.loss.labels() == Labels.TIMES,
        column -> problem.data.describeColumn(columns.source(column)));
  }

  private Penalty penalty(int outputs, Doubles rowWeights) {
    Doubles spreads =
        problem.standardize
            ? ColumnDeviations.of(working.matrix(), rowWeights, workers, workspace)
            : null;
    return new Penalties(problem, working.columns(), outputs, spreads, workers, workspace).create();
  }

  /** The objective under other row weights, which also decide how columns are standardised. */
  Objective reweighted(Objective objective, Doubles rowWeights) {
    Objective other = objective.withRowWeights(rowWeights);
    return problem.standardize ? other.withPenalty(penalty(other.outputs(), rowWeights)) : other;
  }

  Folds deal(Objective objective, FoldPlan plan) {
    IntFunction<String> names = k -> problem.data.describeLabel(classes[k]);
    return Folds.deal(
        objective,
        plan,
        problem.loss.labels(),
        classes.length,
        names,
        options.seed,
        workers,
        workspace);
  }

  HeldOutScores scores(Objective whole, Folds folds, Measure measure) {
    return new HeldOutScores(whole, folds, problem.loss, measure, classes.length, lease.labels());
  }

  double lambdaMax(Objective objective) {
    return LambdaMax.lambdaMax(objective, workers, workspace);
  }

  Method method(Objective objective) {
    return Methods.choose(options.solver, options.settings.keySet(), objective);
  }

  Run begin(Objective objective, Workers pool, Workspace memory) {
    Settings settings = new Settings(options.settings);
    return Run.begin(objective, options.tolerance, pool, memory, settings, options.seed);
  }

  /** Offers the model that the options start from, moved onto the constraints. */
  void offerStart(Run run) {
    RunSpec.Start start = options.start;
    if (start == null) {
      return;
    }
    problem.data.requireBase(start.schema().indexBase());
    Objective objective = run.objective();
    if (start.outputs() != objective.outputs()) {
      throw new SproxException(
          "the starting model has "
              + start.outputs()
              + " outputs, but the problem has "
              + objective.outputs());
    }
    try (Workspace scratch = workspace.child()) {
      Doubles weights = scratch.doubles(objective.weights());
      start.weights().copyTo(working.columns(), weights);
      Penalty penalty = objective.penalty();
      workers.forRange(penalty.blocks(), (_, from, to) -> penalty.prox(weights, 0, from, to));
      double[] intercepts = new double[start.outputs()];
      for (int k = 0; objective.intercept() && k < intercepts.length; k++) {
        intercepts[k] = start.intercepts()[k];
      }
      run.certificate().offer(weights, intercepts);
    }
  }

  public Result solve() {
    Run[] run = new Run[1];
    try {
      if (options.start == null && InterceptOnly.suits(problem)) {
        run[0] = setUp();
      }
    } catch (Stopped stopped) {
      workspace.close();
      InterceptOnly fit = new InterceptOnly(problem, lease.labels(), workers, workspace);
      if (Double.isFinite(fit.gap)) {
        classes = fit.classes;

        working =
            problem.working != null
                ? problem.working
                : new WorkingMatrix(
                    lease.matrix(), new ColumnMap(problem.data.columns(), Ints.of(new int[0])));
        Doubles zeros = workspace.doubles((long) working.columns().size() * fit.intercepts.length);
        Snapshot end = fit.snapshot(options.solver, workers.elapsedNanos());
        return result(problem, zeros, fit.intercepts, stopped.status(), end);
      }
    }
    if (run[0] == null) {
      workers.unstoppably(() -> run[0] = setUp());
    }
    return solve(run[0]);
  }

  /** The options' method, at the start of this run. */
  public Iteration start(Run run) {
    return method(run.objective()).start(run);
  }

  /** A run whose certificate holds the starting point. */
  public Run setUp() {
    workers.checkpoint();
    Objective objective = objective();
    method(objective); // Refuses a problem before any pass is spent on it.
    Run run = begin(objective, workers, workspace);
    offerStart(run);
    return run;
  }

  private Result solve(Run run) {

    boolean watched = options.listener != null || options.cancelled != null;
    RunLoop loop =
        new RunLoop(run, options.solver, options.maxEpochs, watched, options.listener(workers));
    Status status = loop.solve(() -> start(run));
    Snapshot end = loop.snapshot();

    Certificate certificate = run.certificate();
    return result(problem, certificate.bestWeights(), certificate.bestIntercepts(), status, end);
  }

  Result result(
      ProblemSpec described, Doubles weights, double[] intercepts, Status status, Snapshot end) {
    Map<String, String> training = Provenance.of(described, options, status, end);
    if (workers.nodes().spansNodes()) {
      training = new LinkedHashMap<>(training);
      training.put("placement", workers.nodes().report());
    }
    return new Result(
        classes,
        weights,
        working.columns(),
        problem.loss.labels() == Labels.TIMES ? new double[1] : intercepts,
        training,
        status,
        end,
        workers);
  }

  /** The workers end first: no thread may outlive the memory that it reads. */
  @Override
  public void close() {
    try (lease;
        workspace) {
      workers.close();
    }
  }
}
