package dev.sprox.tools.command;

import dev.sprox.Dataset;
import dev.sprox.Fit;
import dev.sprox.Model;
import dev.sprox.Options;
import dev.sprox.Problem;
import dev.sprox.Status;
import dev.sprox.tables.encode.FeatureSpec;
import dev.sprox.tables.encode.Loaded;
import dev.sprox.tables.encode.Purpose;
import dev.sprox.tables.text.Figures;
import dev.sprox.tools.input.DataFiles;
import dev.sprox.tools.input.Inputs;
import dev.sprox.tools.input.ModelFiles;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;

/** A loaded problem, ready to solve. */
record Job(Loaded loaded, ProblemFiles files, Problem problem, Options options, double loadSeconds)
    implements AutoCloseable {
  static final String NOT_SAVED = "not saved; --model FILE saves it";

  static Job load(JobFlags flags, Terminal terminal) throws IOException {
    flags.problem.validate();
    return load(flags, terminal, flags.features.toSpec(Purpose.TRAIN), _ -> {});
  }

  /** Once the rows are read, {@code settle} may change the problem's flags. */
  static Job load(JobFlags flags, Terminal terminal, FeatureSpec features, Consumer<Loaded> settle)
      throws IOException {
    Options options = flags.run.forSolving();
    JobFlags.requireOutput(flags.report, flags.data);
    flags.input.multiLabel |= flags.problem.oneVsRest;
    Inputs inputs = terminal.inputs(flags.input).onOneThread(flags.run.threads.equals(List.of(1)));
    Model start = flags.run.start == null ? null : ModelFiles.load(flags.run.start, inputs);
    Model prior = flags.problem.prior == null ? null : ModelFiles.load(flags.problem.prior, inputs);
    if (prior != null && prior.schema().indexBase() == 0) {
      flags.input.presumeZeroBased();
    }
    terminal.adviseOnMemory(() -> MemoryAdvice.ofFile(flags, inputs));
    long began = System.nanoTime();
    Loaded loaded;
    try (var _ = ProgressBar.start(terminal, "reading " + flags.data)) {
      loaded = DataFiles.load(flags.data, inputs, features, prior, flags.run.forLoading());
    }
    double loadSeconds = (System.nanoTime() - began) / 1e9;
    Dataset data = loaded.data();
    ProblemFiles files = new ProblemFiles(flags.problem, data, loaded.facts(), inputs);
    try {
      settle.accept(loaded);
      if (flags.run.memory != null) {
        MemoryAdvice advice = new MemoryAdvice();
        advice.add(data);
        terminal.adviseOnMemory(() -> advice.toText(flags.problem));
      } else {
        terminal.adviseOnMemory(() -> "");
      }
      return new Job(
          loaded,
          files,
          files.toProblem(prior),
          flags.run.budgeted(
              start == null ? options : options.start(StartModel.alignedTo(data, start))),
          loadSeconds);
    } catch (RuntimeException e) {
      files.close();
      data.close();
      throw e;
    }
  }

  Dataset data() {
    return loaded.data();
  }

  /** The keys that every solving command's JSON has. */
  Map<String, Object> toJson(Fit fit, double solveSeconds) {
    Dataset data = data();
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("status", statusKey(fit.status()));
    json.put("objective", fit.objective());
    json.put("gap", fit.gap());
    if (fit.model().gaps().length > 0) {
      json.put("label_gaps", DoubleStream.of(fit.model().gaps()).boxed().toList());
    }
    json.put("solver", fit.solver());
    json.put("threads", fit.threads());
    json.put("busy_workers", fit.busyWorkers());
    json.put("backend", fit.backend());
    json.put("kernels", fit.kernels());
    placement(fit).ifPresent(pages -> json.put("placement", pages));
    json.put("rows", data.rows());
    json.put("columns", data.columns());
    json.put("nonzeros", data.nonzeros());
    json.put("used_columns", fit.model().usedColumns().length);
    json.put("epochs", fit.epochs());
    json.put("load_seconds", loadSeconds);
    json.put("solve_seconds", solveSeconds);
    return json;
  }

  /** Present only if the workers were on several NUMA nodes. */
  private static Optional<String> placement(Fit fit) {
    return Optional.ofNullable(fit.model().training().get("placement"));
  }

  /** The same for people. */
  Map<String, String> toText(Fit fit, double solveSeconds) {
    Dataset data = data();
    Map<String, String> text = new LinkedHashMap<>();
    text.put("data", shape(data) + ", read in " + Figures.duration(loadSeconds));
    text.put(
        "solver",
        fit.solver()
            + " on "
            + (fit.busyWorkers() < fit.threads() ? fit.busyWorkers() + " of " : "")
            + fit.threads()
            + (fit.threads() == 1 ? " thread, " : " threads, ")
            + fit.backend()
            + (fit.backend().equals("vector") ? " for " + vectorFamilies(fit.kernels()) : ""));
    placement(fit).ifPresent(pages -> text.put("placement", pages));
    text.put(
        "status",
        Figures.word(fit.status()).replace('-', ' ')
            + " after "
            + Figures.rounded(fit.epochs(), 4)
            + " epochs, in "
            + Figures.duration(solveSeconds));
    text.put("objective", Figures.rounded(fit.objective(), 12));
    text.put("gap", gap(fit));
    text.put(
        "weights",
        Figures.count(fit.model().usedColumns().length)
            + " of "
            + Figures.count(fit.model().columns())
            + " columns are used");
    double[] classes = fit.model().classes();
    if (classes.length == 2
        && fit.model().outputs() == 1
        && !fit.model().schema().labelNames().isEmpty()) {
      text.put(
          "labels",
          Figures.label(classes[1], fit.model().schema())
              + " is positive, "
              + Figures.label(classes[0], fit.model().schema())
              + " is negative");
    }
    return text;
  }

  /** The families of {@link Fit#kernels} that ran as vectors. */
  static String vectorFamilies(Map<?, ?> kernels) {
    StringJoiner names = new StringJoiner(", ").setEmptyValue("none");
    kernels.forEach(
        (family, twin) -> {
          if (!"scalar".equals(twin)) {
            names.add(
                String.valueOf(family).replace('_', ' ')
                    + ("vector".equals(twin) ? "" : " (in part)"));
          }
        });
    return names.toString();
  }

  static String statusKey(Status status) {
    return status.name().toLowerCase(Locale.ROOT);
  }

  static String shape(Dataset data) {
    return Figures.count(data.rows())
        + " rows, "
        + Figures.count(data.columns())
        + " columns, "
        + Figures.count(data.nonzeros())
        + " nonzeros";
  }

  private static String gap(Fit fit) {
    if (fit.gap().isEmpty()) {
      return "none: no bound is proven";
    }
    double relative = fit.gap().getAsDouble() / Math.abs(fit.objective());
    return Figures.rounded(fit.gap().getAsDouble(), 2)
        + (Double.isFinite(relative)
            ? ", which is " + Figures.rounded(relative, 2) + " of the objective"
            : "");
  }

  /** Passes on the fit's warnings, and returns the exit code. */
  static int conclude(Fit fit, Terminal terminal) {
    fit.warnings().forEach(terminal::warn);
    return fit.status() == Status.CANCELLED ? Main.INTERRUPTED : 0;
  }

  /** Warns if a path ended before the tolerance, and returns the exit code. */
  static int conclude(Status status, Terminal terminal) {
    switch (status) {
      case CONVERGED -> {}
      case TIME_LIMIT ->
          terminal.warn("--max-seconds came before the tolerance; the result is the best so far");
      case EPOCH_LIMIT ->
          terminal.warn("--max-epochs came before the tolerance; the result is the best so far");
      case STALLED ->
          terminal.warn(
              "progress stopped before the tolerance; the result is the best found. Try --standardize or a larger --tol");
      case CANCELLED -> terminal.warn("interrupted; the result is the best so far");
    }
    return status == Status.CANCELLED ? Main.INTERRUPTED : 0;
  }

  @Override
  public void close() {
    files.close();
    data().close();
  }
}
