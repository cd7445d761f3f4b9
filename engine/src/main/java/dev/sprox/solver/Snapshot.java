package dev.sprox.solver;

import dev.sprox.Progress;
import java.time.Duration;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/** The state of a run at one moment. Only one that has ended may have warnings. */
public record Snapshot(
    String solver,
    double epochs,
    double objective,
    OptionalDouble gap,
    Duration elapsed,
    List<String> warnings)
    implements Progress {
  public Snapshot(
      String solver, double epochs, double objective, OptionalDouble gap, Duration elapsed) {
    this(solver, epochs, objective, gap, elapsed, List.of());
  }

  public Snapshot withWarnings(List<String> more) {
    return more.isEmpty()
        ? this
        : new Snapshot(
            solver,
            epochs,
            objective,
            gap,
            elapsed,
            Stream.concat(more.stream(), warnings.stream()).toList());
  }
}
