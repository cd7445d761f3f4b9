package dev.sprox.bench.embedding;

import dev.sprox.bench.Compiled;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.infra.BenchmarkParams;

/**
 * The time to predict a row of 40 nonzeros, alone or in a batch of 64, beside liblinear-java. Add
 * {@code -prof gc} for allocation.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 2, time = 300, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 5, time = 200, timeUnit = TimeUnit.MILLISECONDS)
@Fork(1)
@SuppressWarnings("NullAway.Init") // JMH runs the set-up first.
public class ScoringBenchmark {
  @Param({"dense", "compact", "10-classes"})
  public String model;

  @Param({"false"})
  public boolean floats;

  /**
   * How many rows take turns: a power of two, from 64. So few stay in the cache with their weights.
   * With 1,024 the weights miss the core's own cache, and with 65,536 the rows do too.
   */
  @Param({"64", "1024", "65536"})
  public int rows;

  private Requests requests;
  private int row;

  @Setup
  public void setUp(BenchmarkParams params) {
    requests = new Requests(model, floats, rows);
    Compiled.await(
        params,
        () -> {
          sprox();
          sproxBatch();
          liblinear();
        });
  }

  @Benchmark
  public double sprox() {
    return requests.sprox(row++ & (rows - 1));
  }

  @Benchmark
  @OperationsPerInvocation(Requests.BATCH)
  public double[] sproxBatch() {
    return requests.sproxBatch(row++ & (rows / Requests.BATCH - 1));
  }

  @Benchmark
  public double liblinear() {
    return requests.liblinear(row++ & (rows - 1));
  }
}
