package dev.sprox.objective;

import dev.sprox.kernels.DenseKernels;
import dev.sprox.kernels.Doubles;
import dev.sprox.kernels.Kernels;
import dev.sprox.linalg.Products;
import dev.sprox.parallel.Workers;
import dev.sprox.parallel.Workspace;

/**
 * Newton's equations for the multinomial loss, (H + ridges)·d = −gradient, solved by conjugate
 * gradients. A row adds xxᵀ ⊗ s·(diag p − ppᵀ) to H. The preconditioner centres and scales each
 * column by the curvature that it meets in each class.
 */
public final class SoftmaxSystem {
  private final Objective objective;
  private final Products products;
  private final Workers workers;
  private final DenseKernels dense = Kernels.chosen().dense();
  private final int outputs;
  private final int length;

  /** These hold the weights and then the intercepts. */
  private final Doubles residual;

  private final Doubles direction;
  private final Doubles product;
  private final Doubles solution;
  private final Doubles ridges;
  private final Doubles inverseDiagonal;
  private final Doubles means;

  /** These hold a number for each row and class. A mass is s·p. */
  private final Doubles masses;

  private final Doubles move;

  public SoftmaxSystem(Objective objective, Products products, Workers workers, Workspace memory) {
    this.objective = objective;
    this.products = products;
    this.workers = workers;
    this.outputs = objective.outputs();
    this.length = objective.weights() + outputs;
    this.residual = memory.doubles(length);
    this.direction = memory.doubles(length);
    this.product = memory.doubles(length);
    this.solution = memory.doubles(length);
    this.ridges = memory.doubles(length);
    this.inverseDiagonal = memory.doubles(length);
    this.means = memory.doubles(length);
    this.masses = memory.doubles((long) objective.rows() * outputs);
    this.move = memory.doubles(masses.length());
  }

  /** The curvature that the penalty adds to each weight, to be set before {@link #prepare}. */
  public Doubles ridges() {
    return ridges;
  }

  /** Takes H at the point with these slopes. A weight whose ridge is negative is held still. */
  public void prepare(Doubles slopes) {
    workers.forRange(objective.rows(), (_, from, to) -> weigh(slopes, from, to));
    products.squares(move, inverseDiagonal);
    double[] totals = products.totals(move);
    if (objective.intercept()) {
      products.gradient(move, means);
    }
    workers.forRange(objective.columns(), (_, from, to) -> invertDiagonal(totals, from, to));
    for (int k = 0; objective.intercept() && k < outputs; k++) {
      inverseDiagonal.set(objective.weights() + k, totals[k] > 0 ? 1 / totals[k] : 0);
    }
  }

  /** Writes the masses, and H's diagonal in the margins to {@code move}. */
  private void weigh(Doubles slopes, int from, int to) {
    for (int i = from; i < to; i++) {
      double weight = objective.rowWeights().get(i);
      for (int k = i * outputs; k < (i + 1) * outputs; k++) {
        double size = Math.abs(slopes.get(k));
        masses.set(k, slopes.get(k));
        move.set(k, size < weight ? size * (1 - size / weight) : 0);
      }
      masses.add((long) i * outputs + (long) objective.labels().get(i), weight);
    }
  }

  private void invertDiagonal(double[] totals, int from, int to) {
    for (int j = from; j < to; j++) {
      for (int k = 0, index = j * outputs; k < outputs; k++, index++) {
        double mean = totals[k] > 0 ? means.get(index) / totals[k] : 0;
        double squares = inverseDiagonal.get(index);
        double spread = squares - mean * mean * totals[k];
        double bend = (spread > 1e-14 * squares ? spread : squares) + ridges.get(index);
        means.set(index, mean);
        inverseDiagonal.set(index, ridges.get(index) >= 0 && bend > 1e-290 ? 1 / bend : 0);
      }
    }
  }

  /**
   * Solves until the residual's square has fallen by {@code reduction}. Returns the steps taken.
   *
   * @param patience give up, and return −1, once dᵀ·H·d is seen to pass this
   */
  public int solve(
      Doubles gradient, double[] slopeSums, double reduction, int mostSteps, double patience) {
    workers.forRange(
        objective.weights(), (_, f, t) -> dense.combine(-1, gradient, 0, gradient, residual, f, t));
    for (int k = 0; k < outputs; k++) {
      residual.set(objective.weights() + k, objective.intercept() ? -slopeSums[k] : 0);
    }
    workers.forRange(length, (_, from, to) -> solution.clear(from, to));
    double size = precondition();
    double goal = reduction * size;
    double carry = 0;
    double cost = 0;
    int steps = 0;
    while (steps < mostSteps && size > goal) {
      mix(product, carry, direction, direction);
      double bend = multiply();
      steps++;
      if (!(bend > 0)) {
        break;
      }
      double reach = size / bend;
      cost += reach * size;
      if (cost > patience) {
        return -1;
      }
      mix(solution, reach, direction, solution);
      mix(residual, -reach, product, residual);
      double previous = size;
      size = precondition();
      carry = size / previous;
    }
    return steps;
  }

  /** The solution's weights. */
  public Doubles weights() {
    return solution.slice(0, objective.weights());
  }

  /** The solution's intercepts. */
  public double[] intercepts() {
    return tail(solution);
  }

  /** The change in the slopes that the solution makes, to first order. It costs a pass. */
  Doubles slopeChanges() {
    bendRows(solution);
    return move;
  }

  /** product = M⁻¹·residual. Returns product·residual. */
  private double precondition() {
    double[] sums = tail(residual);
    if (!objective.intercept()) {
      workers.forRange(
          length, (_, f, t) -> dense.multiply(inverseDiagonal, residual, product, f, t));
    } else {
      double[] shifts =
          workers.sums(objective.columns(), outputs, (f, t, out) -> centre(sums, out, f, t));
      for (int k = 0, index = objective.weights(); k < outputs; k++, index++) {
        product.set(index, inverseDiagonal.get(index) * sums[k] - shifts[k]);
      }
    }
    return workers.sum(length, (_, from, to) -> dense.dot(product, residual, from, to));
  }

  private void centre(double[] sums, double[] shifts, int from, int to) {
    for (int j = from; j < to; j++) {
      for (int k = 0, index = j * outputs; k < outputs; k++, index++) {
        double mean = means.get(index);
        double value = inverseDiagonal.get(index) * (residual.get(index) - mean * sums[k]);
        product.set(index, value);
        shifts[k] += mean * value;
      }
    }
  }

  /** product = (H + ridges)·direction. Returns product·direction. */
  private double multiply() {
    bendRows(direction);
    workers.forRange(length, (_, from, to) -> dense.multiply(ridges, direction, product, from, to));
    products.addGradient(move, product);
    double[] totals = objective.intercept() ? products.totals(move) : new double[outputs];
    product.slice(objective.weights(), outputs).copyFrom(totals);
    return workers.sum(length, (_, from, to) -> dense.dot(product, direction, from, to));
  }

  /** move = s·(diag p − ppᵀ)·m, for the margins m of this vector. */
  private void bendRows(Doubles vector) {
    products.margins(vector, tail(vector), move);
    workers.forRange(
        objective.rows(),
        (_, from, to) -> {
          for (int i = from; i < to; i++) {
            double sum = 0;
            for (int k = i * outputs; k < (i + 1) * outputs; k++) {
              sum += masses.get(k) * move.get(k);
            }
            double mean = sum == 0 ? 0 : sum / objective.rowWeights().get(i);
            for (int k = i * outputs; k < (i + 1) * outputs; k++) {
              move.set(k, masses.get(k) * (move.get(k) - mean));
            }
          }
        });
  }

  private void mix(Doubles x, double factor, Doubles y, Doubles out) {
    workers.forRange(length, (_, from, to) -> dense.combine(1, x, factor, y, out, from, to));
  }

  private double[] tail(Doubles vector) {
    return vector.slice(objective.weights(), outputs).toArray();
  }
}
