package dev.sprox.bench.papers;

import dev.sprox.Options;
import dev.sprox.Problem;
import dev.sprox.Progress;
import dev.sprox.Sprox;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.ToDoubleFunction;

/** How one solve's error fell, from certificate to certificate. */
record Trace(String name, List<Progress> points, ToDoubleFunction<Progress> error) {
  static final ToDoubleFunction<Progress> EPOCHS = Progress::epochs;
  static final ToDoubleFunction<Progress> SECONDS = point -> point.elapsed().toNanos() / 1e9;

  private static final int MOST_PLOTTED = 40;

  /** Solves until the error meets the goal, or a limit in the options comes. */
  static Trace of(
      String name,
      Problem problem,
      Options options,
      ToDoubleFunction<Progress> error,
      double goal) {
    List<Progress> points = new ArrayList<>();
    AtomicBoolean reached = new AtomicBoolean();
    Sprox.solve(
        problem,
        options
            .tolerance(0)
            .cancelWhen(reached::get)
            .listener(
                point -> {
                  points.add(point);
                  reached.set(error.applyAsDouble(point) <= goal);
                }));
    return new Trace(name, points, error);
  }

  /** The cost of reaching an error, interpolated in its logarithm; NaN if it was not reached. */
  double cost(ToDoubleFunction<Progress> axis, double level) {
    for (int k = 0; k < points.size(); k++) {
      if (errorAt(k) <= level) {
        double after = axis.applyAsDouble(points.get(k));
        if (k == 0) {
          return after;
        }
        double share = Math.log(errorAt(k - 1) / level) / Math.log(errorAt(k - 1) / errorAt(k));
        return share * after + (1 - share) * axis.applyAsDouble(points.get(k - 1));
      }
    }
    return Double.NaN;
  }

  /** That cost in the given unit, or "over" the whole run's cost. */
  String describe(ToDoubleFunction<Progress> axis, double level, double unit) {
    double cost = cost(axis, level);
    return Double.isNaN(cost)
        ? "over " + number(points.isEmpty() ? 0 : axis.applyAsDouble(points.getLast()) / unit)
        : number(cost / unit);
  }

  double lastError() {
    return points.isEmpty() ? Double.NaN : errorAt(points.size() - 1);
  }

  private double errorAt(int index) {
    return Math.max(1e-16, error.applyAsDouble(points.get(index)));
  }

  Experiment.Curve curve(ToDoubleFunction<Progress> axis) {
    int count = Math.min(MOST_PLOTTED, points.size());
    double[] x = new double[count];
    double[] y = new double[count];
    for (int k = 0; k < count; k++) {
      double share = k / Math.max(1.0, count - 1);
      int index = Math.max(k, (int) Math.round(share * share * (points.size() - 1)));
      x[k] = axis.applyAsDouble(points.get(index));
      y[k] = errorAt(index);
    }
    return new Experiment.Curve(name, x, y);
  }

  /** Two or three significant digits. */
  static String number(double value) {
    return String.format(Locale.ROOT, value >= 30 ? "%.0f" : value >= 3 ? "%.1f" : "%.2f", value);
  }

  static String small(double value) {
    return String.format(Locale.ROOT, "%.1e", value);
  }
}
