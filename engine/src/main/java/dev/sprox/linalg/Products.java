package dev.sprox.linalg;

import dev.sprox.kernels.ClassKernels;
import dev.sprox.kernels.DenseKernels;
import dev.sprox.kernels.Doubles;
import dev.sprox.kernels.Kernels;
import dev.sprox.kernels.Matrix;
import dev.sprox.kernels.SparseKernels;
import dev.sprox.parallel.Workers;
import dev.sprox.parallel.Workspace;
import org.jspecify.annotations.Nullable;

/** X·w and Xᵀ·u on all workers, with {@code outputs} vectors side by side. */
public final class Products {
  /** Adds a range of rows' terms to one worker's own copy of a sum over columns. */
  public interface Scatter {
    void add(int from, int to, Doubles sum);
  }

  /** What one entry adds to its column's sum. */
  public interface Term {
    double of(int column, double value);
  }

  private final Matrix matrix;
  private final int outputs;
  private final Workers workers;
  private final Doubles[] partials;
  private final ClassKernels classes;
  private final SparseKernels sparse = Kernels.chosen().sparse();
  private final DenseKernels dense = Kernels.chosen().dense();

  private @Nullable Matrix transpose;

  public Products(Matrix matrix, int outputs, Workers workers, Workspace workspace) {
    this.matrix = matrix;
    this.outputs = outputs;
    this.workers = workers;
    this.classes = ClassKernels.chosen(outputs > 1 ? matrix.nonzeros() : 0);
    // Each further copy of the sum costs a pass over the columns, so wide data gets few.
    long affordable = 2 + matrix.nonzeros() / Math.max(1, matrix.columns());
    this.partials = new Doubles[(int) Math.min(workers.parts(matrix), affordable)];
    for (int part = 1; part < partials.length; part++) {
      partials[part] = workspace.doubles((long) matrix.columns() * outputs);
    }
  }

  /** margins = X·weights + intercepts. */
  public void margins(Doubles weights, double[] intercepts, Doubles margins) {
    workers.forRows(
        matrix,
        (_, from, to) -> {
          if (outputs == 1) {
            sparse.margins(matrix, weights, intercepts[0], margins, from, to);
          } else {
            classes.margins(matrix, weights, intercepts, margins, from, to);
          }
        });
  }

  /** The same for one output, without the memory that gradients need. */
  public static void margins(
      Matrix matrix, Doubles weights, double intercept, Doubles margins, Workers workers) {
    SparseKernels kernels = Kernels.chosen().sparse();
    workers.forRows(
        matrix, (_, from, to) -> kernels.margins(matrix, weights, intercept, margins, from, to));
  }

  /** Offers Xᵀ, which must outlive these products. Its sums are quicker than scattered ones. */
  public void useTranspose(Matrix lines) {
    transpose = outputs == 1 && !matrix.dense() ? lines : null;
  }

  /** gradient = Xᵀ·slopes. */
  public void gradient(Doubles slopes, Doubles gradient) {
    if (transpose != null) {
      margins(transpose, slopes, 0, gradient, workers);
    } else {
      scatter(gradient, gradientTerms(slopes));
    }
  }

  /** total += Xᵀ·slopes. */
  public void addGradient(Doubles slopes, Doubles total) {
    accumulate(total, gradientTerms(slopes));
  }

  private Scatter gradientTerms(Doubles slopes) {
    return outputs == 1
        ? (from, to, sum) -> sparse.gradient(matrix, slopes, sum, from, to)
        : (from, to, sum) -> classes.gradient(matrix, false, outputs, slopes, sum, from, to);
  }

  /** total[j] = Σ rowFactors[i]·x_ij². */
  public void squares(Doubles rowFactors, Doubles total) {
    scatter(
        total,
        (from, to, sum) -> {
          if (outputs > 1) {
            classes.gradient(matrix, true, outputs, rowFactors, sum, from, to);
            return;
          }
          for (int row = from; row < to; row++) {
            if (rowFactors.get(row) != 0) {
              matrix.addSquares(row, rowFactors.get(row), sum);
            }
          }
        });
  }

  /** Each output's sum over the rows: the gradient in the intercepts. */
  public double[] totals(Doubles slopes) {
    return workers.sums(
        matrix.rows(),
        outputs,
        (from, to, sums) -> {
          if (outputs == 1) {
            sums[0] += dense.sum(slopes, from, to);
            return;
          }
          for (int k = 0; k < outputs; k++) {
            double sum = 0;
            for (long i = from; i < to; i++) {
              sum += slopes.get(i * outputs + k);
            }
            sums[k] += sum;
          }
        });
  }

  /** total[j] = Σ rowFactors[i] · term(j, x_ij) over the entries. For one output only. */
  public void scatter(Doubles total, Doubles rowFactors, Term term) {
    scatter(
        total,
        (from, to, sum) -> {
          for (int i = from; i < to; i++) {
            double factor = rowFactors.get(i);
            for (long k = matrix.start(i), end = matrix.start(i + 1); factor != 0 && k < end; k++) {
              int column = matrix.column(k);
              sum.add(column, factor * term.of(column, matrix.value(k)));
            }
          }
        });
  }

  /** total = the sum of what {@code terms} adds over all rows. */
  public void scatter(Doubles total, Scatter terms) {
    workers.forRange(matrix.columns() * outputs, (_, from, to) -> total.clear(from, to));
    accumulate(total, terms);
  }

  private void accumulate(Doubles total, Scatter terms) {
    int length = matrix.columns() * outputs;
    partials[0] = total;
    workers.forRows(
        matrix, partials.length, (worker, from, to) -> terms.add(from, to, partials[worker]));
    if (partials.length > 1) {
      workers.forRange(
          length,
          (_, from, to) -> {
            for (int part = 1; part < partials.length; part++) {
              dense.combine(1, total, 1, partials[part], total, from, to);
              partials[part].clear(from, to);
            }
          });
    }
  }
}
