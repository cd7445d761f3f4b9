package dev.sprox.loss;

import dev.sprox.kernels.arithmetic.LossKernels;
import dev.sprox.kernels.arithmetic.LossKernels.Rows;
import dev.sprox.kernels.memory.Doubles;
import dev.sprox.loss.LossSpec.Labels;
import dev.sprox.parallel.Workers;
import dev.sprox.scoring.Link;
import java.util.List;

/**
 * log Σₖ e^(mₖ) − m_y. Its slopes are p − e_y for the probabilities p, and its conjugate there is Σ
 * p·log p. The curvatures that it reports are the Hessian's diagonal, p·(1 − p).
 *
 * @param shifts fixed intercepts, which are added to each row's margins
 */
@SuppressWarnings("ArrayRecordComponent")
public record MultinomialLoss(int outputs, double[] shifts) implements RowLoss {
  public static final LossSpec SPEC =
      new LossSpec(
          "multinomial",
          Labels.MANY_CLASSES,
          Link.SOFTMAX,
          List.of(),
          (_, sample) -> new MultinomialLoss(sample.classes()));

  public MultinomialLoss(int outputs) {
    this(outputs, new double[outputs]);
  }

  @Override
  public boolean smooth() {
    return true;
  }

  @Override
  public double evaluate(Rows rows, int from, int to) {
    double sum = 0;
    for (int i = from; i < to; i++) {
      sum += subtractLargest(rows, i);
    }
    LossKernels.exp(rows.slopes(), from * outputs, to * outputs);
    for (int i = from; i < to; i++) {
      sum += normalise(rows, i);
    }
    return sum;
  }

  /** Writes m − max m to the slopes, and returns weight·(max m − m_y). */
  private double subtractLargest(Rows rows, int row) {
    int first = row * outputs;
    double weight = rows.weights().get(row);
    double largest = Double.NEGATIVE_INFINITY;
    for (int k = first; k < first + outputs; k++) {
      largest = Math.max(largest, rows.margins().get(k) + shifts[k - first]);
    }
    for (int k = first; k < first + outputs; k++) {
      rows.slopes().set(k, weight > 0 ? rows.margins().get(k) + shifts[k - first] - largest : 0);
    }
    return -weight * rows.slopes().get(first + (long) rows.labels().get(row));
  }

  /**
   * Turns powers into derivatives, and returns weight·log Σ powers. Small losses keep their digits.
   */
  private double normalise(Rows rows, int row) {
    int first = row * outputs;
    int own = first + (int) rows.labels().get(row);
    double weight = rows.weights().get(row);
    double ownPower = rows.slopes().get(own);
    rows.slopes().set(own, 0);
    double others = 0;
    for (int k = first; k < first + outputs; k++) {
      others += rows.slopes().get(k);
    }
    rows.slopes().set(own, -others);
    double inverse = 1 / (ownPower + others);
    for (int k = first; k < first + outputs; k++) {
      double slope = rows.slopes().get(k) * inverse;
      rows.slopes().set(k, weight * slope);
      rows.curvatures().set(k, weight * Math.abs(slope) * Math.max(0, 1 - Math.abs(slope)));
    }
    return weight * log1p(ownPower - 1 + others);
  }

  /** weight·(diag p − p·pᵀ)·v. It ignores a shift of v, which keeps the label's p out of it. */
  @Override
  public void curvatureProduct(Rows at, Doubles direction, Doubles out, int from, int to) {
    for (int i = from; i < to; i++) {
      int first = i * outputs;
      int own = first + (int) at.labels().get(i);
      double shift = direction.get(own);
      double sum = 0;
      for (int k = first; k < first + outputs; k++) {
        sum += at.slopes().get(k) * (direction.get(k) - shift);
      }
      double mean = sum == 0 ? 0 : sum / at.weights().get(i);
      for (int k = first; k < first + outputs; k++) {
        out.set(k, at.slopes().get(k) * (direction.get(k) - shift - mean));
      }
      out.add(own, -sum);
    }
  }

  @Override
  public double conjugate(
      Doubles labels,
      Doubles weights,
      Doubles duals,
      double scale,
      Doubles scratch,
      int from,
      int to) {
    if (scale == 0) {
      return 0;
    }
    for (int i = from; i < to; i++) {
      double factor = weights.get(i) > 0 ? scale / weights.get(i) : 0;
      for (int k = i * outputs; k < (i + 1) * outputs; k++) {
        scratch.set(k, Math.max(1e-300, factor * duals.get(k)));
      }
    }
    LossKernels.log(scratch, from * outputs, to * outputs);
    double sum = 0;
    for (int i = from; i < to; i++) {
      sum += entropy(i * outputs, (int) labels.get(i), weights.get(i), duals, scale, scratch);
    }
    return sum;
  }

  /** weight·Σ p·log p for one row, given the logarithms of the wrong classes' probabilities. */
  private double entropy(
      int first, int label, double weight, Doubles duals, double scale, Doubles logs) {
    logs.set(first + label, 0);
    double sum = 0;
    for (int k = first; k < first + outputs; k++) {
      sum += duals.get(k) * (logs.get(k) - shifts[k - first]);
    }
    double wrong = -scale * duals.get(first + label);
    return scale * sum + (wrong < weight ? (weight - wrong) * log1p(-wrong / weight) : 0);
  }

  @Override
  public double[] nullIntercepts(Doubles labels, Doubles weights, int rows, Workers workers) {
    double[] intercepts =
        workers.sums(
            rows,
            outputs,
            (from, to, totals) -> {
              for (int i = from; i < to; i++) {
                totals[(int) labels.get(i)] += weights.get(i);
              }
            });
    double mean = 0;
    for (int k = 0; k < outputs; k++) {
      intercepts[k] = Math.log(intercepts[k]);
      mean += intercepts[k] / outputs;
    }
    for (int k = 0; k < outputs; k++) {
      intercepts[k] -= mean;
    }
    return intercepts;
  }

  @Override
  public boolean separates(Rows rows, int from, int to) {
    for (int i = from; i < to; i++) {
      int own = i * outputs + (int) rows.labels().get(i);
      for (int k = i * outputs; k < (i + 1) * outputs && rows.weights().get(i) > 0; k++) {
        if (k != own && !(rows.margins().get(k) < rows.margins().get(own))) {
          return false;
        }
      }
    }
    return true;
  }

  /** Kahan's form of log(1 + x), as accurate as the library's and several times as fast. */
  private static double log1p(double x) {
    double sum = 1 + x;
    return sum == 1 ? x : Math.log(sum) * (x / (sum - 1));
  }
}
