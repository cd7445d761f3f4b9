package dev.sprox.kernels;

import static dev.sprox.kernels.Lanes.COUNT;
import static dev.sprox.kernels.Lanes.SPECIES;
import static dev.sprox.kernels.Lanes.end;
import static dev.sprox.kernels.Lanes.load;
import static dev.sprox.kernels.Lanes.store;
import static dev.sprox.kernels.Lanes.total;

import jdk.incubator.vector.DoubleVector;

/** {@link LossKernels} on the Vector API, as short passes over ranges that stay in cache. */
final class VectorLosses implements LossKernels {
  private static final ScalarLosses TAIL = new ScalarLosses();
  private static final VectorDense DENSE = new VectorDense();
  private static final double TINY = 1e-300;

  @Override
  public double logistic(Rows rows, int from, int to) {
    int end = end(from, to);
    Doubles odds = rows.slopes();
    Doubles values = rows.curvatures();
    negativeMagnitude(rows.margins(), odds, from, end);
    VectorMath.exp(odds, from, end);
    onePlus(odds, values, from, end);
    VectorMath.log(values, from, end);
    logisticValues(rows, from, end);
    double sum = DENSE.dot(values, rows.weights(), from, end);
    logisticDerivatives(rows, from, end);
    return sum + TAIL.logistic(rows, end, to);
  }

  private static void negativeMagnitude(Doubles x, Doubles out, int from, int end) {
    for (int i = from; i < end; i += COUNT) {
      store(load(x, i).abs().neg(), out, i);
    }
  }

  static void onePlus(Doubles x, Doubles out, int from, int end) {
    for (int i = from; i < end; i += COUNT) {
      store(load(x, i).add(1), out, i);
    }
  }

  /** Turns log(1 + odds) into the loss, restoring what rounding 1 + odds lost. */
  private static void logisticValues(Rows rows, int from, int end) {
    for (int i = from; i < end; i += COUNT) {
      DoubleVector odds = load(rows.slopes(), i);
      DoubleVector agreement = load(rows.margins(), i).mul(load(rows.labels(), i));
      DoubleVector logarithm = load(rows.curvatures(), i).add(odds.sub(odds.add(1).sub(1)));
      store(logarithm.add(agreement.abs().sub(agreement).mul(0.5)), rows.curvatures(), i);
    }
  }

  private static void logisticDerivatives(Rows rows, int from, int end) {
    for (int i = from; i < end; i += COUNT) {
      DoubleVector odds = load(rows.slopes(), i);
      DoubleVector label = load(rows.labels(), i);
      DoubleVector total = odds.add(1);
      DoubleVector larger = load(rows.weights(), i).div(total);
      DoubleVector smaller = larger.mul(odds);
      DoubleVector wrong = smaller.blend(larger, load(rows.margins(), i).mul(label).lt(0));
      store(wrong.mul(label).neg(), rows.slopes(), i);
      store(smaller.div(total), rows.curvatures(), i);
    }
  }

  @Override
  public double squared(Rows rows, int from, int to) {
    int end = end(from, to);
    DoubleVector sum = DoubleVector.zero(SPECIES);
    for (int i = from; i < end; i += COUNT) {
      DoubleVector weight = load(rows.weights(), i);
      DoubleVector residual = load(rows.margins(), i).sub(load(rows.labels(), i));
      DoubleVector slope = weight.mul(residual);
      sum = sum.add(slope.mul(residual));
      store(slope, rows.slopes(), i);
      store(weight, rows.curvatures(), i);
    }
    return total(sum) / 2 + TAIL.squared(rows, end, to);
  }

  @Override
  public double logisticConjugate(
      Doubles labels,
      Doubles weights,
      Doubles duals,
      double scale,
      Doubles scratch,
      int from,
      int to) {
    int end = end(from, to);
    double sum = 0;
    for (int complement = 0; complement <= 1; complement++) {
      double factor = complement == 0 ? -scale : scale;
      probabilities(labels, weights, duals, factor, complement, scratch, from, end);
      VectorMath.log(scratch, from, end);
      sum += weightedSum(labels, weights, duals, factor, complement, scratch, from, end);
    }
    return sum + TAIL.logisticConjugate(labels, weights, duals, scale, scratch, end, to);
  }

  /** out = offset + factor·label·dual/weight, kept within (0, 1]. */
  private static void probabilities(
      Doubles labels,
      Doubles weights,
      Doubles duals,
      double factor,
      double offset,
      Doubles out,
      int from,
      int end) {
    for (int i = from; i < end; i += COUNT) {
      DoubleVector ratio = load(duals, i).mul(load(labels, i)).div(load(weights, i).add(TINY));
      store(ratio.mul(factor).add(offset).max(TINY).min(1), out, i);
    }
  }

  /** Σ logarithm · max(0, weight·offset + factor·label·dual). */
  private static double weightedSum(
      Doubles labels,
      Doubles weights,
      Doubles duals,
      double factor,
      double offset,
      Doubles logarithms,
      int from,
      int end) {
    DoubleVector sum = DoubleVector.zero(SPECIES);
    for (int i = from; i < end; i += COUNT) {
      DoubleVector mass =
          load(duals, i).mul(load(labels, i)).mul(factor).add(load(weights, i).mul(offset));
      sum = sum.add(mass.add(mass.abs()).mul(load(logarithms, i)));
    }
    return total(sum) / 2;
  }

  @Override
  public double tweedie(double power, Rows rows, int from, int to) {
    int end = end(from, to);
    return VectorLogLink.tweedie(power, rows, from, end) + TAIL.tweedie(power, rows, end, to);
  }

  @Override
  public double negativeBinomial(double dispersion, Rows rows, int from, int to) {
    int end = end(from, to);
    return VectorLogLink.negativeBinomial(dispersion, rows, from, end)
        + TAIL.negativeBinomial(dispersion, rows, end, to);
  }

  @Override
  public double entropy(
      double power,
      Doubles labels,
      Doubles weights,
      Doubles duals,
      double scale,
      Doubles scratch,
      int from,
      int to) {
    int end = end(from, to);
    return VectorLogLink.entropy(power, labels, weights, duals, scale, scratch, from, end)
        + TAIL.entropy(power, labels, weights, duals, scale, scratch, end, to);
  }

  @Override
  public void exp(Doubles x, int from, int to) {
    int end = end(from, to);
    VectorMath.exp(x, from, end);
    TAIL.exp(x, end, to);
  }

  @Override
  public void log(Doubles x, int from, int to) {
    int end = end(from, to);
    VectorMath.log(x, from, end);
    TAIL.log(x, end, to);
  }
}
