package dev.sprox.kernels;

import static dev.sprox.kernels.Lanes.COUNT;
import static dev.sprox.kernels.Lanes.ORDER;
import static dev.sprox.kernels.Lanes.SPECIES;
import static dev.sprox.kernels.Lanes.load;
import static dev.sprox.kernels.Lanes.store;
import static dev.sprox.kernels.Lanes.total;

import dev.sprox.kernels.LossKernels.Rows;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;

/** The losses with a log link, over whole vectors. Each pass is small enough for C2 to inline. */
final class VectorLogLink {
  private static final VectorDense DENSE = new VectorDense();
  private static final double TINY = 1e-300;

  private VectorLogLink() {}

  static double tweedie(double power, Rows rows, int from, int end) {
    exponents(2 - power, power - 1, rows, from, end);
    if (power < 2) {
      VectorMath.exp(rows.slopes(), from, end);
    }
    if (power > 1) {
      VectorMath.exp(rows.curvatures(), from, end);
    }
    double ofMeans =
        DENSE.dot(rows.weights(), power < 2 ? rows.slopes() : rows.margins(), from, end);
    double ofLabels = observed(rows, power > 1 ? rows.curvatures() : rows.margins(), from, end);
    tweedieDerivatives(2 - power, power - 1, rows, from, end);
    return (power < 2 ? ofMeans / (2 - power) : ofMeans)
        + (power > 1 ? ofLabels / (power - 1) : -ofLabels);
  }

  /**
   * Writes αm and −βm, but 0 where the power will be multiplied by 0 and must not overflow. Where α
   * or β is 0 it writes the power itself, 1. Like the next, this loop calls the Vector API
   * directly: inlined into its caller, it would find no budget left for our helpers.
   */
  private static void exponents(double alpha, double beta, Rows rows, int from, int end) {
    Doubles labels = rows.labels();
    Doubles weights = rows.weights();
    Doubles margins = rows.margins();
    Doubles slopes = rows.slopes();
    Doubles curvatures = rows.curvatures();
    double first = alpha > 0 ? 0 : 1;
    double second = beta > 0 ? 0 : 1;
    for (int i = from; i < end; i += COUNT) {
      DoubleVector weight =
          DoubleVector.fromMemorySegment(SPECIES, weights.memory(), weights.offset(i), ORDER);
      DoubleVector label =
          DoubleVector.fromMemorySegment(SPECIES, labels.memory(), labels.offset(i), ORDER);
      DoubleVector margin =
          DoubleVector.fromMemorySegment(SPECIES, margins.memory(), margins.offset(i), ORDER);
      margin = margin.blend(0.0, weight.eq(0));
      margin.mul(alpha).add(first).intoMemorySegment(slopes.memory(), slopes.offset(i), ORDER);
      margin
          .blend(0.0, label.eq(0))
          .mul(-beta)
          .add(second)
          .intoMemorySegment(curvatures.memory(), curvatures.offset(i), ORDER);
    }
  }

  private static void tweedieDerivatives(double alpha, double beta, Rows rows, int from, int end) {
    Doubles labels = rows.labels();
    Doubles weights = rows.weights();
    Doubles slopes = rows.slopes();
    Doubles curvatures = rows.curvatures();

    for (int i = from; i < end; i += COUNT) {
      DoubleVector weight =
          DoubleVector.fromMemorySegment(SPECIES, weights.memory(), weights.offset(i), ORDER);
      DoubleVector u =
          DoubleVector.fromMemorySegment(SPECIES, slopes.memory(), slopes.offset(i), ORDER)
              .mul(weight);
      DoubleVector v =
          DoubleVector.fromMemorySegment(SPECIES, curvatures.memory(), curvatures.offset(i), ORDER)
              .mul(weight)
              .mul(
                  DoubleVector.fromMemorySegment(
                      SPECIES, labels.memory(), labels.offset(i), ORDER));

      u.sub(v).intoMemorySegment(slopes.memory(), slopes.offset(i), ORDER);
      u.mul(alpha)
          .add(v.mul(beta))
          .intoMemorySegment(curvatures.memory(), curvatures.offset(i), ORDER);
    }
  }

  /** Σ weight·label·x. */
  private static double observed(Rows rows, Doubles x, int from, int end) {
    DoubleVector sum = DoubleVector.zero(SPECIES);
    for (int i = from; i < end; i += COUNT) {
      sum = sum.add(load(rows.weights(), i).mul(load(rows.labels(), i)).mul(load(x, i)));
    }
    return total(sum);
  }

  static double negativeBinomial(double dispersion, Rows rows, int from, int end) {
    double shift = Math.log(dispersion);
    smallerOdds(rows.margins(), shift, rows.slopes(), from, end);
    VectorLosses.onePlus(rows.slopes(), rows.curvatures(), from, end);
    VectorMath.log(rows.curvatures(), from, end);
    softplus(rows, shift, from, end);
    double sum = binomialValues(rows, 1 / dispersion, from, end);
    binomialChances(rows, shift, from, end);
    binomialDerivatives(rows, 1 / dispersion, from, end);
    return sum;
  }

  private static void smallerOdds(Doubles margins, double shift, Doubles out, int from, int end) {
    for (int i = from; i < end; i += COUNT) {
      store(load(margins, i).add(shift).abs().neg(), out, i);
    }
    VectorMath.exp(out, from, end);
  }

  /** Turns log(1 + odds) into log(1 + θe^m), restoring what rounding 1 + odds lost. */
  private static void softplus(Rows rows, double shift, int from, int end) {
    for (int i = from; i < end; i += COUNT) {
      DoubleVector odds = load(rows.slopes(), i);
      DoubleVector logOdds = load(rows.margins(), i).add(shift);
      DoubleVector logarithm = load(rows.curvatures(), i).add(odds.sub(odds.add(1).sub(1)));
      store(logarithm.add(logOdds.abs().add(logOdds).mul(0.5)), rows.curvatures(), i);
    }
  }

  private static double binomialValues(Rows rows, double failures, int from, int end) {
    DoubleVector sum = DoubleVector.zero(SPECIES);
    for (int i = from; i < end; i += COUNT) {
      DoubleVector label = load(rows.labels(), i);
      DoubleVector value = label.add(failures).mul(load(rows.curvatures(), i));
      sum = sum.add(value.sub(label.mul(load(rows.margins(), i))).mul(load(rows.weights(), i)));
    }
    return total(sum);
  }

  /** Writes the chance of a success to the slopes, and that of a failure to the curvatures. */
  private static void binomialChances(Rows rows, double shift, int from, int end) {
    for (int i = from; i < end; i += COUNT) {
      DoubleVector odds = load(rows.slopes(), i);
      DoubleVector larger = odds.broadcast(1.0).div(odds.add(1));
      DoubleVector smaller = larger.mul(odds);
      var unlikely = load(rows.margins(), i).lt(-shift);
      store(larger.blend(smaller, unlikely), rows.slopes(), i);
      store(smaller.blend(larger, unlikely), rows.curvatures(), i);
    }
  }

  private static void binomialDerivatives(Rows rows, double failures, int from, int end) {
    for (int i = from; i < end; i += COUNT) {
      DoubleVector label = load(rows.labels(), i);
      DoubleVector weight = load(rows.weights(), i);
      DoubleVector success = load(rows.slopes(), i);
      DoubleVector failure = load(rows.curvatures(), i).mul(weight);
      store(success.mul(weight).mul(failures).sub(failure.mul(label)), rows.slopes(), i);
      store(success.mul(failure).mul(label.add(failures)), rows.curvatures(), i);
    }
  }

  /**
   * Σ mass·(log(mass/base) − 1), for the masses and bases that {@link LossKernels#entropy} names.
   */
  static double entropy(
      double power,
      Doubles labels,
      Doubles weights,
      Doubles duals,
      double scale,
      Doubles scratch,
      int from,
      int end) {
    entropyPass(power, labels, weights, duals, scale, scratch, false, from, end);
    VectorMath.log(scratch, from, end);
    entropyPass(power, labels, weights, duals, scale, scratch, true, from, end);
    return DENSE.sum(scratch, from, end);
  }

  /** Writes mass/base, or, given its logarithm, the term. One method, too long to be inlined. */
  private static void entropyPass(
      double power,
      Doubles labels,
      Doubles weights,
      Doubles duals,
      double scale,
      Doubles out,
      boolean logged,
      int from,
      int end) {
    double ofLabel = power == 2 ? 0 : 1;
    double ofOne = 1 - ofLabel;
    double ofDual = power == 2 ? -scale : scale;
    double mostLabel = power == 1 || power == 2 ? Double.POSITIVE_INFINITY : 0;
    for (int i = from; i < end; i += COUNT) {
      DoubleVector label =
          DoubleVector.fromMemorySegment(SPECIES, labels.memory(), labels.offset(i), ORDER);
      DoubleVector weight =
          DoubleVector.fromMemorySegment(SPECIES, weights.memory(), weights.offset(i), ORDER);
      DoubleVector dual =
          DoubleVector.fromMemorySegment(SPECIES, duals.memory(), duals.offset(i), ORDER);
      DoubleVector mass = label.mul(ofLabel).add(ofOne).mul(weight).add(dual.mul(ofDual));
      mass = mass.add(mass.abs()).mul(0.5).blend(0.0, label.compare(VectorOperators.GT, mostLabel));
      if (logged) {
        DoubleVector.fromMemorySegment(SPECIES, out.memory(), out.offset(i), ORDER)
            .sub(1)
            .mul(mass)
            .intoMemorySegment(out.memory(), out.offset(i), ORDER);
      } else {
        mass.div(label.mul(ofOne).add(ofLabel).mul(weight).add(TINY))
            .add(TINY)
            .intoMemorySegment(out.memory(), out.offset(i), ORDER);
      }
    }
  }
}
