package dev.sprox.training;

import dev.sprox.Schema;
import dev.sprox.SproxException;
import dev.sprox.data.ColumnMap;
import dev.sprox.data.Loaded;
import dev.sprox.data.Schemas;
import dev.sprox.kernels.layout.Matrix;
import dev.sprox.kernels.memory.Doubles;
import dev.sprox.loss.LogisticLoss;
import dev.sprox.loss.LossSpec;
import dev.sprox.loss.LossSpec.Labels;
import dev.sprox.loss.RowLoss;
import dev.sprox.loss.ScalarLoss;
import dev.sprox.model.OutputMatch;
import dev.sprox.model.Weights;
import dev.sprox.objective.Objective;
import dev.sprox.parallel.Stopped;
import dev.sprox.parallel.Workers;
import dev.sprox.parallel.Workspace;
import dev.sprox.penalty.ColumnPenalty;
import dev.sprox.penalty.Penalty;
import dev.sprox.scoring.internal.ModelParts;
import dev.sprox.scoring.internal.StoredLoss;
import dev.sprox.scoring.internal.WeightTable;
import dev.sprox.selection.Methods;
import dev.sprox.solver.Settings;
import dev.sprox.solver.rapsa.Stepper;
import dev.sprox.solver.rapsa.Tuning;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The state of a {@code Learner}: RAPSA's weights, and what the batches have shown so far. */
public final class StreamSession implements AutoCloseable {
  private static final double FAR_PAST_THRESHOLD = 10;

  private final RunSpec options;
  private final StreamOutputs outputs;
  private final Workspace workspace;
  private final Workspace batchMemory;
  private final StreamTargets targets = new StreamTargets();
  private final long began = System.nanoTime();
  private @Nullable State state;
  private final StreamColumns columns = new StreamColumns();
  private long earlierRows;
  private long rows;
  private boolean multiLabel;
  private boolean closed;
  private @Nullable SproxException divergence;

  /** What exists from the first batch on. The rest is as the latest batch described it. */
  private record State(
      Schema schema, ProblemSpec latest, ColumnPenalty penalty, ColumnMap columns) {}

  public StreamSession(RunSpec options) {
    Methods.requireSettings(Methods.RAPSA, options.settings.keySet());
    Tuning tuning = Tuning.forStream(new Settings(options.settings));
    int threads =
        options.threads > 0 ? options.threads : Runtime.getRuntime().availableProcessors();
    this.options =
        options.with(
            run -> {
              run.solver = Methods.RAPSA;
              run.threads = Math.min(threads, tuning.processors());
            });
    this.workspace = options.openWorkspace();
    this.batchMemory = workspace.child();
    this.outputs = new StreamOutputs(tuning, options.seed, workspace);
  }

  public synchronized boolean learn(ProblemSpec batch) {
    requireOpen();
    requireStreamable(batch);
    try (batchMemory;
        Workers workers = options.openWorkers();
        Loaded.Lease lease = batch.data.lease(workers::checkpoint)) {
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
    return System.nanoTime() - began < options.timeLimitNanos;
  }

  private void learn(ProblemSpec batch, Loaded.Lease lease, Workers workers) {
    Start start = state == null ? options.start : null;
    boolean many = StreamTargets.hasOutputs(batch);
    boolean flipped = start != null && targets.adopt(classesOf(start, batch));
    if (many) {
      targets.observeClasses(batch, rows);
    } else {
      flipped ^= targets.observe(batch, lease.labels(), rows);
    }
    double[] keys = many ? targets.classes() : new double[1];
    if (keys.length == 0) {
      return;
    }
    if (start != null) {
      columns.add(start.weights().columns(), start.weights().usedColumns());
    }
    Matrix matrix = columns.renumber(batch, lease.matrix(), workers, batchMemory);
    ColumnMap map = columns.map();
    Penalty penalty = new Penalties(batch, map, 1, null, 1, null, workers, batchMemory).create();
    Doubles rowWeights = StreamTargets.rowWeights(batch, lease.labels(), batchMemory);
    Doubles offsets = batch.offsets == null ? null : batchMemory.doubles(batch.offsets);
    List<Objective> objectives =
        (many
                ? targets.signs(batch, batchMemory)
                : List.of(targets.labels(batch, lease.labels(), batchMemory)))
            .stream()
                .map(
                    labels ->
                        new Objective(
                            matrix,
                            labels,
                            rowWeights,
                            offsets,
                            lossOf(batch),
                            penalty,
                            batch.intercept,
                            column -> batch.data.describeColumn(map.source(column))))
                .toList();
    for (int k = 0; k < keys.length; k++) {
      outputs.of(keys[k], objectives.get(k));
    }
    if (start != null) {
      resume(
          start,
          many
              ? OutputMatch.of(start.classes(), start.intercepts(), keys, keys.length)
              : new OutputMatch(new int[1], 1, start.intercepts()),
          batch.intercept);
    }
    Schema schema =
        state != null ? state.schema() : start != null ? start.schema() : batch.data.schema();
    state = new State(schema, batch, objectives.getFirst().columnPenalty(), map);
    multiLabel |= batch.data.storage().multiLabel();
    if (flipped && !many) {
      outputs.all().getFirst().negate();
    }
    try {
      outputs.learn(objectives, many && !batch.oneVsRest, workers, batchMemory);
    } catch (SproxException e) {
      divergence = e;
      throw e;
    }
    rows += matrix.rows();
  }

  /** A stream's loss can't depend on its rows. */
  private RowLoss lossOf(ProblemSpec batch) {
    return batch.loss.labels() == Labels.MANY_CLASSES
        ? new LogisticLoss()
        : batch.loss.create(LossSpec.Sample.empty(2, batchMemory));
  }

  private void requireStreamable(ProblemSpec batch) {
    if (!(lossOf(batch) instanceof ScalarLoss loss) || !Double.isFinite(loss.smoothness())) {
      throw new IllegalArgumentException(
          "a stream needs the logistic, multinomial, squared-hinge, squared or huber loss, not "
              + batch.loss);
    } else if (batch.oneVsRest
        ? batch.loss.labels() != Labels.TWO_CLASSES
        : batch.data.storage().multiLabel()) {
      throw new IllegalArgumentException(
          "several labels a row, or a label with a comma, need Problem.oneVsRest, and that needs a loss for two classes");
    } else if (batch.prior != null || batch.precisions) {
      throw new IllegalArgumentException(
          "a stream has no precisions, so it takes Options.start and not Problem.prior");
    } else if (batch.offsets != null && batch.loss.labels() == Labels.MANY_CLASSES) {
      throw new IllegalArgumentException("offsets need a loss with one margin for each row");
    } else if (state != null && state.latest().oneVsRest != batch.oneVsRest) {
      throw new IllegalArgumentException(
          "all batches of a stream, or none, must have Problem.oneVsRest");
    } else if (batch.groupL1 > 0
        || batch.couplesWeights()
        || batch.standardize
        || batch.lowers != null
        || batch.penaltyFactors != null) {
      throw new IllegalArgumentException(
          "a stream's columns are not known in advance, so it takes only l1, l2 and common bounds");
    } else if (state != null && !state.latest().loss.name().equals(batch.loss.name())) {
      throw new IllegalArgumentException(
          "the stream's loss is " + state.latest().loss + ", but this batch's is " + batch.loss);
    }
    Start start = options.start;
    if (start != null) {
      batch.data.requireBase(start.schema().indexBase());
    }
  }

  private static double[] classesOf(Start start, ProblemSpec batch) {
    int wanted = batch.loss.labels() == Labels.TWO_CLASSES ? 2 : 0;
    if (StreamTargets.hasOutputs(batch)
        ? start.classes().length == 0
        : start.outputs() != 1 || start.classes().length != wanted) {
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

  /**
   * A model's count of rows says how far the step has fallen. A class that it lacks starts afresh.
   */
  private void resume(Start start, OutputMatch match, boolean intercept) {
    String count = start.training().getOrDefault("rows", "");
    earlierRows = count.matches("\\d{1,18}") ? Long.parseLong(count) : 0;
    ColumnMap map = columns.map();
    List<Stepper> steppers = outputs.all();
    for (int k = 0; k < steppers.size(); k++) {
      for (int j = 0; j < map.size(); j++) {
        steppers.get(k).values().set(j, match.weight(start.weights(), map.source(j), k));
      }
      steppers
          .get(k)
          .resume(intercept ? match.intercepts()[k] : 0, match.sources()[k] < 0 ? 0 : earlierRows);
    }
  }

  public synchronized ModelParts model() {
    requireOpen();
    if (state == null) {
      throw new SproxException("the stream has had no rows");
    }
    ProblemSpec latest = state.latest();
    double[] classes = targets.classes();
    if (latest.loss.labels().areClasses() && classes.length < (multiLabel ? 1 : 2)) {
      throw new SproxException(
          "the "
              + latest.loss
              + " loss needs two classes, but the stream has had "
              + (classes.length == 0
                  ? "none"
                  : "only the label " + latest.data.describeLabel(classes[0])));
    }
    ColumnMap map = state.columns();
    WeightTable weights;
    try (Workers alone = new Workers(1)) {
      weights =
          Weights.table(
              Doubles.of(outputs.settledWeights(state.penalty(), map.size())),
              map,
              outputs.all().size(),
              alone);
    }
    Schema schema = state.schema();
    return new ModelParts(
        new StoredLoss(latest.loss.name(), latest.loss.link(), latest.loss.values()),
        classes,
        multiLabel,
        outputs.all().stream().mapToDouble(Stepper::intercept).toArray(),
        weights.prepared(),
        new double[0],
        Schemas.stored(
            schema.columnNames().size() == map.width() ? schema : schema.columnNames(List.of())),
        Provenance.ofStream(latest, options, earlierRows + rows),
        null);
  }

  public synchronized long rows() {
    return rows;
  }

  public synchronized double meanLoss() {
    return outputs.meanLoss();
  }

  private void requireOpen() {
    if (closed) {
      throw new IllegalStateException("the learner is closed");
    } else if (divergence != null) {
      throw divergence;
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    workspace.close();
  }

  /**
   * Past its threshold the Huber loss has a fixed slope, so a step does not grow with the error.
   */
  public synchronized List<String> warnings() {
    Double delta = state == null ? null : state.latest().loss.values().get("huber-delta");
    double error = delta == null ? 0 : meanLoss() / delta;
    return delta != null && error > FAR_PAST_THRESHOLD * delta
        ? List.of(
            String.format(
                Locale.ROOT,
                "the errors average %.3g, far past the Huber threshold, so each step moves little; raise Loss.with(huber-delta) toward their size",
                error))
        : List.of();
  }
}
