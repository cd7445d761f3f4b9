package dev.sprox.bench.stress;

import dev.sprox.kernels.memory.Doubles;
import java.lang.foreign.Arena;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Threads;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.infra.ThreadParams;

/** The CAS updates of shared weights: alone, on one cell, on one cache line, and far apart. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 3, time = 300, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 5, time = 200, timeUnit = TimeUnit.MILLISECONDS)
@Fork(1)
public class AtomicBenchmark {
  private static final int LINE = 8;
  private static final int MOST_THREADS = 4096;

  private final Doubles weights =
      Doubles.of(Arena.ofAuto().allocate(16L * LINE * MOST_THREADS, 128));

  /** What an update costs with no CAS. */
  @Benchmark
  public double plainAdd() {
    double before = weights.get(0);
    weights.set(0, before + 1);
    return before;
  }

  @Benchmark
  public double addAlone() {
    return weights.getAndAddAtomic(0, 1);
  }

  @Benchmark
  public double exchangeAlone() {
    return weights.getAndSetAtomic(0, 1);
  }

  @Benchmark
  @Threads(Threads.MAX)
  public double addToOneCell() {
    return weights.getAndAddAtomic(0, 1);
  }

  @Benchmark
  @Threads(Threads.MAX)
  public double addToOneLine(ThreadParams thread) {
    return weights.getAndAddAtomic(thread.getThreadIndex() % LINE, 1);
  }

  @Benchmark
  @Threads(Threads.MAX)
  public double addApart(ThreadParams thread) {
    return weights.getAndAddAtomic(2L * LINE * thread.getThreadIndex(), 1);
  }
}
