package dev.sprox.bench.file;

import dev.sprox.Fit;
import dev.sprox.Sprox;
import dev.sprox.Status;
import java.io.IOException;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.BenchmarkParams;

/** A whole solve from rows in memory, as {@code sprox bench} times it. */
public class FileSolve extends FileState {
  @Setup
  public void setUp(BenchmarkParams params) throws IOException {
    load("");
    warmUp(params, this::solve);
  }

  /** Fails if a limit comes first, as that time would flatter. */
  @Benchmark
  public Fit solve() {
    Fit fit = Sprox.solve(job.problem(), job.options());
    if (fit.status() != Status.CONVERGED) {
      throw new IllegalStateException("the solve did not converge: " + fit);
    }
    return fit;
  }

  @TearDown
  public void close() {
    job.close();
  }
}
