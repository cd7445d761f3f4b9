package dev.sprox.tools.command;

import dev.sprox.Phase;
import dev.sprox.tables.text.Figures;
import dev.sprox.tools.output.Table;
import dev.sprox.tools.report.Chart;
import dev.sprox.tools.report.Page;
import dev.sprox.tools.timing.Line;
import dev.sprox.tools.timing.TimedRun;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** A race for people, as text or as a page. */
record BenchView(BenchResult result) {
  String toText() {
    return Table.wrappedPairs(facts())
        + "\n"
        + times().toText()
        + "\nPhases, as a share of the time (and of the bandwidth):\n"
        + phases().toText()
        + "\nWhat ran:\n"
        + methods().toText();
  }

  Page toPage(Page page) {
    page.table("Times, each the median of " + lines().getFirst().runs().size() + " runs", times());
    lines().stream()
        .filter(line -> !line.converged())
        .map(BenchView::warning)
        .forEach(page::warning);
    Map<String, double[]> bars = new LinkedHashMap<>();
    lines()
        .forEach(
            line ->
                bars.put(
                    name(line), Stream.of(Phase.values()).mapToDouble(line::seconds).toArray()));
    return page.chart(gaps("Gap against time", "seconds", TimedRun.Point::seconds).logX())
        .chart(gaps("Gap against epochs", "epochs", TimedRun.Point::epochs))
        .chart(scaling())
        .stackedBars(
            "Where the time went", Stream.of(Phase.values()).map(Figures::word).toList(), bars)
        .table("Phases, as a share of the time (and of the bandwidth)", phases())
        .table("What ran", methods())
        .heading("Problem and machine")
        .facts(facts());
  }

  static String warning(Line line) {
    String cause =
        switch (line.status()) {
          case TIME_LIMIT -> "--max-seconds came before the tolerance";
          case EPOCH_LIMIT -> "--max-epochs came before the tolerance";
          default -> "progress stopped before the tolerance";
        };
    return name(line) + " did not converge: " + cause + ", so its time can't be compared";
  }

  private List<Line> lines() {
    return result.lines();
  }

  private static String name(Line line) {
    return line.method() + " on " + BenchResult.count(line, "threads");
  }

  private Map<String, String> facts() {
    Line first = lines().getFirst();
    Map<String, Object> machine = result.environment();
    Map<String, Object> terms = new LinkedHashMap<>(result.problem());
    terms.keySet().removeAll(List.of("data", "fingerprint", "rows", "nonzeros"));
    Map<String, String> facts = new LinkedHashMap<>();
    facts.put(
        "data",
        "%s: %s rows, %s columns, %s nonzeros, fingerprint %s"
            .formatted(
                result.problem().get("data"),
                Figures.count(BenchResult.count(first, "rows")),
                Figures.count(BenchResult.count(first, "columns")),
                Figures.count(BenchResult.count(first, "nonzeros")),
                result.problem().get("fingerprint")));
    facts.put(
        "problem",
        terms.entrySet().stream()
            .map(
                term ->
                    term.getKey()
                        + " "
                        + (term.getValue() instanceof Double x
                            ? Figures.exact(x)
                            : term.getValue()))
            .collect(Collectors.joining(", ")));
    facts.put(
        "machine",
        "%s, %s usable CPUs, reading %s GB/s"
            .formatted(
                machine.get("cpu"),
                machine.get("usable_cpus"),
                Figures.rounded(result.bandwidth() / 1e9, 3)));
    facts.put(
        "software",
        "sprox %s, Java %s, %s"
            .formatted(machine.get("version"), machine.get("java"), machine.get("backend")));
    if (machine.get("jvm_flags") instanceof List<?> flags && !flags.isEmpty()) {
      facts.put("JVM flags", flags.stream().map(String::valueOf).collect(Collectors.joining(" ")));
    }
    result
        .peakBytes()
        .ifPresent(bytes -> facts.put("peak memory", Figures.count(bytes / 1_000_000) + " MB"));
    return facts;
  }

  private Table table(List<String> headings, Function<Line, Stream<String>> cells) {
    return new Table(
        Stream.concat(Stream.of("line"), headings.stream()).toList(),
        lines().stream()
            .map(line -> Stream.concat(Stream.of(name(line)), cells.apply(line)).toList())
            .toList());
  }

  private Table times() {
    return table(
        List.of("status", "median s", "least", "most", "first", "cpu s", "epochs", "speed-up"),
        line ->
            Stream.concat(
                Stream.of(
                    line.converged()
                        ? "converged"
                        : "NOT converged: " + Figures.word(line.status()).replace('-', ' ')),
                DoubleStream.of(
                        line.seconds(),
                        Collections.min(line.allSeconds()),
                        Collections.max(line.allSeconds()),
                        line.firstSeconds(),
                        line.ofMiddle(TimedRun::cpuSeconds),
                        line.middle().epochs(),
                        line.speedUp(lines()))
                    .mapToObj(figure -> Figures.roundedOrBlank(figure, 3))));
  }

  private Table phases() {
    return table(
        Stream.of(Phase.values()).map(Figures::word).toList(),
        line ->
            Stream.of(Phase.values())
                .map(
                    phase -> {
                      double bandwidth = result.bandwidthShare(line, phase);
                      return line.seconds(phase) == 0
                          ? ""
                          : percent(line.seconds(phase) / line.seconds())
                              + (Double.isNaN(bandwidth) ? "" : " (" + percent(bandwidth) + ")");
                    }));
  }

  private static String percent(double share) {
    return Math.round(100 * share) + "%";
  }

  private Table methods() {
    return table(
        List.of("solver", "busy", "gap", "M nonzeros/s", "vector kernels"),
        line -> {
          Map<String, Object> facts = line.middle().facts();
          Map<?, ?> kernels = facts.get("kernels") instanceof Map<?, ?> ran ? ran : Map.of();
          return Stream.of(
              String.valueOf(facts.get("solver")),
              String.valueOf(facts.get("busy_workers")),
              Figures.roundedOrBlank(relativeGap(line.trace().getLast()), 2),
              Figures.roundedOrBlank(result.sweepRate(line) / 1e6, 3),
              Job.vectorFamilies(kernels));
        });
  }

  private static double relativeGap(TimedRun.Point point) {
    return point.gap() / Math.abs(point.objective());
  }

  private Chart gaps(String title, String axis, ToDoubleFunction<TimedRun.Point> place) {
    Chart chart = new Chart(title, axis, "gap / objective").logY();
    DoubleSummaryStatistics range = new DoubleSummaryStatistics();
    for (Line line : lines()) {
      double[] places = line.trace().stream().mapToDouble(place).toArray();
      chart.marked(
          name(line), places, line.trace().stream().mapToDouble(BenchView::relativeGap).toArray());
      DoubleStream.of(places).forEach(range);
    }
    double tolerance = lines().getFirst().options().tolerance();
    return chart.dashed(
        "tolerance",
        new double[] {range.getMin(), range.getMax()},
        new double[] {tolerance, tolerance});
  }

  /** Each method against its own fewest threads that converged. */
  private Chart scaling() {
    Chart chart = new Chart("Speed-up against threads", "threads", "speed-up");
    Map<String, List<Line>> byMethod =
        lines().stream()
            .filter(Line::converged)
            .sorted(Comparator.comparingLong(line -> BenchResult.count(line, "threads")))
            .collect(Collectors.groupingBy(Line::method, LinkedHashMap::new, Collectors.toList()));
    double[] longest = {};
    for (List<Line> series : byMethod.values()) {
      double[] threads =
          series.stream().mapToDouble(line -> BenchResult.count(line, "threads")).toArray();
      if (threads.length > 1) {
        chart.marked(
            series.getFirst().method(),
            threads,
            series.stream().mapToDouble(line -> line.speedUp(series)).toArray());
        longest = threads.length > longest.length ? threads : longest;
      }
    }
    double fewest = longest.length == 0 ? 1 : longest[0];
    return chart.dashed(
        "linear", longest, DoubleStream.of(longest).map(count -> count / fewest).toArray());
  }
}
