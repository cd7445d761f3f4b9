package dev.sprox.tools.command;

import dev.sprox.Options;
import dev.sprox.Solver;
import dev.sprox.tables.text.Spelling;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The flags that say how to solve. */
final class RunFlags {
  private static final int HIGHEST_CPU = 65_535;

  @Option(
      names = "--solver",
      paramLabel = "NAME",
      completionCandidates = SolverNames.class,
      description = "One of ${COMPLETION-CANDIDATES}. bench takes a list.")
  List<String> solvers = new ArrayList<>();

  @Option(
      names = "--set",
      paramLabel = "NAME=VALUE",
      description =
          "A setting of the solver; repeatable, and listed below. bench takes a list of values.")
  List<String> settings = new ArrayList<>();

  @Option(
      names = "--threads",
      paramLabel = "N",
      split = ",",
      hideParamSyntax = true,
      description = "Threads to use (default: all usable cores). bench takes a list.")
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

  void refuseLists() {
    ProblemFlags.refuse(threads.size() > 1, "--threads takes a list only in bench");
    ProblemFlags.refuse(
        String.join("", solvers).contains(","), "--solver takes a list only in bench");
    ProblemFlags.refuse(
        String.join("", settings).contains(","), "--set takes a list only in bench");
  }

  Solver solver() {
    return solvers.isEmpty() ? Solver.AUTO : solver(solvers.getLast());
  }

  private static Solver solver(String name) {
    try {
      return Converters.choice(name, List.of(Solver.values()), Solver::id);
    } catch (TypeConversionException e) {
      throw new IllegalArgumentException("--solver: " + e.getMessage(), e);
    }
  }

  /** Each setting's values, which one of these solvers must have. */
  private Map<String, List<String>> settings(List<Solver> takers) {
    Set<String> known = new TreeSet<>();
    takers.forEach(solver -> known.addAll(solver.settings().keySet()));
    Map<String, List<String>> values = new LinkedHashMap<>();
    for (String setting : settings) {
      String[] parts = setting.split("=", 2);
      ProblemFlags.refuse(parts.length < 2, "--set takes NAME=VALUE, not '" + setting + "'");
      ProblemFlags.refuse(
          !known.contains(parts[0]),
          "--solver "
              + takers.stream().map(Solver::id).collect(Collectors.joining(","))
              + " has no setting '"
              + parts[0]
              + "'"
              + (known.isEmpty() ? "" : "; it has " + String.join(", ", known))
              + Spelling.suggest(parts[0], known));
      values
          .computeIfAbsent(parts[0], _ -> new ArrayList<>())
          .addAll(List.of(parts[1].split(",", -1)));
    }
    return values;
  }

  /**
   * Every combination of the listed solvers, their settings and threads, as a change to {@link
   * #forSolving}, which from now on names no solver.
   */
  List<UnaryOperator<Options>> takeRace() {
    List<Solver> racers =
        solvers.isEmpty()
            ? List.of(Solver.AUTO)
            : Stream.of(String.join(",", solvers).split(",", -1))
                .map(RunFlags::solver)
                .distinct()
                .toList();
    Map<String, List<String>> values = settings(racers);
    List<UnaryOperator<Options>> race = new ArrayList<>();
    for (Solver solver : racers) {
      List<UnaryOperator<Options>> own = List.of(options -> options.solver(solver));
      for (Map.Entry<String, List<String>> setting : values.entrySet()) {
        if (solver.settings().containsKey(setting.getKey())) {
          own =
              product(
                  own,
                  setting.getValue(),
                  (options, value) -> options.setting(setting.getKey(), value));
        }
      }
      race.addAll(threads.isEmpty() ? own : product(own, threads, Options::threads));
    }
    solvers = List.of();
    settings = List.of();
    return race;
  }

  private static <T> List<UnaryOperator<Options>> product(
      List<UnaryOperator<Options>> changes, List<T> values, BiFunction<Options, T, Options> set) {
    List<UnaryOperator<Options>> product = new ArrayList<>();
    changes.forEach(
        change ->
            new LinkedHashSet<>(values)
                .forEach(value -> product.add(options -> set.apply(change.apply(options), value))));
    return product;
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
            .solver(solver())
            .tolerance(Converters.notNegative("--tol", tolerance))
            .seed(seed);
    for (Map.Entry<String, List<String>> setting : settings(List.of(solver())).entrySet()) {
      options = options.setting(setting.getKey(), setting.getValue().getLast());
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
