package dev.sprox.solver.constrained;

import dev.sprox.constraint.Cholesky;
import dev.sprox.constraint.Vectors;
import dev.sprox.kernels.Csr;
import dev.sprox.kernels.DenseKernels;
import dev.sprox.kernels.Doubles;
import dev.sprox.kernels.Kernels;
import dev.sprox.kernels.Longs;
import dev.sprox.kernels.Matrix;
import dev.sprox.linalg.Products;
import dev.sprox.objective.Objective;
import dev.sprox.parallel.Workers;
import dev.sprox.parallel.Workspace;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;

/**
 * Xᵀ·diag(curvatures)·X over some columns. With an intercept the columns are centred, which is the
 * same as keeping the intercept at its best. A narrow matrix is multiplied out once its products
 * have cost as much as that would.
 */
final class SubproblemHessian {
  final Matrix matrix;
  final Doubles curvatures;
  final double[] means;
  final double totalCurvature;
  private final Workers workers;
  private final Products products;
  private final DenseKernels dense = Kernels.chosen().dense();
  private final Doubles ofColumns;
  private final Doubles ofRows;
  private final double[] metric;
  private final Effort effort;
  private double[][] gram = {};
  private long productsUntilGram = Long.MAX_VALUE;

  SubproblemHessian(
      Objective objective,
      int[] columns,
      Doubles curvatures,
      Workers workers,
      Workspace workspace,
      Effort effort) {
    this.matrix = select(objective.matrix(), columns, workers, workspace);
    this.curvatures = curvatures;
    this.workers = workers;
    this.effort = effort;
    this.products = new Products(matrix, 1, workers, workspace);
    this.ofColumns = workspace.doubles(columns.length);
    this.ofRows = workspace.doubles(matrix.rows());
    this.totalCurvature = workers.sum(matrix.rows(), (_, f, t) -> dense.sum(curvatures, f, t));
    this.means = new double[columns.length];
    if (objective.intercept() && totalCurvature > 0) {
      Vectors.add(1 / totalCurvature, transposeTimes(curvatures), means);
    }
    products.squares(curvatures, ofColumns);
    this.metric = spreads(ofColumns.toArray());
    effort.entries(2 * matrix.nonzeros());
    if ((long) columns.length * columns.length <= Math.min(2 * matrix.nonzeros() + 4096, 1 << 22)) {
      productsUntilGram = matrix.nonzeros() / Math.max(1, matrix.rows()) / 8;
    }
  }

  private static Matrix select(Matrix all, int[] columns, Workers workers, Workspace workspace) {
    if (columns.length == all.columns()) {
      return all;
    }
    int[] places = new int[all.columns()];
    for (int place = 0; place < columns.length; place++) {
      places[columns[place]] = place + 1;
    }
    Longs starts = workspace.longs(all.rows() + 1L);
    workers.forRows(
        all,
        (_, from, to) -> {
          for (int row = from; row < to; row++) {
            int count = 0;
            for (long k = all.start(row), end = all.start(row + 1); k < end; k++) {
              count += Math.min(1, places[all.column(k)]);
            }
            starts.set(row + 1L, count);
          }
        });
    for (long row = 0; row < all.rows(); row++) {
      starts.set(row + 1, starts.get(row + 1) + starts.get(row));
    }
    Csr part =
        all.alike(all.rows(), columns.length, starts, starts.get(all.rows()), workspace::bytes);
    workers.forRows(
        all,
        (_, from, to) -> {
          // Writing every entry, and moving on only past the kept ones, avoids a branch.
          long stop = starts.get(to);
          for (long k = all.start(from), next = starts.get(from); next < stop; k++) {
            int place = places[all.column(k)];
            part.fill(next, place - 1, all, k);
            next += Math.min(1, place);
          }
        });
    return part;
  }

  /** The centred diagonal. An empty or constant column takes the least that any other has. */
  private double[] spreads(double[] squares) {
    double[] spreads = new double[squares.length];
    for (int j = 0; j < spreads.length; j++) {
      double spread = squares[j] - totalCurvature * means[j] * means[j];
      spreads[j] = spread > 1e-13 * squares[j] ? spread : 0;
    }
    double least = Arrays.stream(spreads).filter(spread -> spread > 0).min().orElse(1);
    Arrays.setAll(spreads, j -> spreads[j] > 0 ? spreads[j] : Math.max(least, 1e-6 * squares[j]));
    return spreads;
  }

  double[] metric() {
    return metric;
  }

  /** Whether products will soon cost no pass over the rows. */
  boolean narrow() {
    return productsUntilGram < Integer.MAX_VALUE;
  }

  /** Xᵀ·values, not centred. */
  double[] transposeTimes(Doubles values) {
    products.gradient(values, ofColumns);
    return ofColumns.toArray();
  }

  /** The change in the margins, for a move of the weights and the intercept. */
  void margins(double[] direction, double interceptMove, Doubles out) {
    ofColumns.copyFrom(direction);
    products.margins(ofColumns, new double[] {interceptMove}, out);
  }

  /** out = curvatures × the centred change in the margins. */
  void slopeChanges(double[] direction, Doubles out) {
    margins(direction, -Vectors.dot(means, direction), out);
    workers.forRange(matrix.rows(), (_, f, t) -> dense.multiply(curvatures, out, out, f, t));
  }

  void multiply(double[] direction, double[] out) {
    if (productsUntilGram-- == 0) {
      gram = multiplyOut();
    }
    if (gram.length == 0) {
      slopeChanges(direction, ofRows);
      products.gradient(ofRows, ofColumns);
      MemorySegment.ofArray(out).copyFrom(ofColumns.segment());
      effort.entries(matrix.nonzeros() + matrix.rows() + out.length);
      return;
    }
    workers.checkpoint();
    Arrays.fill(out, 0);
    for (int j = 0; j < out.length; j++) {
      if (direction[j] != 0) {
        Vectors.add(direction[j], gram[j], out);
      }
    }
    effort.entries((long) out.length * out.length / 8 + out.length);
  }

  private double[][] multiplyOut() {
    int size = matrix.columns();
    double[][][] parts = new double[workers.parts(matrix)][][];
    Arrays.setAll(parts, _ -> Cholesky.triangle(size));
    workers.forRows(matrix, parts.length, (worker, from, to) -> addRows(from, to, parts[worker]));
    double[][] full = new double[size][size];
    for (int i = 0; i < size; i++) {
      for (int j = 0; j <= i; j++) {
        double sum = -totalCurvature * means[i] * means[j];
        for (double[][] part : parts) {
          sum += part[i][j];
        }
        full[i][j] = sum;
        full[j][i] = sum;
      }
    }
    effort.entries(matrix.nonzeros() * (1 + matrix.nonzeros() / Math.max(1, matrix.rows()) / 8));
    return full;
  }

  private void addRows(int from, int to, double[][] triangle) {
    int[] indices = new int[triangle.length];
    double[] values = new double[triangle.length];
    for (int row = from; row < to; row++) {
      long start = matrix.start(row);
      int length = (int) (matrix.start(row + 1) - start);
      double curvature = curvatures.get(row);
      for (int k = 0; k < length; k++) {
        indices[k] = matrix.column(start + k);
        values[k] = matrix.value(start + k);
        double[] sums = triangle[indices[k]];
        double factor = curvature * values[k];
        for (int earlier = 0; earlier <= k; earlier++) {
          sums[indices[earlier]] += factor * values[earlier];
        }
      }
    }
  }
}
