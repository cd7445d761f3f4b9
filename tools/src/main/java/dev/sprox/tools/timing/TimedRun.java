package dev.sprox.tools.timing;

import dev.sprox.Fit;
import dev.sprox.Options;
import dev.sprox.Phases;
import dev.sprox.Status;
import dev.sprox.tables.text.Figures;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * What is kept of one call. It holds no model, so that many runs take no more memory than one.
 *
 * @param facts what the caller made of the last fit
 * @param points one for each fit, with the epochs of those before it
 */
public record TimedRun(
    Map<String, Object> facts,
    Status status,
    double seconds,
    double cpuSeconds,
    Phases phases,
    List<Point> points) {
  /** How far a call had come. The gap is NaN where none is proven. */
  public record Point(double seconds, double epochs, double objective, double gap) {}

  static TimedRun of(Task task, Options options, Function<Fit, Map<String, Object>> describe) {
    ProcessorTime processor = new ProcessorTime();
    Options counted = options.threadFactory(processor);
    long began = System.nanoTime();
    Task.Outcome outcome = task.solve(counted);
    double seconds = (System.nanoTime() - began) / 1e9;
    double cpuSeconds = processor.seconds();
    List<Point> points = new ArrayList<>();
    double epochs = 0;
    for (Fit fit : outcome.fits()) {
      epochs += fit.epochs();
      double reached = task.grid() == null ? seconds : Figures.seconds(fit.elapsed());
      points.add(new Point(reached, epochs, fit.objective(), fit.gap().orElse(Double.NaN)));
    }
    return new TimedRun(
        describe.apply(outcome.fits().getLast()),
        outcome.status(),
        seconds,
        cpuSeconds,
        outcome.phases(),
        points);
  }

  public double epochs() {
    return points.getLast().epochs();
  }
}
