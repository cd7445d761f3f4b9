package dev.sprox.bench.speed;

import dev.sprox.Dataset;
import dev.sprox.Fit;
import dev.sprox.Options;
import dev.sprox.Problem;
import dev.sprox.Sprox;
import dev.sprox.bench.Workload;
import dev.sprox.tools.timing.PeakMemory;
import java.io.IOException;

/**
 * Time and memory at some number of rows and at ten times as many: {@code speed.MoreRows SHAPE
 * ROWS}. The problem is logistic with l2 = 1/rows and no intercept, to a gap of 1e-6.
 */
public final class MoreRows {
  private MoreRows() {}

  public static void main(String[] arguments) throws IOException {
    long atStart = PeakMemory.bytes().orElseThrow();
    long fewer = Long.parseLong(arguments[1]);
    for (long rows : new long[] {fewer, 10 * fewer}) {
      try (Dataset data = Workload.named(arguments[0]).dataset(rows)) {
        Problem problem = Problem.logistic(data).l2(1.0 / data.rows()).intercept(false);
        Options options = Options.defaults().tolerance(1e-6);
        Fit best = Sprox.solve(problem, options);
        for (int left = rows == fewer ? 5 : 2; left > 0; left--) { // The first ones warm the JVM.
          Fit fit = Sprox.solve(problem, options);
          best = fit.elapsed().compareTo(best.elapsed()) < 0 ? fit : best;
        }
        double nanos = (double) best.elapsed().toNanos();
        System.out.printf(
            "%,d rows: %s in %.3f s and %.1f epochs, %.1f ns a nonzero; peak memory rose by %d MB%n",
            rows,
            best.status(),
            nanos / 1e9,
            best.epochs(),
            nanos / (double) data.nonzeros(),
            (PeakMemory.bytes().orElseThrow() - atStart) / 1_000_000);
      }
    }
  }
}
