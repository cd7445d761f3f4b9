package dev.sprox.tools.timing;

import dev.sprox.Options;
import dev.sprox.Phase;
import dev.sprox.Status;
import dev.sprox.tables.text.Figures;
import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;

/**
 * The timed runs of one choice of solver, settings and threads.
 *
 * @param firstSeconds of its first call, before any warm-up
 */
public record Line(
    Options options, double firstSeconds, List<TimedRun> runs, List<TimedRun.Point> trace) {
  /** The solver that was asked for, and its settings. */
  public String method() {
    StringBuilder name = new StringBuilder(options.solver().id());
    new TreeMap<>(options.settings()).forEach((key, value) -> name.append(" " + key + "=" + value));
    return name.toString();
  }

  /** The first status of a run that is not convergence. */
  public Status status() {
    return runs.stream()
        .map(TimedRun::status)
        .filter(s -> s != Status.CONVERGED)
        .findFirst()
        .orElse(Status.CONVERGED);
  }

  public boolean converged() {
    return status() == Status.CONVERGED;
  }

  /** The run of median time, or the slower of the two. */
  public TimedRun middle() {
    return middle(runs);
  }

  static TimedRun middle(List<TimedRun> runs) {
    return sorted(runs).get(runs.size() / 2);
  }

  public double seconds() {
    return ofMiddle(TimedRun::seconds);
  }

  /** A figure of the run of median time, or its mean over the two. So phases add up to the time. */
  public double ofMiddle(ToDoubleFunction<TimedRun> figure) {
    return (figure.applyAsDouble(sorted(runs).get((runs.size() - 1) / 2))
            + figure.applyAsDouble(middle()))
        / 2;
  }

  public double seconds(Phase phase) {
    return ofMiddle(run -> Figures.seconds(run.phases().elapsed(phase)));
  }

  /** NaN for a phase that streamed nothing that is counted. */
  public double bytesPerSecond(Phase phase) {
    double bytes = ofMiddle(run -> run.phases().bytes(phase));
    return bytes > 0 && seconds(phase) > 0 ? bytes / seconds(phase) : Double.NaN;
  }

  public List<Double> allSeconds() {
    return runs.stream().map(TimedRun::seconds).toList();
  }

  /** The time of the first line that converged over this one's; NaN unless this one did. */
  public double speedUp(List<Line> lines) {
    return converged()
        ? lines.stream().filter(Line::converged).findFirst().orElse(this).seconds() / seconds()
        : Double.NaN;
  }

  private static List<TimedRun> sorted(List<TimedRun> runs) {
    return runs.stream().sorted(Comparator.comparingDouble(TimedRun::seconds)).toList();
  }
}
