package dev.sprox.tools.timing;

import dev.sprox.Fit;
import dev.sprox.Options;
import dev.sprox.Sprox;
import dev.sprox.Status;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Times several choices of options on one task. They take turns, so that a machine whose speed
 * drifts slows them all alike.
 */
public final class Race {
  private static final double REST_SECONDS = 1;

  private final Task task;
  private final List<Options> entries;
  private final Function<Fit, Map<String, Object>> describe;
  private final List<Double> firstSeconds = new ArrayList<>();
  private final List<Double> referenceSeconds = new ArrayList<>();

  public Race(Task task, List<Options> entries, Function<Fit, Map<String, Object>> describe) {
    this.task = task;
    this.entries = entries;
    this.describe = describe;
  }

  /** Solves each entry so many times, or with null, until its code is compiled. */
  public void warmUp(@Nullable Integer solves) {
    if (solves != null && solves == 0) {
      return;
    }
    entries.forEach(options -> firstSeconds.add(time(options).seconds()));
    if (solves == null) {
      Sprox.warmUp();
      entries.forEach(options -> Warming.untilCompiled(() -> task.solve(options), REST_SECONDS));
    }
    for (int solve = 1; solves != null && solve < solves; solve++) {
      entries.forEach(task::solve);
    }
  }

  /**
   * The listener hears of the share that is done. Without {@code traced}, a trace is its end alone.
   */
  public List<Line> run(int runs, boolean traced, DoubleConsumer listener) {
    ReferenceLoop reference = new ReferenceLoop();
    List<List<TimedRun>> timed =
        Stream.<List<TimedRun>>generate(ArrayList::new).limit(entries.size()).toList();
    for (long turn = 0, turns = (long) runs * entries.size(); turn < turns; turn++) {
      int entry = (int) (turn % entries.size());
      referenceSeconds.add(reference.seconds());
      timed.get(entry).add(time(entries.get(entry)));
      listener.accept((turn + 1.0) / turns);
    }
    referenceSeconds.add(reference.seconds());
    List<Line> lines = new ArrayList<>();
    for (int entry = 0; entry < entries.size(); entry++) {
      List<TimedRun> own = timed.get(entry);
      Options options = entries.get(entry);
      double first = firstSeconds.isEmpty() ? own.getFirst().seconds() : firstSeconds.get(entry);
      TimedRun middle = Line.middle(own);
      lines.add(
          new Line(
              options,
              first,
              own,
              traced && task.grid() == null ? trace(options, middle) : middle.points()));
    }
    return lines;
  }

  /** The median time of the {@link ReferenceLoop} between the runs. */
  public double referenceSeconds() {
    return Estimate.median(referenceSeconds);
  }

  /**
   * As in benchopt, each point is a solve of its own that is cut short, at 0, 1, 2, 4… epochs. A
   * listener would add certificates to the timed runs, and so change what it watches.
   */
  private List<TimedRun.Point> trace(Options options, TimedRun whole) {
    List<TimedRun.Point> points = new ArrayList<>();
    for (long limit = 0; 1.2 * limit < whole.epochs(); ) {
      TimedRun part = time(options.maxEpochs(limit));
      if (part.status() != Status.EPOCH_LIMIT || part.epochs() >= whole.epochs()) {
        break;
      }
      points.addAll(part.points());
      limit = Math.max(2 * limit, (long) part.epochs() + 1);
    }
    points.addAll(whole.points());
    // A part of a solve takes no longer than more of it. Only noise can make it seem so.
    for (int k = points.size() - 2; k >= 0; k--) {
      TimedRun.Point point = points.get(k);
      points.set(
          k,
          new TimedRun.Point(
              Math.min(point.seconds(), points.get(k + 1).seconds()),
              point.epochs(),
              point.objective(),
              point.gap()));
    }
    return points;
  }

  private TimedRun time(Options options) {
    return TimedRun.of(task, options, describe);
  }
}
