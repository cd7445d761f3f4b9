package dev.sprox.bench.file;

import dev.sprox.bench.Compiled;
import dev.sprox.kernels.arithmetic.Changeover;
import dev.sprox.kernels.arithmetic.KernelFamily;
import dev.sprox.tools.command.ParsedJob;
import java.io.IOException;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.infra.BenchmarkParams;

/** What the benchmarks on a user's file share. Each parameter may list values, as JMH allows. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(value = 1, jvmArgsAppend = "-XX:+UseSerialGC")
@Warmup(iterations = 1, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 5, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@SuppressWarnings("NullAway.Init") // JMH runs the set-up first.
public abstract class FileState {
  /** Any file that the command line reads. */
  @Param("example")
  public String data;

  /** The flags of {@code sprox train}. */
  @Param("--l2 1e-5")
  public String problem;

  /** 0 leaves it to those flags. */
  @Param("0")
  public int threads;

  ParsedJob job;

  final void load(String moreFlags) throws IOException {
    job =
        new ParsedJob(
            data, problem + " " + moreFlags + (threads > 0 ? " --threads " + threads : ""));
  }

  /** Runs the work until it is compiled, and says which kernels it then uses. */
  final void warmUp(BenchmarkParams params, Runnable work) {
    if (Compiled.wanted(params)) {
      work.run();
      Changeover.completeUsed();
    }
    Compiled.await(params, work);
    int mark = KernelFamily.mark();
    work.run();
    System.out.println("kernels: " + KernelFamily.ranSince(mark));
  }

  /** The name of the method that JMH is about to time. */
  static String method(BenchmarkParams params) {
    return params.getBenchmark().substring(params.getBenchmark().lastIndexOf('.') + 1);
  }
}
