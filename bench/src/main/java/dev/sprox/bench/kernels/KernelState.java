package dev.sprox.bench.kernels;

import dev.sprox.kernels.arithmetic.Kernel;
import dev.sprox.kernels.arithmetic.Kernels;
import dev.sprox.kernels.memory.Doubles;
import java.lang.foreign.Arena;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** What the kernel benchmarks share: the backend under test, and arrays of random numbers. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
// Vector code is so slow before C2 that it would take seconds to reach the usual thresholds.
@Fork(value = 1, jvmArgsAppend = "-XX:CompileThresholdScaling=0.05")
@Warmup(iterations = 1, time = 150, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 3, time = 70, timeUnit = TimeUnit.MILLISECONDS)
public abstract class KernelState {

  @Param({"scalar", "vector"})
  public String backend = "scalar";

  final SplittableRandom random = new SplittableRandom(1);
  final Arena arena = Arena.ofAuto();

  /** Before any kernel is loaded: each run has a JVM of its own. */
  @Setup
  public void chooseBackend() {
    System.setProperty("sprox.backend", backend);
    if (Kernel.DOT.onVectors() != backend.equals("vector")) {
      throw new IllegalStateException(
          "this JVM can't run " + backend + " kernels now: " + Kernels.chosen().reason());
    }
  }

  final Doubles uniform(int length, double low, double high) {
    Doubles array = Doubles.of(arena.allocate(8L * length, 64));
    array.copyFrom(random.doubles(length, low, high).toArray());
    return array;
  }
}
