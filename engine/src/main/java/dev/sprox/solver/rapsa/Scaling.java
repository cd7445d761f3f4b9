package dev.sprox.solver.rapsa;

import dev.sprox.kernels.Doubles;
import dev.sprox.kernels.Matrix;
import dev.sprox.loss.ScalarLoss;
import dev.sprox.objective.Objective;
import dev.sprox.parallel.Workers;
import dev.sprox.penalty.GroupPenalty;

/**
 * A step that suits the rows seen so far. Each column counts in units of its largest entry, which
 * removes its scale without blowing up the rare ones. In those units a minibatch of L rows has a
 * curvature of about mean ‖x‖² + max ‖x‖²/L at most, times the loss's. One thread does the sums, so
 * that they do not depend on the number of workers.
 */
final class Scaling {
  private double rows;
  private double meanSquare;
  private double largestSquare;

  /** Lowers each column's scale to 1/max x². A scale of 0 means that no entry has been seen. */
  void observe(Objective objective, Doubles scales, Workers workers) {
    Matrix matrix = objective.matrix();
    for (int row = 0; row < matrix.rows(); row++) {
      if (row % 64 == 0) {
        workers.checkpoint();
      }
      if (objective.rowWeights().get(row) > 0) {
        lower(objective, row, scales);
      }
    }
    GroupPenalty groups = objective.penalty().groups();
    if (groups != null) {
      for (int j = 0; j < matrix.columns(); j++) {
        scales.set(j, scales.get(j) > 0 ? scales.get(j) : 1);
      }
      groups.spreadLeast(scales, 0, groups.blocks());
    }
    for (int row = 0; row < matrix.rows(); row++) {
      if (row % 64 == 0) {
        workers.checkpoint();
      }
      double weight = objective.rowWeights().get(row) * matrix.rows();
      double square = weight > 0 ? weight * squaredNorm(objective, row, scales) : 0;
      meanSquare += (square - meanSquare) / ++rows;
      largestSquare = Math.max(largestSquare, square);
    }
  }

  private static void lower(Objective objective, int row, Doubles scales) {
    Matrix matrix = objective.matrix();
    for (long entry = matrix.start(row), end = matrix.start(row + 1); entry < end; entry++) {
      double square = Math.max(1e-200, matrix.value(entry) * matrix.value(entry));
      double scale = scales.get(matrix.column(entry));
      if (square > 1e300) {
        objective.requireModestValues();
      } else if (scale == 0 || scale * square > 1) {
        scales.set(matrix.column(entry), 1 / square);
      }
    }
  }

  private static double squaredNorm(Objective objective, int row, Doubles scales) {
    Matrix matrix = objective.matrix();
    double sum = objective.intercept() ? 1 : 0;
    for (long entry = matrix.start(row), end = matrix.start(row + 1); entry < end; entry++) {
      sum += scales.get(matrix.column(entry)) * matrix.value(entry) * matrix.value(entry);
    }
    return sum;
  }

  double step(ScalarLoss loss, int batch) {
    double curvature = loss.smoothness() * (meanSquare + largestSquare / batch);
    return curvature > 0 ? 1 / curvature : 1;
  }
}
