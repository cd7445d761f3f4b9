package dev.sprox.solver.interior;

import dev.sprox.constraint.Cholesky;
import dev.sprox.kernels.Doubles;
import dev.sprox.kernels.Matrix;
import dev.sprox.linalg.Products;
import dev.sprox.objective.Objective;
import dev.sprox.penalty.ElasticNet;
import dev.sprox.solver.Run;

/**
 * The matrix A whose rows are the problem's kinks: the data's rows, then w for each weight's l1, w
 * for its upper bound, and −w for its lower one. The unknowns are the intercept, then the weights.
 */
final class NormalEquations {
  private final Run run;
  private final Objective objective;
  private final ElasticNet penalty;
  private final Products products;
  private final Doubles perColumn;

  /**
   * The mean of a column that is in every row, and else 0. Taking it off keeps the matrix's digits.
   */
  private final double[] centres;

  private final int rows;
  private final int columns;

  NormalEquations(Run run, ElasticNet penalty) {
    this.run = run;
    this.objective = run.objective();
    this.penalty = penalty;
    this.products = run.certificate().products();
    this.rows = objective.rows();
    this.columns = objective.columns();
    this.perColumn = run.workspace().doubles(columns);
    products.gradient(objective.rowWeights(), perColumn);
    this.centres = perColumn.toArray();
    int[] present = new int[columns];
    Matrix matrix = objective.matrix();
    for (int row = 0; objective.intercept() && row < rows; row++) {
      if (row % 256 == 0) {
        run.workers().checkpoint();
      }
      for (long entry = matrix.start(row), end = matrix.start(row + 1); entry < end; entry++) {
        present[matrix.column(entry)]++;
      }
    }
    for (int j = 0; j < columns; j++) {
      centres[j] = present[j] == rows ? centres[j] : 0;
    }
  }

  double centre(int column) {
    return centres[column];
  }

  int count() {
    return rows + 3 * columns;
  }

  int l1(int column) {
    return rows + 3 * column;
  }

  int upper(int column) {
    return l1(column) + 1;
  }

  int lower(int column) {
    return l1(column) + 2;
  }

  /** out = A·x. */
  void multiply(double[] x, Doubles out) {
    for (int j = 0; j < columns; j++) {
      perColumn.set(j, x[j + 1]);
      out.set(l1(j), x[j + 1]);
      out.set(upper(j), x[j + 1]);
      out.set(lower(j), -x[j + 1]);
    }
    products.margins(perColumn, new double[] {x[0]}, out);
  }

  /** Each term's distance past its kink. That of an absent bound is 0. */
  void residuals(double[] x, Doubles out) {
    multiply(x, out);
    for (int i = 0; i < rows; i++) {
      out.add(i, objective.offset(i) - objective.labels().get(i));
    }
    for (int j = 0; j < columns; j++) {
      double high = penalty.upper().get(j);
      double low = penalty.lower().get(j);
      out.set(upper(j), Double.isFinite(high) ? x[j + 1] - high : 0);
      out.set(lower(j), Double.isFinite(low) ? low - x[j + 1] : 0);
    }
  }

  /** −(Aᵀ·v + l2·x). */
  double[] imbalance(Doubles v, double[] x) {
    double[] out = new double[columns + 1];
    products.gradient(v, perColumn);
    out[0] = objective.intercept() ? -products.totals(v)[0] : 0;
    for (int j = 0; j < columns; j++) {
      double own =
          v.get(l1(j)) + v.get(upper(j)) - v.get(lower(j)) + penalty.l2().get(j) * x[j + 1];
      out[j + 1] = -perColumn.get(j) - own;
    }
    return out;
  }

  /** Replaces a right-hand side by the solution, given a {@link #factor}. */
  void solve(Cholesky factor, double[] x) {
    for (int j = 0; j < columns; j++) {
      x[j + 1] -= centres[j] * x[0];
    }
    factor.solve(x);
    for (int j = 0; j < columns; j++) {
      x[0] -= centres[j] * x[j + 1];
    }
  }

  /** Factors Aᵀ·diag(stiffness)·A + l2, with the columns centred. */
  Cholesky factor(Doubles stiffness) {
    Matrix matrix = objective.matrix();
    double[][][] parts = new double[Math.min(8, run.workers().parts(matrix))][][];
    for (int part = 0; part < parts.length; part++) {
      parts[part] = Cholesky.triangle(columns + 1);
    }
    run.workers()
        .forRows(
            matrix,
            parts.length,
            (worker, from, to) -> addRows(stiffness, parts[worker], from, to));
    double[][] sum = parts[0];
    for (int part = 1; part < parts.length; part++) {
      Cholesky.add(1, parts[part], sum);
    }
    sum[0][0] = objective.intercept() ? sum[0][0] : 0; // A zero drops it.
    for (int j = 0; j < columns; j++) {
      sum[j + 1][j + 1] +=
          stiffness.get(l1(j))
              + stiffness.get(upper(j))
              + stiffness.get(lower(j))
              + penalty.l2().get(j);
    }
    return new Cholesky(sum);
  }

  private void addRows(Doubles stiffness, double[][] triangle, int from, int to) {
    Matrix matrix = objective.matrix();
    int[] places = new int[columns + 1];
    double[] values = new double[columns + 1];
    values[0] = 1;
    for (int row = from; row < to; row++) {
      int count = 1;
      for (long entry = matrix.start(row), end = matrix.start(row + 1); entry < end; entry++) {
        places[count] = matrix.column(entry) + 1;
        values[count++] = matrix.value(entry) - centres[matrix.column(entry)];
      }
      for (int a = 0; a < count; a++) {
        double[] line = triangle[places[a]];
        double factor = stiffness.get(row) * values[a];
        for (int b = 0; b <= a; b++) {
          line[places[b]] += factor * values[b];
        }
      }
    }
  }
}
