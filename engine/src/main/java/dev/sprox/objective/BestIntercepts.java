package dev.sprox.objective;

import dev.sprox.kernels.DenseKernels;
import dev.sprox.kernels.Kernels;
import dev.sprox.kernels.LossKernels.Rows;
import dev.sprox.loss.ScalarLoss;
import dev.sprox.parallel.Workers;

/** Finds the best intercepts for fixed margins: the root of the loss's summed slope. */
record BestIntercepts(Objective objective, Rows rows, Workers workers) {

  /** Adds the best shift to the intercepts and to the margins. It overwrites the loss's guess. */
  void shift(double[] shifts, double[] intercepts) {
    if (objective.loss().isScalar() && !closedForm(objective.scalarLoss())) {
      shifts[0] = root(objective.scalarLoss(), Double.isFinite(shifts[0]) ? shifts[0] : 0);
    }
    workers.forRange(
        objective.rows(),
        (_, from, to) -> {
          for (int k = 0; k < shifts.length; k++) {
            for (long i = from; i < to; i++) {
              rows.margins().add(i * shifts.length + k, shifts[k]);
            }
          }
        });
    for (int k = 0; k < shifts.length; k++) {
      intercepts[k] += shifts[k];
    }
  }

  /** Whether the mean label settles it: every margin is zero, and the loss is no robust one. */
  private boolean closedForm(ScalarLoss loss) {
    if (!loss.meanSettlesIntercept()) {
      return false;
    }
    DenseKernels dense = Kernels.chosen().dense();
    return workers.max(objective.rows(), (_, f, t) -> dense.largestMagnitude(rows.margins(), f, t))
        == 0;
  }

  /** Brackets the root by doubling, then bisects. */
  private double root(ScalarLoss loss, double guess) {
    double side = Math.signum(totalSlope(loss, guess));
    double near = guess;
    double far = guess;
    double reach = guess == 0 ? 1 : Math.abs(guess);
    for (int round = 0; round < 200 && side * totalSlope(loss, far) > 0; round++) {
      near = far;
      far -= side * reach;
      reach *= 2;
    }
    for (int round = 0; round < 52 && near != far && workers.mayContinue(); round++) {
      double middle = (near + far) / 2;
      if (side * totalSlope(loss, middle) > 0) {
        near = middle;
      } else {
        far = middle;
      }
    }
    return far;
  }

  private double totalSlope(ScalarLoss loss, double shift) {
    return workers.sum(
        objective.rows(),
        (_, from, to) -> {
          double sum = 0;
          for (int i = from; i < to; i++) {
            double weight = rows.weights().get(i);
            double margin = rows.margins().get(i) + shift;
            sum += weight > 0 ? weight * loss.slope(rows.labels().get(i), margin) : 0;
          }
          return sum;
        });
  }
}
