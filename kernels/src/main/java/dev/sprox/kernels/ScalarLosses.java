package dev.sprox.kernels;

/** The plain loops, which also finish the ranges that vectors leave. */
final class ScalarLosses implements LossKernels {
  // Math.exp and Math.log are the same stubs in the interpreter and in compiled code.

  @Override
  public double logistic(Rows rows, int from, int to) {
    double sum = 0;
    for (int i = from; i < to; i++) {
      double label = rows.labels().get(i);
      double weight = rows.weights().get(i);
      double agreement = label * rows.margins().get(i);
      double odds = Math.exp(-Math.abs(agreement));
      double larger = 1 / (1 + odds);
      sum += weight * (Math.log1p(odds) + Math.max(0, -agreement));
      rows.slopes().set(i, -label * weight * (agreement < 0 ? larger : odds * larger));
      rows.curvatures().set(i, weight * odds * larger * larger);
    }
    return sum;
  }

  @Override
  public double squared(Rows rows, int from, int to) {
    double sum = 0;
    for (int i = from; i < to; i++) {
      double weight = rows.weights().get(i);
      double residual = rows.margins().get(i) - rows.labels().get(i);
      sum += weight * residual * residual;
      rows.slopes().set(i, weight * residual);
      rows.curvatures().set(i, weight);
    }
    return sum / 2;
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
    double sum = 0;
    for (int i = from; i < to; i++) {
      double weight = weights.get(i);
      double p = weight > 0 ? -scale * labels.get(i) * duals.get(i) / weight : 0;
      if (!(p <= 0 || p >= 1)) {
        sum += weight * (p * Math.log(p) + (1 - p) * Math.log1p(-p));
      }
    }
    return sum;
  }

  @Override
  public double tweedie(double power, Rows rows, int from, int to) {
    double sum = 0;
    for (int i = from; i < to; i++) {
      double mean = rows.weights().get(i);
      double observed = mean * rows.labels().get(i);
      double margin = mean > 0 ? rows.margins().get(i) : 0;
      mean *= power < 2 ? Math.exp((2 - power) * margin) : 1;
      observed *= power > 1 && observed != 0 ? Math.exp((1 - power) * margin) : 1;
      sum += power < 2 ? mean / (2 - power) : mean * margin;
      sum += power > 1 ? observed / (power - 1) : -observed * margin;
      rows.slopes().set(i, mean - observed);
      rows.curvatures().set(i, (2 - power) * mean + (power - 1) * observed);
    }
    return sum;
  }

  @Override
  public double negativeBinomial(double dispersion, Rows rows, int from, int to) {
    double shift = Math.log(dispersion);
    double sum = 0;
    for (int i = from; i < to; i++) {
      double label = rows.labels().get(i);
      double weight = rows.weights().get(i);
      double logOdds = rows.margins().get(i) + shift;
      double odds = Math.exp(-Math.abs(logOdds));
      double success = (logOdds < 0 ? odds : 1) / (1 + odds);
      double failure = (logOdds < 0 ? 1 : odds) / (1 + odds);
      double trials = label + 1 / dispersion;
      sum +=
          weight
              * (trials * (Math.log1p(odds) + Math.max(0, logOdds))
                  - label * rows.margins().get(i));
      rows.slopes().set(i, weight * (success / dispersion - failure * label));
      rows.curvatures().set(i, weight * trials * success * failure);
    }
    return sum;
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
    double sum = 0;
    for (int i = from; i < to; i++) {
      double label = labels.get(i);
      double weight = weights.get(i);
      double dual = scale * duals.get(i);
      double mass =
          power == 2 ? weight - dual : power == 1 || label == 0 ? weight * label + dual : 0;
      if (weight > 0 && !(mass <= 0)) {
        sum += mass * (Math.log(mass / (power == 2 ? weight * label : weight)) - 1);
      }
    }
    return sum;
  }

  @Override
  public void exp(Doubles x, int from, int to) {
    for (int i = from; i < to; i++) {
      x.set(i, Math.exp(x.get(i)));
    }
  }

  @Override
  public void log(Doubles x, int from, int to) {
    for (int i = from; i < to; i++) {
      x.set(i, Math.log(x.get(i)));
    }
  }
}
