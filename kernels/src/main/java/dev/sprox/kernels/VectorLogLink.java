package dev.sprox.kernels;

import static dev.sprox.kernels.Lanes.COUNT;
import static dev.sprox.kernels.Lanes.ORDER;
import static dev.sprox.kernels.Lanes.SPECIES;
import static dev.sprox.kernels.Lanes.load;
import static dev.sprox.kernels.Lanes.store;
import static dev.sprox.kernels.Lanes.total;

import dev.sprox.kernels.LossKernels.Rows;
import jdk.incubator.vector.DoubleVector;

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
    double sum = tweedieDerivatives(2 - power, power - 1, rows, from, end);
    return power == 1
        ? sum - observedMargins(rows, from, end)
        : power == 2 ? sum + DENSE.dot(rows.weights(), rows.margins(), from, end) : sum;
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

  private static double tweedieDerivatives(
      double alpha, double beta, Rows rows, int from, int end) {
    Doubles labels = rows.labels();
    Doubles weights = rows.weights();
    Doubles slopes = rows.slopes();
    Doubles curvatures = rows.curvatures();
    double perMean = alpha > 0 ? 1 / alpha : 0;
    double perObserved = beta > 0 ? 1 / beta : 0;
    DoubleVector sum = DoubleVector.zero(SPECIES);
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
      sum = sum.add(u.mul(perMean).add(v.mul(perObserved)));
      u.sub(v).intoMemorySegment(slopes.memory(), slopes.offset(i), ORDER);
      u.mul(alpha)
          .add(v.mul(beta))
          .intoMemorySegment(curvatures.memory(), curvatures.offset(i), ORDER);
    }
    double total = 0;
    for (double lane : sum.toDoubleArray()) {
      total += lane;
    }
    return total;
  }

  /** Σ weight·label·margin. */
  private static double observedMargins(Rows rows, int from, int end) {
    DoubleVector sum = DoubleVector.zero(SPECIES);
    for (int i = from; i < end; i += COUNT) {
      sum =
          sum.add(load(rows.weights(), i).mul(load(rows.labels(), i)).mul(load(rows.margins(), i)));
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

  /** The rows hold the duals as their slopes, and scratch space as their curvatures. */
  static double entropy(double power, Rows rows, double scale, int from, int end) {
    Doubles masses = rows.curvatures();
    if (power == 2) {
      DENSE.combine(1, rows.weights(), -scale, rows.slopes(), masses, from, end);
      divide(masses, rows.labels(), from, end);
    } else {
      DENSE.multiply(rows.weights(), rows.labels(), masses, from, end);
      DENSE.combine(1, masses, scale, rows.slopes(), masses, from, end);
    }
    divide(masses, rows.weights(), from, end);
    VectorMath.log(masses, from, end);
    return power == 2
        ? gammaEntropy(rows, scale, from, end)
        : power == 1
            ? poissonEntropy(rows, scale, from, end)
            : zerosEntropy(rows, scale, from, end);
  }

  /** x = x/y, or a tiny number where that is not positive. */
  private static void divide(Doubles x, Doubles y, int from, int end) {
    for (int i = from; i < end; i += COUNT) {
      DoubleVector ratio = load(x, i).div(load(y, i).add(TINY));
      store(ratio.blend(TINY, ratio.lt(TINY)), x, i);
    }
  }

  private static double gammaEntropy(Rows rows, double scale, int from, int end) {
    DoubleVector sum = DoubleVector.zero(SPECIES);
    for (int i = from; i < end; i += COUNT) {
      DoubleVector mass = load(rows.weights(), i).sub(load(rows.slopes(), i).mul(scale));
      sum = sum.add(load(rows.curvatures(), i).sub(1).mul(mass.add(mass.abs())));
    }
    return total(sum) / 2;
  }

  private static double poissonEntropy(Rows rows, double scale, int from, int end) {
    DoubleVector sum = DoubleVector.zero(SPECIES);
    for (int i = from; i < end; i += COUNT) {
      DoubleVector observed = load(rows.weights(), i).mul(load(rows.labels(), i));
      DoubleVector mass = observed.add(load(rows.slopes(), i).mul(scale));
      sum = sum.add(load(rows.curvatures(), i).sub(1).mul(mass.add(mass.abs())));
    }
    return total(sum) / 2;
  }

  private static double zerosEntropy(Rows rows, double scale, int from, int end) {
    DoubleVector sum = DoubleVector.zero(SPECIES);
    for (int i = from; i < end; i += COUNT) {
      DoubleVector mass = load(rows.slopes(), i).mul(scale);
      mass = mass.add(mass.abs()).mul(load(rows.curvatures(), i).sub(1));
      sum = sum.add(mass, load(rows.labels(), i).eq(0));
    }
    return total(sum) / 2;
  }
}
