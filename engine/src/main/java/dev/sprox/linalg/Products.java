package dev.sprox.linalg;

import dev.sprox.kernels.arithmetic.DenseKernels;
import dev.sprox.kernels.layout.Copies;
import dev.sprox.kernels.layout.Matrix;
import dev.sprox.kernels.layout.MatrixKernels;
import dev.sprox.kernels.layout.PartialSum;
import dev.sprox.kernels.layout.RowTile;
import dev.sprox.kernels.memory.Doubles;
import dev.sprox.kernels.memory.Ints;
import dev.sprox.parallel.SharedSum;
import dev.sprox.parallel.Workers;
import dev.sprox.parallel.Workspace;
import org.jspecify.annotations.Nullable;

/** X·w and Xᵀ·u on all workers, with {@code outputs} vectors side by side. */
public final class Products {
  /** Adds a range of rows' terms to one worker's part of a sum over columns. */
  public interface Scatter {
    void add(int from, int to, PartialSum sum);
  }

  /** What one entry adds to its column's sum. */
  public interface Term {
    double of(int column, double value);
  }

  /** The workers' copies of a sum together have one element for this many entries of the matrix. */
  private static final int ENTRIES_PER_COPY = 8;

  private final Matrix matrix;
  private final int outputs;
  private final Workers workers;
  private final int parts;

  private final Workspace workspace;

  /** On the heap: a copy of weights or of a sum that is off it, where several outputs need one. */
  private @Nullable Doubles near;

  private @Nullable Matrix transpose;
  private @Nullable SharedSum shared;

  public Products(Matrix matrix, int outputs, Workers workers, Workspace workspace) {
    this.matrix = matrix;
    this.outputs = outputs;
    this.workers = workers;
    this.workspace = workspace;
    // Dense rows have no tail, so each worker needs some rows to repay its copy of the sum.
    this.parts =
        Math.min(
            workers.parts(matrix), matrix.dense() ? 2 + matrix.rows() / 16 : Integer.MAX_VALUE);
  }

  /** margins = X·weights + intercepts. */
  public void margins(Doubles weights, double[] intercepts, Doubles margins) {
    Doubles gathered = gathered(weights);
    copy(weights, gathered);
    workers.forRows(
        matrix,
        (_, from, to) -> MatrixKernels.margins(matrix, gathered, intercepts, margins, from, to));
  }

  /** The array that sparse rows should read or write in place of this one. */
  private Doubles gathered(Doubles vector) {
    if (outputs == 1 || matrix.dense() || vector.array() != null) {
      return vector;
    }
    near = near != null ? near : workspace.gatheredDoubles((long) matrix.columns() * outputs);
    return near.array() != null ? near : vector;
  }

  private void copy(Doubles source, Doubles target) {
    if (!source.equals(target)) {
      workers.forRange(
          matrix.columns() * outputs, (_, from, to) -> target.copyFrom(source, from, to));
    }
  }

  /** The same for one output, without the memory that gradients need. */
  public static void margins(
      Matrix matrix, Doubles weights, double intercept, Doubles margins, Workers workers) {
    double[] intercepts = {intercept};
    workers.forRows(
        matrix,
        (_, from, to) -> MatrixKernels.margins(matrix, weights, intercepts, margins, from, to));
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
    return (from, to, sum) -> MatrixKernels.gradient(matrix, false, outputs, slopes, sum, from, to);
  }

  /** total[j] = Σ rowFactors[i]·x_ij². */
  public void squares(Doubles rowFactors, Doubles total) {
    scatter(
        total,
        (from, to, sum) ->
            MatrixKernels.gradient(matrix, true, outputs, rowFactors, sum, from, to));
  }

  /** Each column's entries. An arranged matrix knows them, and any other costs a pass. */
  public Ints counts(Workspace memory) {
    Ints known = matrix.counts();
    if (known != null) {
      return known;
    }
    Ints counts = memory.gatheredInts(matrix.columns());
    if (matrix.dense()) {
      workers.forEach(matrix.columns(), j -> counts.set(j, matrix.rows()));
    } else {
      workers.forRows(matrix, 1, (_, from, to) -> Copies.countColumns(matrix, counts, from, to));
    }
    return counts;
  }

  /** Each output's sum over the rows: the gradient in the intercepts. */
  public double[] totals(Doubles slopes) {
    return workers.sums(
        matrix.rows(),
        outputs,
        (from, to, sums) -> {
          if (outputs == 1) {
            sums[0] += DenseKernels.sum(slopes, from, to);
            return;
          }
          for (long i = from; i < to; i++) {
            for (int k = 0; k < outputs; k++) {
              sums[k] += slopes.get(i * outputs + k);
            }
          }
        });
  }

  /** total[j] = Σ rowFactors[i] · term(j, x_ij) over the entries. For one output only. */
  public void scatter(Doubles total, Doubles rowFactors, Term term) {
    scatter(
        total,
        (from, to, sum) -> {
          for (RowTile tile = RowTile.pass(matrix, from, to); tile.next(); ) {
            for (int slot = 0; slot < tile.size(); slot++) {
              double factor = rowFactors.get(tile.rows[slot]);
              for (int k = tile.starts[slot]; factor != 0 && k < tile.starts[slot + 1]; k++) {
                sum.add(tile.columns[k], factor * term.of(tile.columns[k], tile.values[k]));
              }
            }
          }
        });
  }

  /** total = the sum of what {@code terms} adds over all rows. */
  public void scatter(Doubles total, Scatter terms) {
    workers.forRange(matrix.columns() * outputs, (_, from, to) -> total.clear(from, to));
    accumulate(total, terms);
  }

  private void accumulate(Doubles result, Scatter terms) {
    if (parts > 1) {
      shared =
          shared != null
              ? shared
              : new SharedSum(
                  headColumns(), 0, matrix.columns(), outputs, parts, workers, workspace);
      accumulateShared(shared, result, terms);
      return;
    }
    Doubles total = gathered(result);
    copy(result, total);
    PartialSum sum = new PartialSum(total, matrix.columns(), outputs, 0);
    workers.forRows(matrix, 1, (_, from, to) -> terms.add(from, to, sum));
    copy(total, result);
  }

  private int headColumns() {
    long affordable = matrix.nonzeros() / ENTRIES_PER_COPY / parts / outputs;
    return matrix.dense() ? matrix.columns() : (int) Math.min(matrix.columns(), affordable);
  }

  private void accumulateShared(SharedSum sum, Doubles total, Scatter terms) {
    int rounds = SharedSum.rounds(matrix, outputs, parts);
    int length = sum.headColumns() * outputs;
    workers.countPass(matrix);
    workers.runOn(
        parts,
        part -> {
          PartialSum own = sum.part(part);
          own.head().clear(0, length);
          for (int round = 0; round < rounds; round++) {
            workers.checkpoint();
            own.clearTail();
            terms.add(
                Workers.share(matrix, part * rounds + round, parts * rounds),
                Workers.share(matrix, part * rounds + round + 1, parts * rounds),
                own);
            if (sum.hasTail()) {
              workers.barrier(part, parts);
              sum.deliver(part, 1, total);
              workers.barrier(part, parts);
            }
          }
          workers.barrier(part, parts);
          DenseKernels.combine(
              1,
              total,
              1,
              sum.gather(part, length),
              total,
              Workers.share(length, part, parts),
              Workers.share(length, part + 1, parts));
        });
  }
}
