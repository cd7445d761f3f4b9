package dev.sprox.bench.kernels;

import dev.sprox.bench.Compiled;
import dev.sprox.kernels.arithmetic.Kernel;
import dev.sprox.kernels.arithmetic.Trial;
import dev.sprox.kernels.arithmetic.Twins;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.infra.BenchmarkParams;

/** Each twin of every kernel, in nanoseconds an element of a row, on input that stays in cache. */
@OperationsPerInvocation(Trial.ELEMENTS)
public class KernelBenchmark extends KernelState {
  @Param public Kernel kernel;

  private final Trial trial = new Trial(1);
  private Twins twins;

  @Setup
  public void chooseTwin(BenchmarkParams params) {
    chooseBackend();
    twins = backend.equals("vector") ? Twins.vector() : Twins.SCALAR;
    Compiled.await(params, this::run);
  }

  /** A prox step would shrink its input to subnormal numbers, so its time includes a fresh copy. */
  @Benchmark
  public double run() {
    if (kernel == Kernel.PROX || kernel == Kernel.SAGA_STEP) {
      trial.reset();
    }
    return trial.run(kernel, twins);
  }
}
