package dev.sprox.solver.newton;

import dev.sprox.kernels.DenseKernels;
import dev.sprox.kernels.Doubles;
import dev.sprox.kernels.Kernels;
import dev.sprox.kernels.Matrix;
import dev.sprox.parallel.Workers;
import dev.sprox.parallel.Workspace;

/** Multiplies through the data, one pass a product, and solves by conjugate gradients. */
final class ImplicitHessian implements Hessian {
  private final Curvature curvature;
  private final Workers workers;
  private final double entries;
  private final int mostProducts;
  private final int columns;
  private final Doubles residual;
  private final Doubles direction;
  private final Doubles product;
  private final DenseKernels dense = Kernels.chosen().dense();
  private int products;

  ImplicitHessian(
      Curvature curvature, double entries, int mostProducts, Workers workers, Workspace memory) {
    this.curvature = curvature;
    this.workers = workers;
    this.entries = entries;
    this.mostProducts = mostProducts;
    this.columns = curvature.columns();
    this.residual = memory.doubles(columns);
    this.direction = memory.doubles(columns);
    this.product = memory.doubles(columns);
  }

  /** The centred margins sum to zero under the curvatures, so Xᵀ needs no centring of its own. */
  @Override
  public void times(Doubles v, Doubles out) {
    products++;
    Matrix matrix = curvature.matrix();
    double mean = dot(curvature.means(), v);
    curvature
        .products()
        .scatter(
            out,
            (from, to, sum) -> {
              for (int row = from; row < to; row++) {
                double bend = curvature.rows().get(row);
                if (bend != 0) {
                  matrix.axpy(row, bend * (matrix.dot(row, v) - mean), sum);
                }
              }
            });
    workers.forRange(
        columns,
        (_, from, to) -> {
          for (int j = from; j < to; j++) {
            out.add(j, curvature.extra().get(j) * v.get(j));
          }
        });
  }

  @Override
  public void solve(Doubles inverseDiagonal, Doubles slope, double goal, Doubles step) {
    combine(-1, slope, 0, slope, residual);
    combine(0, slope, 0, slope, step);
    double previous = Double.POSITIVE_INFINITY;
    for (boolean first = true; first || products < mostProducts; first = false) {
      workers.forRange(
          columns, (_, from, to) -> dense.multiply(inverseDiagonal, residual, product, from, to));
      double size = dot(product, residual);
      if (!(size > goal)) {
        return;
      }
      combine(1, product, size / previous, direction, direction);
      times(direction, product);
      double length = size / dot(direction, product);
      if (!(length > 0 && length < Double.POSITIVE_INFINITY)) {
        return;
      }
      combine(1, step, length, direction, step);
      combine(1, residual, -length, product, residual);
      previous = size;
    }
  }

  @Override
  public double work() {
    return products * (entries + 4.0 * columns);
  }

  private double dot(Doubles x, Doubles y) {
    return workers.sum(columns, (_, from, to) -> dense.dot(x, y, from, to));
  }

  private void combine(double a, Doubles x, double b, Doubles y, Doubles out) {
    workers.forRange(columns, (_, from, to) -> dense.combine(a, x, b, y, out, from, to));
  }
}
