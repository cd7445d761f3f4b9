package dev.sprox.tools.command;

import dev.sprox.Phase;
import dev.sprox.tables.text.Figures;
import dev.sprox.tools.timing.Line;
import dev.sprox.tools.timing.TimedRun;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/**
 * All that a race found.
 *
 * @param bandwidth the machine's {@link ReadRate}, for a block as large as the rows
 */
record BenchResult(
    List<Line> lines,
    Map<String, Object> problem,
    Map<String, Object> environment,
    OptionalLong peakBytes,
    double bandwidth,
    double referenceSeconds) {
  /** The top level repeats the last line. */
  Map<String, Object> toJson() {
    Map<String, Object> json = toJson(lines.getLast());
    json.remove("trace");
    json.put("all_converged", lines.stream().allMatch(Line::converged));
    json.put("sweep", lines.stream().map(this::toJson).toList());
    json.put("problem", problem);
    json.put("environment", environment);
    json.put("peak_bytes", peakBytes.isPresent() ? peakBytes.getAsLong() : Double.NaN);
    json.put("bandwidth_bytes_per_second", bandwidth);
    json.put("reference_seconds", referenceSeconds);
    return json;
  }

  private Map<String, Object> toJson(Line line) {
    Map<String, Object> json = new LinkedHashMap<>(line.middle().facts());
    double epochs = line.middle().epochs();
    json.put("status", Job.statusKey(line.status()));
    json.put("epochs", epochs);
    json.put("solve_seconds", line.seconds());
    json.put("method", line.method());
    json.put("settings", new TreeMap<>(line.options().settings()));
    json.put("run_seconds", line.allSeconds());
    json.put("first_seconds", line.firstSeconds());
    json.put("cpu_seconds", line.ofMiddle(TimedRun::cpuSeconds));
    json.put("speed_up", line.speedUp(lines));
    json.put("seconds_per_epoch", line.seconds() / epochs);
    json.put("nonzeros_per_second", count(line, "nonzeros") * epochs / line.seconds());
    json.put("sweep_nonzeros_per_second", sweepRate(line));
    json.put("phases", byPhase(line::seconds));
    json.put("phase_bandwidth", byPhase(phase -> bandwidthShare(line, phase)));
    json.put("trace", line.trace().stream().map(BenchResult::toJson).toList());
    return json;
  }

  private static Map<String, Object> toJson(TimedRun.Point point) {
    return new TreeMap<>(
        Map.of(
            "seconds",
            point.seconds(),
            "epochs",
            point.epochs(),
            "objective",
            point.objective(),
            "gap",
            point.gap()));
  }

  private static Map<String, Double> byPhase(ToDoubleFunction<Phase> figure) {
    Map<String, Double> figures = new LinkedHashMap<>();
    Stream.of(Phase.values())
        .forEach(phase -> figures.put(Figures.word(phase), figure.applyAsDouble(phase)));
    return figures;
  }

  double bandwidthShare(Line line, Phase phase) {
    return line.bytesPerSecond(phase) / bandwidth;
  }

  /**
   * Nonzeros a second while sweeping and merging. Folds sweep too, but their epochs are not listed.
   */
  double sweepRate(Line line) {
    return problem.get("folds") instanceof Integer folds && folds > 0
        ? Double.NaN
        : count(line, "nonzeros")
            * line.ofMiddle(TimedRun::epochs)
            / (line.seconds(Phase.SWEEPS) + line.seconds(Phase.MERGES));
  }

  /** One of the whole numbers of {@link Job#toJson}. */
  static long count(Line line, String key) {
    return line.middle().facts().get(key) instanceof Number count ? count.longValue() : 0;
  }
}
