package dev.sprox.linalg;

import dev.sprox.kernels.BlockKernels;
import dev.sprox.kernels.Doubles;
import dev.sprox.kernels.Matrix;
import dev.sprox.parallel.Workers;
import dev.sprox.parallel.Workspace;
import java.util.Arrays;

/** The products of a dense matrix's rows with each other: Z·Zᵀ, where Z = (X − centres)·scales. */
public final class RowGram {
  /** Columns in a panel. */
  private static final int WIDTH = 256;

  private RowGram() {}

  /** The lower triangle. */
  public static Symmetric of(
      Matrix matrix, Doubles centres, Doubles scales, Workers workers, Workspace memory) {
    BlockKernels kernels = BlockKernels.chosen(matrix.nonzeros());
    int stride = Symmetric.stride(WIDTH);
    Symmetric[] sums =
        new Symmetric[Math.clamp(matrix.columns() / matrix.rows() / 4, 1, workers.parts(matrix))];
    Arrays.setAll(sums, _ -> Symmetric.zero(matrix.rows(), memory));
    workers.runOn(
        sums.length,
        part -> {
          Doubles panel = Symmetric.tiledRows(matrix.rows(), stride, memory);
          for (long first = (long) part * WIDTH;
              first < matrix.columns();
              first += (long) sums.length * WIDTH) {
            int length = (int) Math.min(WIDTH, matrix.columns() - first);
            if (length < WIDTH) {
              panel.clear(0, panel.length());
            }
            for (int row = 0; row < matrix.rows(); row++) {
              long entry = matrix.start(row);
              long at = (long) row * stride - first;
              for (long j = first; j < first + length; j++) {
                panel.set(at + j, (matrix.value(entry + j) - centres.get(j)) * scales.get(j));
              }
            }
            sums[part].addProducts(
                panel,
                stride,
                matrix.rows(),
                BlockKernels.aligned(length),
                kernels,
                workers::checkpoint);
          }
        });
    for (int part = 1; part < sums.length; part++) {
      kernels.axpy(1, sums[part].values(), 0, sums[0].values(), 0, (int) sums[0].values().length());
    }
    return sums[0];
  }
}
