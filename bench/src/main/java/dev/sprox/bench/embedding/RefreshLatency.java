package dev.sprox.bench.embedding;

import dev.sprox.Dataset;
import dev.sprox.Model;
import dev.sprox.Options;
import dev.sprox.Problem;
import dev.sprox.Sprox;
import dev.sprox.bench.Compiled;
import dev.sprox.bench.Workload;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.infra.BenchmarkParams;

/**
 * Percentiles of the time to score one row, idle and while another thread refreshes the very model
 * in use. Each sample includes a reading of the clock.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.SampleTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(1)
@SuppressWarnings("NullAway.Init") // JMH runs the set-up first.
public class RefreshLatency {
  private static final int REQUESTS = 1024;

  @Param({"false", "true"})
  public boolean refreshing;

  @Param("100000")
  public int period;

  private final int[][] columns = new int[REQUESTS][];
  private final double[][] values = new double[REQUESTS][];
  private final AtomicBoolean done = new AtomicBoolean();
  private Dataset data;
  private CompletableFuture<Void> refresher;
  private volatile Model model;
  private int request;

  @Setup
  public void setUp(BenchmarkParams params) {
    data = Workload.CLICKS.dataset(period);
    for (int row = 0; row < REQUESTS; row++) {
      columns[row] = new int[data.rowLength(row % period)];
      values[row] = new double[columns[row].length];
      data.copyRow(row % period, columns[row], values[row]);
    }
    model = Sprox.solve(problem()).model();
    Compiled.await(
        params,
        () -> {
          refresh();
          score();
        });
    refresher =
        CompletableFuture.runAsync(
            () -> {
              while (refreshing && !done.get()) {
                refresh();
              }
            });
  }

  private Problem problem() {
    return Problem.logistic(data).l2(20.0 / period).precisions(true);
  }

  private void refresh() {
    model =
        Sprox.solve(problem().prior(model), Options.defaults().threads(1).cancelWhen(done::get))
            .model();
  }

  @Benchmark
  public double score() {
    int row = request++ & (REQUESTS - 1);
    return model.probability(columns[row], values[row], columns[row].length);
  }

  @TearDown
  public void close() {
    done.set(true);
    refresher.join();
    data.close();
  }
}
