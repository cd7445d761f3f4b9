package dev.sprox.tools.command;

import dev.sprox.Dataset;
import dev.sprox.Learner;
import dev.sprox.Model;
import dev.sprox.Options;
import dev.sprox.Solver;
import dev.sprox.SproxException;
import dev.sprox.tables.encode.Purpose;
import dev.sprox.tables.encode.RowFacts;
import dev.sprox.tables.text.Figures;
import dev.sprox.tools.input.DataFiles;
import dev.sprox.tools.input.Inputs;
import dev.sprox.tools.input.ModelFiles;
import dev.sprox.tools.output.Json;
import dev.sprox.tools.output.Table;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import org.jspecify.annotations.Nullable;

/**
 * `train --stream`: one pass over rows that need never end. A thread of its own reads and learns,
 * so that Ctrl-C and the time limit are heard while the input is silent.
 */
final class StreamTraining {
  private static final long POLL_MILLIS = 20;

  private final JobFlags flags;
  private final Terminal terminal;
  private final Inputs inputs;
  private final long began = System.nanoTime();
  private boolean stopped;

  StreamTraining(JobFlags flags, Terminal terminal) {
    this.flags = flags;
    this.terminal = terminal;
    inputs = terminal.inputs(flags.input);
  }

  int run(@Nullable Path modelFile) throws IOException {
    validate();
    Model start = flags.run.start == null ? null : ModelFiles.load(flags.run.start, inputs);
    Options options = start == null ? flags.run.forSolving() : flags.run.forSolving().start(start);
    Interrupt interrupt = terminal.interrupt().watch();
    try (Learner learner = new Learner(options)) {
      String status = learn(learner, start, interrupt);
      Model model = learner.model();
      if (modelFile != null) {
        model.save(modelFile);
      }
      print(learner, model, status, modelFile);
      learner.warnings().forEach(terminal::warn);
      return interrupt.getAsBoolean() ? Main.INTERRUPTED : 0;
    }
  }

  private void validate() {
    flags.problem.validate();
    ProblemFlags problem = flags.problem;
    ProblemFlags.refuse(
        flags.run.solver() != Solver.AUTO && flags.run.solver() != Solver.RAPSA,
        "only --solver rapsa learns from a stream");
    ProblemFlags.refuse(
        flags.features.toSpec(Purpose.TRAIN).namesColumns(),
        "--stream reads LIBSVM text, which has no named columns");
    flags.run.solvers = List.of(Solver.RAPSA.id());
    Map<String, Boolean> needAllRows = new TreeMap<>();
    needAllRows.put("--prior", problem.prior != null);
    needAllRows.put("--precisions", problem.precisions);
    needAllRows.put("--cost", problem.cost != null);
    needAllRows.put("--standardize", problem.standardize);
    needAllRows.put("--row-weights", problem.rowWeights != null);
    needAllRows.put("--class-weights", problem.classWeights != null);
    needAllRows.put("--offsets", problem.offsets != null);
    needAllRows.put("--group-l1", problem.groupL1 != null);
    needAllRows.put("--penalty-factors", problem.penaltyFactors != null);
    needAllRows.put("--bounds", problem.bounds != null);
    needAllRows.put("--equalities", problem.equalities != null);
    needAllRows.put("--generalized-l1", problem.generalizedL1 != null);
    needAllRows.put("--max-epochs", flags.run.maxEpochs != null);
    needAllRows.put("--report", flags.report != null);
    needAllRows.forEach(
        (flag, given) ->
            ProblemFlags.refuse(
                given, flag + " needs the whole data, so it cannot go with --stream"));
  }

  /** Returns the status. After it the reading thread leaves the learner alone. */
  private String learn(Learner learner, @Nullable Model start, Interrupt interrupt) {
    try (ProgressBar bar = ProgressBar.start(terminal, "waiting for rows")) {
      FutureTask<Boolean> reading =
          new FutureTask<>(
              () ->
                  DataFiles.stream(flags.data, inputs, start, batch -> learn(learner, batch, bar)),
              true);
      Thread reader = Thread.ofPlatform().daemon().name("sprox-stream").start(reading);
      while (!reading.isDone() && !interrupt.getAsBoolean() && !isOverdue()) {
        reader.join(POLL_MILLIS);
      }
      if (reading.state() == Future.State.FAILED) {
        throw reading.exceptionNow() instanceof RuntimeException failure
            ? failure
            : new SproxException("cannot go on: " + reading.exceptionNow());
      }
    } catch (InterruptedException _) {
      Thread.currentThread().interrupt();
    } finally {
      synchronized (this) {
        stopped = true;
      }
    }
    return interrupt.getAsBoolean() ? "cancelled" : isOverdue() ? "time_limit" : "end_of_stream";
  }

  private synchronized boolean learn(Learner learner, Dataset batch, ProgressBar bar) {
    if (stopped) {
      return false;
    }
    try (ProblemFiles files = new ProblemFiles(flags.problem, batch, RowFacts.NONE, inputs)) {
      boolean more = learner.learn(files.toProblem(null));
      bar.show(
          Figures.count(learner.rows())
              + " rows, mean loss "
              + Figures.rounded(learner.meanLoss(), 4),
          Double.NaN);
      return more;
    }
  }

  private double seconds() {
    return (System.nanoTime() - began) / 1e9;
  }

  private boolean isOverdue() {
    return flags.run.maxSeconds != null && seconds() >= flags.run.maxSeconds;
  }

  private void print(Learner learner, Model model, String status, @Nullable Path modelFile)
      throws IOException {
    if (flags.json) {
      Map<String, Object> json = new LinkedHashMap<>();
      json.put("status", status);
      json.put("objective", OptionalDouble.empty());
      json.put("gap", OptionalDouble.empty());
      json.put("mean_loss", learner.meanLoss());
      json.put("solver", Solver.RAPSA.id());
      json.put("rows", learner.rows());
      json.put("columns", model.columns());
      json.put("used_columns", model.usedColumns().length);
      json.put("solve_seconds", seconds());
      Json.write(json, terminal.out());
    } else {
      Map<String, String> text = new LinkedHashMap<>();
      text.put(
          "status",
          status.replace('_', ' ')
              + " after "
              + Figures.count(learner.rows())
              + " rows, in "
              + Figures.duration(seconds()));
      text.put(
          "mean loss",
          Figures.rounded(learner.meanLoss(), 6) + ", on each row before it was learnt");
      text.put("weights", Figures.count(model.usedColumns().length) + " columns are used");
      text.put("model", modelFile == null ? Job.NOT_SAVED : modelFile.toString());
      terminal.out().write(Table.pairs(text));
    }
    terminal.out().flush();
  }
}
