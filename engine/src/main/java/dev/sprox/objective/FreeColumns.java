package dev.sprox.objective;

import dev.sprox.kernels.DenseKernels;
import dev.sprox.kernels.Doubles;
import dev.sprox.kernels.Kernels;
import dev.sprox.linalg.Products;
import dev.sprox.parallel.Workers;
import dev.sprox.parallel.Workspace;
import dev.sprox.penalty.Penalty;
import java.util.BitSet;

/**
 * Projects a dual point u onto X_Fᵀ·u = 0 for a set F of free columns: u −= R·X_F·δ, where R holds
 * each row's room, and conjugate gradients solve X_Fᵀ·R·X_F·δ = X_Fᵀ·u. With an intercept the
 * columns are centred, which keeps Σ u at zero.
 */
final class FreeColumns {
  private final Objective objective;
  private final Products products;
  private final Workers workers;
  private final DenseKernels dense = Kernels.chosen().dense();
  private final BitSet members = new BitSet();
  private final int columns;
  private final Doubles inverseDiagonal;
  private final Doubles residual;
  private final Doubles direction;
  private final Doubles product;
  private final Doubles move;

  FreeColumns(Objective objective, Products products, Workers workers, Workspace workspace) {
    this.objective = objective;
    this.products = products;
    this.workers = workers;
    this.columns = objective.columns();
    this.inverseDiagonal = workspace.doubles(columns);
    this.residual = workspace.doubles(columns);
    this.direction = workspace.doubles(columns);
    this.product = workspace.doubles(columns);
    this.move = workspace.doubles(objective.rows());
  }

  /** Adds the columns that the penalty pins, and tells whether any was new. */
  boolean include(Penalty penalty, Doubles weights, Doubles gradient) {
    int before = members.cardinality();
    for (int j = 0; j < columns; j++) {
      if (penalty.pins(j, weights.get(j), gradient.get(j))) {
        members.set(j);
      }
    }
    return members.cardinality() > before;
  }

  /** Whether each member's gradient is below 1e-12 of Cauchy and Schwarz's bound on it. */
  boolean atRoundingLevel(Doubles duals, Doubles gradient) {
    if (members.isEmpty()) {
      return true;
    }
    Doubles rowWeights = objective.rowWeights();
    double squares = 0;
    for (int i = 0; i < objective.rows(); i++) {
      squares += rowWeights.get(i) > 0 ? duals.get(i) * duals.get(i) / rowWeights.get(i) : 0;
    }
    columnSquares(rowWeights, product);
    double limit = 1e-12 * Math.sqrt(squares);
    return members.stream()
        .allMatch(j -> Math.abs(gradient.get(j)) <= limit * Math.sqrt(product.get(j)));
  }

  /** Zeroes the members' gradients, and returns Σ |gradient·weight| over them. */
  double dropRemainder(Doubles weights, Doubles gradient) {
    double sum = 0;
    for (int j = members.nextSetBit(0); j >= 0; j = members.nextSetBit(j + 1)) {
      sum += Math.abs(gradient.get(j) * weights.get(j));
      gradient.set(j, 0);
    }
    return sum;
  }

  /** Returns false, with the duals half moved, once the move costs more than the patience. */
  boolean project(Doubles room, Doubles duals, Doubles gradient, double patience, boolean roughly) {
    int rows = objective.rows();
    double allRoom = workers.sum(rows, (_, from, to) -> dense.sum(room, from, to));
    precondition(room, allRoom);
    residual.copyFrom(gradient, 0, columns);
    direction.clear(0, columns);
    double goal = 0;
    double cost = 0;
    double previous = Double.POSITIVE_INFINITY;
    for (int step = 0; step < 20 + 4 * Math.min(members.cardinality(), 500); step++) {
      double size = workers.sum(columns, (_, from, to) -> preconditionedSize(from, to));
      goal = step == 0 ? size * (roughly ? 1e-10 : 1e-22) : goal;
      if (!(size > goal)) {
        break;
      }
      double carry = size / previous;
      workers.forRange(
          columns,
          (_, from, to) -> dense.combine(1, product, carry, direction, direction, from, to));
      double bend = moveAlongDirection(room, allRoom);
      if (!(bend > 0)) {
        break;
      }
      double length = size / bend;
      cost += length * size;
      if (cost > patience) {
        return false;
      }
      workers.forRange(
          rows, (_, from, to) -> dense.combine(1, duals, -length, move, duals, from, to));
      workers.forRange(
          columns,
          (_, from, to) -> dense.combine(1, residual, -length, product, residual, from, to));
      previous = size;
    }
    return true;
  }

  private double preconditionedSize(int from, int to) {
    dense.multiply(inverseDiagonal, residual, product, from, to);
    return dense.dot(product, residual, from, to);
  }

  /** move = R·X·direction, centred, and product = Xᵀ·move. Returns direction·product. */
  private double moveAlongDirection(Doubles room, double allRoom) {
    int rows = objective.rows();
    products.margins(direction, new double[1], move);
    double mean =
        objective.intercept()
            ? workers.sum(rows, (_, from, to) -> dense.dot(room, move, from, to)) / allRoom
            : 0;
    double bend =
        workers.sum(
            rows,
            (_, from, to) -> {
              double sum = 0;
              for (int i = from; i < to; i++) {
                double centred = move.get(i) - mean;
                move.set(i, room.get(i) * centred);
                sum += room.get(i) * centred * centred;
              }
              return sum;
            });
    products.gradient(move, product);
    return bend;
  }

  private void precondition(Doubles room, double allRoom) {
    columnSquares(room, product);
    products.gradient(room, residual);
    for (int j = members.nextSetBit(0); j >= 0; j = members.nextSetBit(j + 1)) {
      double mean = objective.intercept() ? residual.get(j) * residual.get(j) / allRoom : 0;
      double spread = product.get(j) - mean;
      inverseDiagonal.set(j, spread > 1e-14 * product.get(j) ? 1 / spread : 0);
    }
  }

  private void columnSquares(Doubles rowFactors, Doubles out) {
    products.scatter(out, rowFactors, (_, value) -> value * value);
  }
}
