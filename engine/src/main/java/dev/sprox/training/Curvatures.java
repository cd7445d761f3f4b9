package dev.sprox.training;

import dev.sprox.kernels.arithmetic.LossKernels.Rows;
import dev.sprox.kernels.memory.Doubles;
import dev.sprox.linalg.Products;
import dev.sprox.objective.Objective;
import dev.sprox.parallel.Workers;
import dev.sprox.parallel.Workspace;
import dev.sprox.penalty.Penalty;
import dev.sprox.scoring.internal.Precisions;

/**
 * The precisions of a fit's working weights: hⱼ = Σ sᵢ·loss″ᵢ·xᵢⱼ² plus S times the weight's ridge.
 *
 * @param totalWeight S
 */
public record Curvatures(Doubles precisions, double totalWeight) {
  /** From rows that hold the fit's curvatures, whose row weights sum to 1. */
  static Curvatures of(
      Objective objective,
      Rows rows,
      Products products,
      double totalWeight,
      Workers workers,
      Doubles into) {
    products.squares(rows.curvatures(), into);
    Penalty penalty = objective.penalty();
    workers.forRange(
        objective.weights(),
        (_, from, to) -> {
          for (int j = from; j < to; j++) {
            into.set(
                j,
                Math.clamp(
                    totalWeight * (into.get(j) + penalty.curvature(j)),
                    Precisions.NONE,
                    Double.MAX_VALUE));
          }
        });
    return new Curvatures(into, totalWeight);
  }

  /** The same from weights, by one more pass. */
  static Curvatures of(
      Objective objective,
      Doubles weights,
      double[] intercepts,
      double totalWeight,
      Workers workers,
      Workspace memory,
      Doubles into) {
    try (Workspace scratch = memory.child()) {
      Products products = new Products(objective.matrix(), objective.outputs(), workers, scratch);
      Rows rows = objective.newRows((long) objective.rows() * objective.outputs(), scratch);
      products.margins(weights, intercepts, rows.margins());
      if (objective.offsets() != null) {
        workers.forEach(objective.rows(), row -> rows.margins().add(row, objective.offset(row)));
      }
      objective.evaluate(rows, workers);
      return of(objective, rows, products, totalWeight, workers, into);
    }
  }
}
