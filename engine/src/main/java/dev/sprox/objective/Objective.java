package dev.sprox.objective;

import dev.sprox.SproxException;
import dev.sprox.kernels.arithmetic.DenseKernels;
import dev.sprox.kernels.arithmetic.LossKernels.Rows;
import dev.sprox.kernels.layout.Matrix;
import dev.sprox.kernels.memory.Doubles;
import dev.sprox.linalg.RowSample;
import dev.sprox.loss.RowLoss;
import dev.sprox.loss.ScalarLoss;
import dev.sprox.parallel.Workers;
import dev.sprox.parallel.Workspace;
import dev.sprox.penalty.ColumnPenalty;
import dev.sprox.penalty.ElasticNet;
import dev.sprox.penalty.Penalty;
import dev.sprox.penalty.PerWeight;
import java.util.Objects;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * F(w, b) = Σ rowWeight·loss(label, x·w + b + offset) + penalty(w).
 *
 * @param labels ±1 for a binary loss, the class number for a multinomial one
 * @param rowWeights these sum to 1, and may be 0
 */
public record Objective(
    Matrix matrix,
    Doubles labels,
    Doubles rowWeights,
    @Nullable Doubles offsets,
    RowLoss loss,
    Penalty penalty,
    boolean intercept,
    IntFunction<String> columnNames) {

  public int rows() {
    return matrix.rows();
  }

  public int columns() {
    return matrix.columns();
  }

  public int outputs() {
    return loss.outputs();
  }

  /** The number of weights. That of column j and output k is at j·outputs + k. */
  public int weights() {
    return columns() * outputs();
  }

  /** The loss, for a solver that has refused all but {@link RowLoss#isScalar scalar} ones. */
  public ScalarLoss scalarLoss() {
    return (ScalarLoss) loss;
  }

  /** The strengths and bounds on single weights, for a solver that has refused custom penalties. */
  public ElasticNet net() {
    return Objects.requireNonNull(penalty.net());
  }

  /** The penalty, for a solver that has found it separable and without groups. */
  public ColumnPenalty columnPenalty() {
    return (ColumnPenalty) penalty;
  }

  public double offset(int row) {
    return offsets == null ? 0 : offsets.get(row);
  }

  /** Room for this many margins, with their slopes and curvatures. */
  public Rows newRows(long margins, Workspace memory) {
    return new Rows(
        labels,
        rowWeights,
        memory.doubles(margins),
        memory.doubles(margins),
        memory.doubles(margins));
  }

  /** The weighted loss of all rows. It writes their slopes and curvatures. */
  public double evaluate(Rows at, Workers workers) {
    return overRows(workers, (_, from, to) -> loss.evaluate(at, from, to));
  }

  /** See {@link RowLoss#curvatureProduct}. */
  public void curvatureProduct(Rows at, Doubles direction, Doubles out, Workers workers) {
    overRows(
        workers,
        (_, from, to) -> {
          loss.curvatureProduct(at, direction, out, from, to);
          return 0;
        });
  }

  /** The conjugate of the weighted loss of x·w + b, offsets included, at scale·duals. */
  public double conjugate(Doubles duals, double scale, Doubles scratch, Workers workers) {
    return overRows(
        workers,
        (_, from, to) ->
            loss.conjugate(labels, rowWeights, duals, scale, scratch, from, to)
                - (offsets == null ? 0 : scale * DenseKernels.dot(duals, offsets, from, to)));
  }

  /** A loss that couples its rows gets them all at once, and any other in pieces. */
  private double overRows(Workers workers, Workers.RangeValue body) {
    if (loss.couplesRows()) {
      workers.checkpoint();
      return body.of(0, 0, rows());
    }
    return workers.sum(rows(), body);
  }

  public Objective withPenalty(Penalty other) {
    return new Objective(matrix, labels, rowWeights, offsets, loss, other, intercept, columnNames);
  }

  public Objective withOffsets(Doubles other) {
    return new Objective(matrix, labels, rowWeights, other, loss, penalty, intercept, columnNames);
  }

  /**
   * For a penalty that is a ridge and no more, its strength. If that varies around centres, it is
   * the one strength that would give a mean row the same Σ x²/l2. Otherwise 0.
   */
  public double typicalRidge() {
    if (!penalty.isElasticNet() || outputs() > 1 || !net().isCentredRidge()) {
      return penalty.ridge();
    }
    PerWeight l2 = net().l2();
    double inverse = RowSample.meanFactor(matrix, j -> 1 / l2.get(j));
    return inverse > 0 ? 1 / inverse : 1;
  }

  public Objective withRowWeights(Doubles other) {
    return new Objective(matrix, labels, other, offsets, loss, penalty, intercept, columnNames);
  }

  /** Throws if a value's square overflows. It reads every entry, so call it only after trouble. */
  public void requireModestValues() {
    for (long entry = matrix.start(0); entry < matrix.start(rows()); entry++) {
      if (Math.abs(matrix.value(entry)) > 1e150) {
        throw new SproxException(
            columnNames.apply(matrix.column(entry))
                + " holds "
                + matrix.value(entry)
                + ", whose square overflows; rescale that column");
      }
    }
  }
}
