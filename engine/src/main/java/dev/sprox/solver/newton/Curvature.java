package dev.sprox.solver.newton;

import dev.sprox.kernels.Doubles;
import dev.sprox.kernels.Matrix;
import dev.sprox.linalg.Products;

/**
 * What defines a {@link Hessian}: Xᵀ·diag(rows)·X − total·means·meansᵀ + diag(extra).
 *
 * @param rows each row's weighted curvature, and 0 for rows that are left out
 * @param means the columns' means under those curvatures, or zeros if there is no intercept
 */
record Curvature(
    Matrix matrix, Products products, Doubles rows, double total, Doubles means, Doubles extra) {
  int columns() {
    return matrix.columns();
  }
}
