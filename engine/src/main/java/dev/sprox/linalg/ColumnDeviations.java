package dev.sprox.linalg;

import dev.sprox.kernels.Doubles;
import dev.sprox.kernels.Matrix;
import dev.sprox.parallel.Workers;
import dev.sprox.parallel.Workspace;

/** Each column's weighted standard deviation. */
public final class ColumnDeviations {
  private ColumnDeviations() {}

  /**
   * Sums squares about the mean, so that a large mean costs no digits. A constant column gets 0.
   */
  public static Doubles of(
      Matrix matrix, Doubles rowWeights, Workers workers, Workspace workspace) {
    Doubles spreads = workspace.doubles(matrix.columns());
    try (Workspace scratch = workspace.child()) {
      Products products = new Products(matrix, 1, workers, scratch);
      Doubles means = scratch.doubles(matrix.columns());
      Doubles present = scratch.doubles(matrix.columns());
      products.gradient(rowWeights, means);
      products.scatter(present, rowWeights, (_, _) -> 1);
      products.scatter(spreads, rowWeights, (j, x) -> (x - means.get(j)) * (x - means.get(j)));
      workers.forRange(
          matrix.columns(),
          (_, from, to) -> {
            for (int j = from; j < to; j++) {
              double mean = means.get(j);
              double absent = present.get(j) > 1 - 1e-10 ? 0 : 1 - present.get(j);
              double spread = Math.sqrt(spreads.get(j) + absent * mean * mean);
              spreads.set(j, spread <= 1e-10 * Math.abs(mean) ? 0 : spread);
            }
          });
    }
    return spreads;
  }
}
