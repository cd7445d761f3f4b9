package dev.sprox.tools.command;

import dev.sprox.Progress;
import dev.sprox.tables.text.Figures;
import dev.sprox.tools.report.Chart;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Follows a solve, for the progress bar and the report. */
final class Convergence implements Consumer<Progress> {
  private static final int POINTS_KEPT = 2000;

  private final ProgressBar bar;
  private final RunFlags flags;
  private final List<Point> points = new ArrayList<>();

  private record Point(double seconds, double epochs, double objective, double relativeGap) {}

  Convergence(ProgressBar bar, RunFlags flags) {
    this.bar = bar;
    this.flags = flags;
  }

  @Override
  public void accept(Progress progress) {
    if (points.size() == POINTS_KEPT) {
      List<Point> everyOther =
          IntStream.range(0, POINTS_KEPT / 2).mapToObj(i -> points.get(2 * i)).toList();
      points.clear();
      points.addAll(everyOther);
    }
    Point now =
        new Point(
            Figures.seconds(progress.elapsed()),
            progress.epochs(),
            progress.objective(),
            progress.gap().orElse(Double.NaN) / Math.abs(progress.objective()));
    points.add(now);
    String measure =
        Double.isFinite(now.relativeGap)
            ? "gap " + Figures.rounded(now.relativeGap, 2)
            : "objective " + Figures.rounded(now.objective, 6);
    double left = secondsLeft(now);
    bar.show(
        progress.solver() + "  epoch " + (long) now.epochs + "  " + measure,
        Double.isFinite(left) ? now.seconds / (now.seconds + left) : 0,
        left);
  }

  /** Supposes that the gap goes on falling at the geometric rate of the later half of the run. */
  private double secondsLeft(Point now) {
    Point earlier = points.get((points.size() - 1) / 2);
    double rate = Math.log(earlier.relativeGap / now.relativeGap) / (now.seconds - earlier.seconds);
    double left =
        rate > 0 ? Math.log(now.relativeGap / flags.tolerance) / rate : Double.POSITIVE_INFINITY;
    if (flags.maxSeconds != null) {
      left = Math.min(left, flags.maxSeconds - now.seconds);
    }
    if (flags.maxEpochs != null && now.epochs > 0) {
      left = Math.min(left, now.seconds * (flags.maxEpochs / now.epochs - 1));
    }
    return Math.max(left, 0);
  }

  Chart gapChart() {
    Chart chart = new Chart("Convergence", "seconds", "gap / objective").logY();
    double[] seconds = values(Point::seconds);
    if (points.stream().noneMatch(point -> point.relativeGap > 0)) {
      return chart;
    }
    chart.marked("proven gap", seconds, values(Point::relativeGap));
    return chart.dashed(
        "tolerance",
        new double[] {0, points.getLast().seconds},
        new double[] {flags.tolerance, flags.tolerance});
  }

  Chart objectiveChart() {
    return new Chart("Objective", "epochs", "objective")
        .marked("objective", values(Point::epochs), values(Point::objective));
  }

  private double[] values(ToDoubleFunction<Point> part) {
    return points.stream().mapToDouble(part).toArray();
  }
}
