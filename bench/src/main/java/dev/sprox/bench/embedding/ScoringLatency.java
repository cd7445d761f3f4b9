package dev.sprox.bench.embedding;

import dev.sprox.Dataset;
import dev.sprox.Options;
import dev.sprox.Problem;
import dev.sprox.Sprox;
import dev.sprox.bench.Workload;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.IntToDoubleFunction;
import org.HdrHistogram.Histogram;

/**
 * Percentiles of the time to score one row, idle and while one other thread retrains. Each call is
 * timed alone, so each includes a reading of the clock, whose own percentiles come first.
 */
public final class ScoringLatency {
  private static final int ROWS = 1024;
  private static final long NANOS = 1_000_000_000;

  private ScoringLatency() {}

  public static void main(String[] arguments) {
    Requests requests = new Requests("dense", false, ROWS);
    try (Dataset data = Workload.CLICKS.dataset(200_000)) {
      Problem problem = Problem.logistic(data).l1(1e-6).l2(1e-6);
      Sprox.solve(problem, Options.defaults().threads(1).maxEpochs(10));
      measure(row -> row);
      measure(requests::sprox);
      measure(requests::liblinear);
      System.out.printf("%-24s %6s %6s %6s %10s  (ns)%n", "", "p50", "p99", "p99.9", "max");
      report("the clock alone", row -> row);
      report("sprox, idle", requests::sprox);
      report("liblinear, idle", requests::liblinear);
      AtomicBoolean done = new AtomicBoolean();
      CompletableFuture<Void> retraining =
          CompletableFuture.runAsync(
              () -> {
                while (!done.get()) {
                  Sprox.solve(problem, Options.defaults().threads(1).cancelWhen(done::get));
                }
              });
      report("sprox, retraining", requests::sprox);
      report("liblinear, retraining", requests::liblinear);
      done.set(true);
      retraining.join();
    }
  }

  private static void report(String name, IntToDoubleFunction scorer) {
    Histogram times = measure(scorer);
    System.out.printf(
        "%-24s %6d %6d %6d %10d%n",
        name,
        times.getValueAtPercentile(50),
        times.getValueAtPercentile(99),
        times.getValueAtPercentile(99.9),
        times.getMaxValue());
  }

  private static Histogram measure(IntToDoubleFunction scorer) {
    Histogram times = new Histogram(60 * NANOS, 3);
    double sum = 0;
    long end = System.nanoTime() + NANOS;
    for (int call = 0; ; call++) {
      long began = System.nanoTime();
      sum += scorer.applyAsDouble(call & (ROWS - 1));
      times.recordValue(System.nanoTime() - began);
      if (began > end
          && !Double.isNaN(sum)) { // Using the sum keeps the scoring from being dropped.
        return times;
      }
    }
  }
}
