package dev.sprox.bench.kernels;

import dev.sprox.bench.Compiled;
import dev.sprox.kernels.layout.Csr;
import dev.sprox.kernels.layout.DenseMatrix;
import dev.sprox.kernels.layout.MatrixKernels;
import dev.sprox.kernels.layout.OutputAscent;
import dev.sprox.kernels.memory.Doubles;
import dev.sprox.kernels.memory.Floats;
import dev.sprox.parallel.Workspace;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.infra.BenchmarkParams;

/** Dense products and steps for several outputs, in nanoseconds an entry. */
@OperationsPerInvocation(OutputsBenchmark.ROWS * OutputsBenchmark.COLUMNS)
public class OutputsBenchmark extends KernelState {
  static final int ROWS = 512;
  static final int COLUMNS = 128;
  private static final int CLASSES = 10;
  private static final int LABELS = 32;

  private final double[] intercepts = new double[CLASSES];
  private final Doubles byColumn = uniform(COLUMNS * CLASSES, -1, 1);
  private final Doubles byRow = uniform(ROWS * CLASSES, -1, 1);
  private DenseMatrix matrix;

  private OutputAscent lanes;

  @Setup
  public void fill(BenchmarkParams params) {
    chooseBackend();
    matrix = DenseMatrix.ofDoubles(ROWS, COLUMNS, uniform(ROWS * COLUMNS, -1, 1));

    Csr rows = matrix.compressed(new Workspace(Long.MAX_VALUE));
    lanes = OutputAscent.of(rows, LABELS, zeros(COLUMNS * LABELS), zeros(ROWS * LABELS));
    Compiled.await(
        params,
        () -> {
          denseMargins();
          denseGradient();
          denseMarginsOf10Classes();
          denseGradientOf10Classes();
          logisticSweepOf32Labels();
        });
  }

  private Floats zeros(int length) {
    return Floats.of(arena.allocate(4L * length, 64));
  }

  @Benchmark
  public void denseMargins() {
    MatrixKernels.margins(matrix, byColumn, new double[] {0.5}, byRow, 0, ROWS);
  }

  @Benchmark
  public void denseGradient() {
    MatrixKernels.gradient(matrix, false, 1, byRow, byColumn, 0, ROWS);
  }

  @Benchmark
  public void denseMarginsOf10Classes() {
    MatrixKernels.margins(matrix, byColumn, intercepts, byRow, 0, ROWS);
  }

  @Benchmark
  public void denseGradientOf10Classes() {
    MatrixKernels.gradient(matrix, false, CLASSES, byRow, byColumn, 0, ROWS);
  }

  /** A fresh offset for each visit keeps the duals moving. */
  @Benchmark
  public void logisticSweepOf32Labels() {
    for (int row = 0; row < ROWS; row++) {
      lanes.dot(row, random.nextFloat());
      lanes.logisticStep(row, 1, 1);
      lanes.axpy(row, 1f / COLUMNS, 0);
    }
  }
}
