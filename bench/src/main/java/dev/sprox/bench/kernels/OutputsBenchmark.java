package dev.sprox.bench.kernels;

import dev.sprox.kernels.ClassKernels;
import dev.sprox.kernels.Csr;
import dev.sprox.kernels.DenseMatrix;
import dev.sprox.kernels.Doubles;
import dev.sprox.kernels.Floats;
import dev.sprox.kernels.OutputAscent;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Setup;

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
  private ClassKernels classes;
  private OutputAscent lanes;

  /** A matrix takes its kernels from the JVM's backend, so that is set before the first is made. */
  @Setup
  public void fill() {
    System.setProperty("sprox.backend", backend);
    matrix = DenseMatrix.ofDoubles(ROWS, COLUMNS, uniform(ROWS * COLUMNS, -1, 1));
    classes = ClassKernels.chosen(matrix.nonzeros());
    Csr rows = matrix.compressed(bytes -> arena.allocate(bytes, 64));
    lanes = OutputAscent.of(rows, LABELS, zeros(COLUMNS * LABELS), zeros(ROWS * LABELS));
  }

  private Floats zeros(int length) {
    return Floats.of(arena.allocate(4L * length, 64));
  }

  @Benchmark
  public void denseMargins() {
    kernels.sparse().margins(matrix, byColumn, 0.5, byRow, 0, ROWS);
  }

  @Benchmark
  public void denseGradient() {
    kernels.sparse().gradient(matrix, byRow, byColumn, 0, ROWS);
  }

  @Benchmark
  public void denseMarginsOf10Classes() {
    classes.margins(matrix, byColumn, intercepts, byRow, 0, ROWS);
  }

  @Benchmark
  public void denseGradientOf10Classes() {
    classes.gradient(matrix, false, CLASSES, byRow, byColumn, 0, ROWS);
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
