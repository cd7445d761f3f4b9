package dev.sprox.kernels;

import static dev.sprox.kernels.Lanes.COUNT;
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
    Doubles means = rows.slopes();
    Doubles observed = rows.curvatures();
    DENSE.multiply(rows.weights(), rows.labels(), observed, from, end);
    double linear =
        power == 1
            ? -DENSE.dot(observed, rows.margins(), from, end)
            : power == 2 ? DENSE.dot(rows.weights(), rows.margins(), from, end) : 0;
    if (power > 1) {
      powers(1 - power, rows.margins(), observed, means, from, end);
      DENSE.multiply(observed, means, observed, from, end);
    }
    if (power < 2) {
      powers(2 - power, rows.margins(), rows.weights(), means, from, end);
      DENSE.multiply(rows.weights(), means, means, from, end);
    } else {
      means.copyFrom(rows.weights(), from, end);
    }
    return linear + tweedieDerivatives(2 - power, power - 1, means, observed, from, end);
  }

  /** out = e^(factor·margin), or 1 where a power will be multiplied by 0 and must not overflow. */
  private static void powers(
      double factor, Doubles margins, Doubles multipliers, Doubles out, int from, int end) {
    for (int i = from; i < end; i += COUNT) {
      store(load(margins, i).mul(factor).blend(0, load(multipliers, i).eq(0)), out, i);
    }
    VectorMath.exp(out, from, end);
  }

  private static double tweedieDerivatives(
      double alpha, double beta, Doubles means, Doubles observed, int from, int end) {
    double perMean = alpha > 0 ? 1 / alpha : 0;
    double perObserved = beta > 0 ? 1 / beta : 0;
    DoubleVector sum = DoubleVector.zero(SPECIES);
    for (int i = from; i < end; i += COUNT) {
      DoubleVector u = load(means, i);
      DoubleVector v = load(observed, i);
      sum = sum.add(u.mul(perMean).add(v.mul(perObserved)));
      store(u.sub(v), means, i);
      store(u.mul(alpha).add(v.mul(beta)), observed, i);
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
    double perLabel = power == 1 ? 1 : 0;
    double constant = power == 2 ? 1 : 0;
    double perDual = power == 2 ? -scale : scale;
    ratios(rows, perLabel, constant, perDual, from, end);
    VectorMath.log(rows.curvatures(), from, end);
    double highestLabel = perLabel + constant > 0 ? Double.POSITIVE_INFINITY : 0;
    DoubleVector sum = DoubleVector.zero(SPECIES);
    for (int i = from; i < end; i += COUNT) {
      DoubleVector label = load(rows.labels(), i);
      DoubleVector mass = label.mul(perLabel).add(constant).mul(load(rows.weights(), i));
      mass = mass.add(load(rows.slopes(), i).mul(perDual));
      mass = mass.blend(0, label.compare(VectorOperators.GT, highestLabel));
      sum = sum.add(mass.add(mass.abs()).mul(load(rows.curvatures(), i).sub(1)));
    }
    return total(sum) / 2;
  }

  private static void ratios(
      Rows rows, double perLabel, double constant, double perDual, int from, int end) {
    for (int i = from; i < end; i += COUNT) {
      DoubleVector label = load(rows.labels(), i);
      DoubleVector weight = load(rows.weights(), i);
      DoubleVector mass = label.mul(perLabel).add(constant).mul(weight);
      mass = mass.add(load(rows.slopes(), i).mul(perDual));
      DoubleVector ratio = mass.div(label.mul(constant).add(1 - constant).mul(weight).add(TINY));
      store(ratio.blend(TINY, ratio.lt(TINY)), rows.curvatures(), i);
    }
  }
}
