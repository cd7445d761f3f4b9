package dev.sprox;

import dev.sprox.loss.ScalarLoss;
import dev.sprox.objective.Objective;
import dev.sprox.parallel.Stopped;
import dev.sprox.parallel.Workers;
import dev.sprox.parallel.Workspace;
import dev.sprox.penalty.ColumnPenalty;
import dev.sprox.selection.Methods;
import dev.sprox.solver.Settings;
import dev.sprox.solver.rapsa.Stepper;
import dev.sprox.solver.rapsa.Tuning;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Learns from a stream of any length with {@link Solver#RAPSA}, in memory that grows with the
 * columns alone.
 *
 * {@snippet :
 * try (Learner learner = new Learner(Options.defaults())) {
 *   Dataset.readBatches(System.in, "input", 1, rows -> learner.learn(Problem.logistic(rows).l2(1e-5)));
 *   learner.model().save(Path.of("clicks.sprox"));
 * }
 * }
 *
 * <p>It minimises the expected loss of a row plus the penalty, so the rows should come in no
 * special order. Rows that are gone can't be checked, so there is no gap. Calls from several
 * threads take turns.
 */
public final class Learner implements AutoCloseable {
  private final Options options;
  private final Tuning tuning;
  private final Workspace workspace;
  private final Workspace batchMemory;
  private final StreamTargets targets = new StreamTargets();
  private final long began = System.nanoTime();
  private @Nullable State state;
  private int columns;
  private long earlierRows;
  private long rows;
  private double lossSum;
  private double weightSum;
  private boolean closed;
  private @Nullable SproxException divergence;

  /** What exists from the first batch on. The rest is as the latest batch described it. */
  private record State(Stepper stepper, Schema schema, Problem latest, ColumnPenalty penalty) {}

  /**
   * A learner that has seen nothing, or that continues from the options' {@link Options#start
   * start}. It heeds their settings, seed, threads, memory budget, time limit and cancellation.
   *
   * @throws IllegalArgumentException if the options name another solver, or a bad setting
   */
  public Learner(Options options) {
    Solver solver = options.values.solver;
    Arguments.require(
        solver == Solver.AUTO || solver == Solver.RAPSA, "a stream's solver", "rapsa", solver.id());
    Methods.requireSettings(Solver.RAPSA, options.values.settings.keySet());
    this.tuning = Tuning.forStream(new Settings(options.values.settings));
    int threads = options.values.threads;
    threads = threads > 0 ? threads : Runtime.getRuntime().availableProcessors();
    this.options = options.solver(Solver.RAPSA).threads(Math.min(threads, tuning.processors()));
    this.workspace = options.openWorkspace();
    this.batchMemory = workspace.child();
  }

  /**
   * Learns from each row of a batch, whose data may then be closed. Every batch must have the same
   * loss: logistic, squared hinge, squared, Huber or the user's own. It may have l1, l2, common
   * bounds or a custom penalty, offsets, and weights, which should average about 1.
   *
   * @return false once the time limit has passed or the work was cancelled
   * @throws SproxException for a bad label, which leaves the learner as it was, or on divergence
   */
  public synchronized boolean learn(Problem batch) {
    requireOpen();
    requireStreamable(batch);
    try (batchMemory;
        Workers workers = options.openWorkers();
        Dataset.Lease lease = batch.data.lease(workers::checkpoint)) {
      workers.checkpoint();
      if (batch.data.rows() > 0 && timeRemains()) {
        learn(batch, lease, workers);
      }
      return timeRemains();
    } catch (Stopped _) {
      return false;
    }
  }

  private boolean timeRemains() {
    return System.nanoTime() - began < options.values.timeLimitNanos;
  }

  private void learn(Problem batch, Dataset.Lease lease, Workers workers) {
    Model start = state == null ? options.values.start : null;
    boolean flipped = start != null && targets.adopt(classesOf(start, batch));
    flipped ^= targets.observe(batch, lease.labels(), rows);
    Objective objective =
        new Objective(
            lease.matrix(),
            targets.labels(batch, lease.labels(), batchMemory),
            StreamTargets.rowWeights(batch, lease.labels(), batchMemory),
            batch.terms.offsets == null ? null : batchMemory.doubles(batch.terms.offsets),
            batch.loss.create(2),
            new Penalties(batch, 1, null, batchMemory).create(),
            batch.terms.intercept,
            batch.data::describeColumn);
    Stepper stepper = state != null ? state.stepper() : begin(objective, start);
    Schema schema =
        state != null ? state.schema() : start != null ? start.schema() : batch.data.schema();
    state = new State(stepper, schema, batch, objective.columnPenalty());
    stepper.widen(objective.columns());
    columns = Math.max(columns, objective.columns());
    if (flipped) {
      stepper.negate();
    }
    stepper.observe(objective, workers);
    score(objective, stepper);
    try {
      stepper.advance(objective, 0, objective.rows(), workers);
    } catch (SproxException e) {
      divergence = e;
      throw e;
    }
    rows += objective.rows();
  }

  private void requireStreamable(Problem batch) {
    Problem.Terms terms = batch.terms;
    if (!(batch.loss.create(2) instanceof ScalarLoss loss) || !Double.isFinite(loss.smoothness())) {
      throw new IllegalArgumentException(
          "a stream needs the logistic, squared-hinge, squared or huber loss, not " + batch.loss);
    } else if (terms.groupL1 > 0
        || terms.fused > 0
        || terms.generalizedL1 > 0
        || terms.sum != null
        || terms.equalities != null
        || terms.standardize
        || terms.lowers != null
        || terms.penaltyFactors != null) {
      throw new IllegalArgumentException(
          "a stream's columns are not known in advance, so it takes only l1, l2 and common bounds");
    } else if (state != null && !state.latest().loss.name().equals(batch.loss.name())) {
      throw new IllegalArgumentException(
          "the stream's loss is " + state.latest().loss + ", but this batch's is " + batch.loss);
    }
    Model start = options.values.start;
    if (start != null) {
      batch.data.requireBase(start.schema().indexBase());
    }
  }

  private static double[] classesOf(Model start, Problem batch) {
    int wanted = batch.loss.labels == Loss.Labels.TWO_CLASSES ? 2 : 0;
    if (start.outputs() != 1 || start.classes().length != wanted) {
      throw new SproxException(
          "the "
              + batch.loss
              + " loss can't continue from a "
              + start.lossName()
              + " model with "
              + start.classes().length
              + " classes");
    }
    return start.classes();
  }

  /** A model's count of rows says how far the step has fallen. */
  private Stepper begin(Objective first, @Nullable Model start) {
    Stepper stepper = new Stepper(first, tuning, options.values.seed, workspace);
    if (start != null) {
      columns = start.columns();
      stepper.widen(columns);
      start.copyWeightsTo(stepper.values());
      String count = start.training().getOrDefault("rows", "");
      earlierRows = count.matches("\\d{1,18}") ? Long.parseLong(count) : 0;
      stepper.resume(first.intercept() ? start.intercept() : 0, earlierRows);
    }
    return stepper;
  }

  private void score(Objective batch, Stepper stepper) {
    ScalarLoss loss = batch.scalarLoss();
    for (int i = 0; i < batch.rows(); i++) {
      double weight = batch.rowWeights().get(i) * batch.rows();
      if (weight > 0) {
        double margin =
            batch.matrix().dot(i, stepper.values()) + stepper.intercept() + batch.offset(i);
        lossSum += weight * loss.value(batch.labels().get(i), margin);
        weightSum += weight;
      }
    }
  }

  /**
   * The model so far. Asking does not change what is learnt afterwards.
   *
   * @throws SproxException if no rows have come, or only one class, or the steps have diverged
   */
  public synchronized Model model() {
    requireOpen();
    if (state == null) {
      throw new SproxException("the stream has had no rows");
    }
    Problem latest = state.latest();
    double[] classes = targets.classes();
    if (latest.loss.labels == Loss.Labels.TWO_CLASSES && classes.length < 2) {
      throw new SproxException(
          "the "
              + latest.loss
              + " loss needs two classes, but the stream has had "
              + (classes.length == 0
                  ? "none"
                  : "only the label " + latest.data.describeLabel(classes[0])));
    }
    double[] weights = state.stepper().settledWeights(state.penalty(), columns);
    Schema schema = state.schema();
    return Model.of(
            latest.loss.name(), classes, weights, new double[] {state.stepper().intercept()})
        .withSchema(schema.columnNames().size() == columns ? schema : schema.columnNames(List.of()))
        .withTraining(Provenance.ofStream(latest, options.values, earlierRows + rows));
  }

  /** The rows that this learner has learnt from. */
  public synchronized long rows() {
    return rows;
  }

  /** The mean loss of the rows, each scored before its batch was learnt; NaN before any. */
  public synchronized double meanLoss() {
    return lossSum / weightSum;
  }

  private void requireOpen() {
    if (closed) {
      throw new IllegalStateException("the learner is closed");
    } else if (divergence != null) {
      throw divergence;
    }
  }

  /** Frees the learner's memory. Models that it gave stay valid. */
  @Override
  public synchronized void close() {
    closed = true;
    workspace.close();
  }
}
