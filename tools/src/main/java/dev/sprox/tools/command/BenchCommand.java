package dev.sprox.tools.command;

import dev.sprox.Fit;
import dev.sprox.Grid;
import dev.sprox.Options;
import dev.sprox.tables.text.Figures;
import dev.sprox.tools.output.Json;
import dev.sprox.tools.report.Page;
import dev.sprox.tools.timing.Environment;
import dev.sprox.tools.timing.Fingerprint;
import dev.sprox.tools.timing.Line;
import dev.sprox.tools.timing.PeakMemory;
import dev.sprox.tools.timing.Race;
import dev.sprox.tools.timing.ReadRate;
import dev.sprox.tools.timing.Task;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description =
        "Race solvers, settings and thread counts to one tolerance, and show where the time goes.",
    footer = {
      "  sprox bench example --l1 1e-5 --l2 1e-5 --runs 9 --json",
      "  sprox bench example --l2 1e-5 --solver auto,proxasaga --threads 1,2 --report race.html",
      "  sprox bench example --l2 1e-5 --solver proxasaga --set form=tuned,paper",
      "  sprox bench example --path --folds 8"
    })
final class BenchCommand implements Action {
  /** What a model records of its run, and not of its problem. */
  private static final Set<String> OF_THE_RUN =
      Set.of(
          "solver", "settings", "status", "epochs", "objective", "gap", "placement", "seed", "tol");

  @Option(
      names = "--runs",
      paramLabel = "N",
      description = "Timed solves for each line (default 5).")
  int runs = 5;

  @Option(
      names = "--warmups",
      paramLabel = "N",
      description =
          "Untimed solves before them (default: until the JIT compiler rests, up to 15 s).")
  @Nullable Integer warmups;

  @Option(names = "--path", description = "Time a whole path, as the path command fits it.")
  boolean path;

  @Option(
      names = "--folds",
      paramLabel = "N",
      description = "With --path, time its cross-validation in this many folds.")
  @Nullable Integer folds;

  @Mixin GridFlags gridFlags = new GridFlags();
  @Mixin JobFlags flags = new JobFlags();

  private final Map<String, Object> problem = new LinkedHashMap<>();

  @Override
  public int run(Terminal terminal) throws IOException {
    Converters.require(runs > 0, "--runs", "1 or more", runs);
    Converters.notNegative("--warmups", warmups == null ? 0 : warmups);
    ProblemFlags.refuse(
        !path && (folds != null || gridFlags.given()),
        "--folds and the flags of a grid need --path");
    if (folds != null) {
      Converters.require(folds >= 2, "--folds", "2 or more", folds);
    }
    Grid grid = path ? gridFlags.toGrid(flags.problem) : null;
    List<UnaryOperator<Options>> choices = flags.run.takeRace();
    Race race;
    List<Line> lines;
    long bytes;
    try (Job job = Job.load(flags, terminal);
        ProgressBar bar = ProgressBar.start(terminal, "warming up")) {
      race =
          new Race(
              new Task(job.problem(), grid, folds == null ? 0 : folds),
              choices.stream().map(choice -> choice.apply(job.options())).toList(),
              fit -> describe(job, fit));
      race.warmUp(warmups);
      lines = race.run(runs, flags.json || flags.report != null, done -> bar.show("timing", done));
      describeRun(job, grid);
      bytes = job.data().bytes();
    }
    // The rows are freed, so the block that takes their place raises no peak.
    BenchResult result =
        new BenchResult(
            lines,
            problem,
            Environment.describe(Main.version()),
            PeakMemory.bytes(),
            ReadRate.measure(bytes),
            race.referenceSeconds());
    BenchView view = new BenchView(result);
    if (flags.json) {
      Json.write(result.toJson(), terminal.out());
    } else {
      terminal.out().write(view.toText());
    }
    terminal.out().flush();
    if (flags.report != null) {
      view.toPage(new Page("Timing on " + flags.data, terminal::note)).save(flags.report);
    }
    lines.stream()
        .filter(line -> !line.converged())
        .map(BenchView::warning)
        .forEach(terminal::warn);
    return 0;
  }

  /** The first fit also says what the problem is. */
  private Map<String, Object> describe(Job job, Fit fit) {
    if (problem.isEmpty()) {
      problem.put("data", flags.data);
      problem.put("loss", fit.model().lossName());
      fit.model()
          .training()
          .forEach(
              (key, value) -> {
                if (!OF_THE_RUN.contains(key)) {
                  problem.put(key.replace('-', '_'), Json.scalar(value));
                }
              });
    }
    return job.toJson(fit, 0);
  }

  private void describeRun(Job job, @Nullable Grid grid) {
    Options options = job.options();
    if (grid != null) {
      // The fit's strengths were those of its last point.
      problem.remove(flags.problem.groups == null ? "l1" : "group_l1");
      problem.put("l2", Objects.requireNonNullElse(flags.problem.l2, 0.0));
      problem.put("grid", grid.toString());
      problem.put("folds", folds == null ? 0 : folds);
    }
    problem.put("fingerprint", Fingerprint.of(job.data()));
    problem.put("tol", options.tolerance());
    problem.put("seed", options.seed());
    options.maxEpochs().ifPresent(limit -> problem.put("max_epochs", limit));
    options.timeLimit().ifPresent(limit -> problem.put("max_seconds", Figures.seconds(limit)));
    options.start().ifPresent(_ -> problem.put("warm_start", true));
  }
}
