package dev.sprox.tools.command;

import dev.sprox.Options;
import dev.sprox.Solver;
import dev.sprox.tools.input.Spelling;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say how to solve. */
final class RunFlags {
  private static final int HIGHEST_CPU = 65_535;

  @Option(
      names = "--solver",
      paramLabel = "NAME",
      completionCandidates = SolverNames.class,
      description = "One of ${COMPLETION-CANDIDATES}.")
  Solver solver = Solver.AUTO;

  @Option(
      names = "--set",
      paramLabel = "NAME=VALUE",
      description = "A setting of the solver; repeatable, and listed below.")
  Map<String, String> settings = new LinkedHashMap<>();

  @Option(
      names = "--threads",
      paramLabel = "N",
      split = ",",
      hideParamSyntax = true,
      description = "Threads to use (default: all usable cores).")
  List<Integer> threads = new ArrayList<>();

  @Option(
      names = "--pin",
      paramLabel = "CPUS",
      description =
          "Pin the threads to these CPUs, such as 0-3,8, or none (default: to NUMA nodes).")
  @Nullable String pin;

  @Option(
      names = "--memory",
      paramLabel = "SIZE",
      description =
          "The most memory for loading, and again for solving, such as 8g (default: what is free).")
  @Nullable String memory;

  @Option(
      names = "--tol",
      paramLabel = "X",
      description = "Stop when the gap is at most X times the objective (default 1e-4).")
  double tolerance = 1e-4;

  @Option(
      names = "--max-seconds",
      paramLabel = "X",
      description = "Stop after this much solving time.")
  @Nullable Double maxSeconds;

  @Option(
      names = "--max-epochs",
      paramLabel = "N",
      description = "Stop after this many passes over the data.")
  @Nullable Long maxEpochs;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Seed of the random choices (default 0).")
  long seed;

  @Option(names = "--start", paramLabel = "MODEL", description = "Start from this model's weights.")
  @Nullable String start;

  /** For help and shell completion. */
  static final class SolverNames implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Stream.of(Solver.values()).map(Solver::id).iterator();
    }
  }

  void requireOneThreadCount() {
    ProblemFlags.refuse(threads.size() > 1, "--threads takes a list only in bench");
  }

  /** What loading may use. The limits on time count from the start of the solve. */
  Options forLoading() {
    Options options =
        budgeted(pin == null ? Options.defaults().numa(true) : Options.defaults().cpus(cpus(pin)));
    for (int count : threads) {
      Converters.require(count > 0, "--threads", "1 or more", count);
    }
    return threads.isEmpty() ? options : options.threads(Collections.max(threads));
  }

  Options forSolving() {
    Options options =
        forLoading()
            .solver(solver)
            .tolerance(Converters.notNegative("--tol", tolerance))
            .seed(seed);
    for (Map.Entry<String, String> setting : settings.entrySet()) {
      Set<String> known = solver.settings().keySet();
      if (!known.contains(setting.getKey())) {
        throw new IllegalArgumentException(
            "--solver "
                + solver.id()
                + " has no setting '"
                + setting.getKey()
                + "'"
                + (known.isEmpty() ? "" : "; it has " + String.join(", ", new TreeSet<>(known)))
                + Spelling.suggest(setting.getKey(), known));
      }
      options = options.setting(setting.getKey(), setting.getValue());
    }
    if (maxSeconds != null) {
      options =
          options.timeLimit(
              Duration.ofNanos((long) (1e9 * Converters.notNegative("--max-seconds", maxSeconds))));
    }
    if (maxEpochs != null) {
      Converters.require(maxEpochs >= 0, "--max-epochs", "0 or more", (double) maxEpochs);
      options = options.maxEpochs(maxEpochs);
    }
    return options;
  }

  /** What is free shrinks as data is loaded, so ask again before each stage. */
  Options budgeted(Options options) {
    if (memory == null) {
      return options.withinFreeMemory();
    }
    Matcher size = Pattern.compile("(?i)(\\d+\\.?\\d*)([kmgt]?)(i?b)?").matcher(memory);
    ProblemFlags.refuse(
        !size.matches(), "--memory takes a size such as 500m or 1.5g, not '" + memory + "'");
    int unit = List.of("", "k", "m", "g", "t").indexOf(size.group(2).toLowerCase(Locale.ROOT));
    return options.memoryBudget((long) Math.scalb(Double.parseDouble(size.group(1)), 10 * unit));
  }

  private static int[] cpus(String list) {
    BitSet cpus = new BitSet();
    for (String range : list.equals("none") ? new String[0] : list.split(",", -1)) {
      ProblemFlags.refuse(
          !range.matches("\\d{1,5}(-\\d{1,5})?"),
          "--pin takes CPU numbers and ranges such as 0-3,8, not '" + list + "'");
      int first = Integer.parseInt(range.substring(0, (range + "-").indexOf('-')));
      int last = Integer.parseInt(range.substring(range.indexOf('-') + 1));
      ProblemFlags.refuse(
          first > last || last > HIGHEST_CPU, "--pin has the impossible range " + range);
      cpus.set(first, last + 1);
    }
    return cpus.stream().toArray();
  }
}
