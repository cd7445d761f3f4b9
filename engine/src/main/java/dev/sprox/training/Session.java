package dev.sprox.training;

import dev.sprox.SproxException;
import dev.sprox.Status;
import dev.sprox.StoppedException;
import dev.sprox.data.ColumnMap;
import dev.sprox.data.Loaded;
import dev.sprox.kernels.arithmetic.DenseKernels;
import dev.sprox.kernels.layout.Matrix;
import dev.sprox.kernels.memory.Doubles;
import dev.sprox.kernels.memory.Ints;
import dev.sprox.linalg.ColumnDeviations;
import dev.sprox.linalg.Products;
import dev.sprox.loss.LossSpec.Labels;
import dev.sprox.loss.MultinomialLoss;
import dev.sprox.loss.RowLoss;
import dev.sprox.model.OutputMatch;
import dev.sprox.model.Prior;
import dev.sprox.objective.Certificate;
import dev.sprox.objective.Objective;
import dev.sprox.parallel.Stopped;
import dev.sprox.parallel.Workers;
import dev.sprox.parallel.Workspace;
import dev.sprox.path.FoldPlan;
import dev.sprox.path.Folds;
import dev.sprox.path.LambdaMax;
import dev.sprox.path.RidgeRange;
import dev.sprox.path.Strengths;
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
import org.jspecify.annotations.Nullable;

/** What one call holds while it works: the data's lease, the threads and the memory. */
public final class Session implements AutoCloseable {
  final Workers workers;
  final Workspace workspace;
  private final ProblemSpec problem;
  private final RunSpec options;
  private final Loaded.Lease lease;
  private double[] classes = {};
  private @Nullable Targets targets;

  /** In the problem's classes. */
  private @Nullable Prior prior;

  /** The prior's intercepts, where they are not fitted. The objective has them as fixed shifts. */
  private double @Nullable [] held;

  private double totalWeight = 1;

  /** For the Cox loss. */
  private @Nullable Doubles meanRow;

  private WorkingMatrix working;

  public Session(ProblemSpec problem, RunSpec options) {
    this.problem = problem.completed();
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
    Targets found = new Targets(problem, lease.labels(), workers, workspace);
    targets = found;
    classes = found.classes;
    totalWeight = Math.exp(found.sample.logTotalWeight());
    RowLoss loss = found.loss();
    if ((long) Math.max(matrix.columns(), matrix.rows()) * loss.outputs() > Integer.MAX_VALUE - 8) {
      throw new SproxException(
          "rows or columns, times " + loss.outputs() + " classes, pass the limit of 2^31");
    } else if (problem.offsets != null && loss.outputs() > 1) {
      throw new IllegalArgumentException("offsets need a loss with one margin for each row");
    }
    prior = Priors.forClasses(problem, classes, loss.outputs());
    held = heldIntercepts(found);
    if (problem.loss.labels() == Labels.TIMES) {
      meanRow = workspace.doubles(matrix.columns());
      try (Workspace scratch = workspace.child()) {
        new Products(matrix, 1, workers, scratch).gradient(found.rowWeights, meanRow);
      }
    }
    return new Objective(
        matrix,
        found.labels,
        found.rowWeights,
        offsets(loss.outputs() == 1 && held != null ? held[0] : 0),
        loss.outputs() > 1 && held != null ? new MultinomialLoss(held.length, held) : loss,
        penalty(loss.outputs(), found.rowWeights),
        // An intercept that changes nothing still lets the solvers centre the columns.
        (problem.intercept && held == null) || problem.loss.labels() == Labels.TIMES,
        column -> problem.data.describeColumn(columns.source(column)));
  }

  private double @Nullable [] heldIntercepts(Targets found) {
    if (prior == null && problem.holdsIntercept) {
      throw new IllegalArgumentException("Problem.holdIntercept needs Problem.prior");
    } else if (prior == null || !problem.intercept || problem.loss.labels() == Labels.TIMES) {
      return null;
    } else if (found.lack != null && !problem.holdsIntercept) {
      found.warnings.add(
          found.lack + ", so the intercept stays at the prior's, and the gap is for that");
    }
    return problem.holdsIntercept || found.lack != null ? prior.intercepts() : null;
  }

  private @Nullable Doubles offsets(double shift) {
    if (problem.offsets == null && shift == 0) {
      return null;
    }
    Doubles offsets =
        problem.offsets == null
            ? workspace.doubles(problem.data.rows())
            : workspace.doubles(problem.offsets);
    if (shift != 0) {
      workers.forEach(problem.data.rows(), row -> offsets.add(row, shift));
    }
    return offsets;
  }

  private Penalty penalty(int outputs, Doubles rowWeights) {
    Doubles spreads =
        problem.standardize
            ? ColumnDeviations.of(working.matrix(), rowWeights, workers, workspace)
            : null;
    return new Penalties(
            problem, working.columns(), outputs, prior, totalWeight, spreads, workers, workspace)
        .create();
  }

  /**
   * The objective on the rows that a fold trains on, which also decide how columns are
   * standardised.
   */
  Objective without(Objective objective, Folds folds, int fold) {
    Doubles rowWeights = folds.trainingWeights(fold, workspace);
    Penalty penalty =
        problem.standardize ? penalty(objective.outputs(), rowWeights) : objective.penalty();
    if (prior != null) {
      penalty =
          penalty.withNet(
              objective.withPenalty(penalty).net().withPriorTimes(1 / folds.trainingShare(fold)));
    }
    return objective.withRowWeights(rowWeights).withPenalty(penalty);
  }

  Folds deal(Objective objective, FoldPlan plan) {
    IntFunction<String> names = k -> problem.data.describeLabel(classes[k]);
    boolean shares = targets != null && targets.shares;
    return Folds.deal(
        objective,
        plan,
        shares ? Labels.REAL : problem.loss.labels(),
        shares ? 0 : classes.length,
        names,
        options.seed,
        workers,
        workspace);
  }

  HeldOutScores scores(Objective whole, Folds folds, Measure measure) {
    return new HeldOutScores(
        whole,
        folds,
        problem.loss,
        measure,
        classes.length,
        lease.labels(),
        held != null && held.length > 1 ? held : new double[whole.outputs()]);
  }

  Strengths.Scales scales(Objective objective) {
    return new Strengths.Scales(
        () -> LambdaMax.lambdaMax(objective, workers, workspace),
        () -> RidgeRange.of(objective, workers, workspace));
  }

  Method method(Objective objective) {
    return Methods.choose(options.solver, options.settings.keySet(), objective);
  }

  Run begin(Objective objective, Workers pool, Workspace memory) {
    Settings settings = new Settings(options.settings);
    Run run = Run.begin(objective, options.tolerance, pool, memory, settings, options.seed);
    if (prior != null) {
      run.certificate()
          .offerCentres(
              objective.intercept() ? prior.intercepts() : new double[objective.outputs()]);
    }
    return run;
  }

  /** Offers the model that the options start from, moved onto the constraints. */
  void offerStart(Run run) {
    Start start = options.start;
    if (start == null) {
      return;
    }
    Objective objective = run.objective();
    OutputMatch match = start.match(problem.data.schema(), classes, objective.outputs());
    try (Workspace scratch = workspace.child()) {
      Doubles weights = scratch.doubles(objective.weights());
      start.copyTo(problem.data, working.columns(), match, weights);
      Penalty penalty = objective.penalty();
      workers.forRange(penalty.blocks(), (_, from, to) -> penalty.prox(weights, 0, from, to));
      run.certificate()
          .offer(
              weights,
              objective.intercept() ? match.intercepts() : new double[objective.outputs()]);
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
        return result(problem, zeros, fit.intercepts, stopped.status(), end, null);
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
    Curvatures[] curvatures = new Curvatures[1];
    if (problem.precisions) {
      workers.unstoppably(
          () ->
              curvatures[0] =
                  Curvatures.of(
                      run.objective(),
                      certificate.rowsOfBest(),
                      certificate.products(),
                      totalWeight,
                      workers,
                      workspace.doubles(run.objective().weights())));
    }
    return result(
        problem,
        certificate.bestWeights(),
        certificate.bestIntercepts(),
        status,
        end,
        curvatures[0]);
  }

  /** Of weights that were found for this objective, in an array of their size. */
  Curvatures curvatures(Objective objective, Doubles weights, double[] intercepts, Doubles into) {
    Curvatures[] made = new Curvatures[1];
    double[] fitted = objective.intercept() ? intercepts : new double[intercepts.length];
    workers.unstoppably(
        () ->
            made[0] =
                Curvatures.of(objective, weights, fitted, totalWeight, workers, workspace, into));
    return made[0];
  }

  Result result(
      ProblemSpec described,
      Doubles weights,
      double[] intercepts,
      Status status,
      Snapshot end,
      @Nullable Curvatures curvatures) {
    Map<String, String> training =
        Provenance.of(
            held == null ? described : described.with(p -> p.holdsIntercept = true),
            options,
            status,
            end);
    if (workers.nodes().spansNodes()) {
      training = new LinkedHashMap<>(training);
      training.put("placement", workers.nodes().report());
    }
    return new Result(
        described,
        classes,
        weights,
        working.columns(),
        problem.loss.labels() == Labels.TIMES
            ? new double[] {referenceIntercept(weights)}
            : held != null ? held : intercepts,
        training,
        status,
        targets == null ? end : end.withWarnings(targets.warnings),
        workers,
        new double[0],
        prior,
        curvatures);
  }

  /**
   * Minus the mean row's margin, so that a hazard is relative to that row's and can't overflow for
   * a column's mean.
   */
  private double referenceIntercept(Doubles weights) {
    return meanRow == null || meanRow.length() != weights.length()
        ? 0
        : 0 - DenseKernels.dot(meanRow, weights, 0, (int) weights.length());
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
