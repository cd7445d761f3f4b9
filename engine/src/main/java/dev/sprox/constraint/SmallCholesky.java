package dev.sprox.constraint;

/**
 * L·Lᵀ of a small semidefinite matrix, held on the heap, since pair steps make one for each few
 * numbers that they move. A row that depends on earlier ones is dropped, so a consistent system
 * gets the solution that is zero there.
 */
public final class SmallCholesky {
  /** The squared sine of the least angle between a row and the span of the earlier ones. */
  private static final double INDEPENDENT = 1e-13;

  private final double[][] rows; // The diagonal holds reciprocals, and 0 for a dropped row.
  private final int rank;

  /** Factors the triangle in place. A zero on the diagonal drops that row. */
  public SmallCholesky(double[][] triangle) {
    this.rows = triangle;
    this.rank = factor(triangle);
  }

  /** The same for a caller that keeps the triangle. Returns the rank. */
  public static int factor(double[][] rows) {
    int rank = 0;
    for (int i = 0; i < rows.length; i++) {
      double[] row = rows[i];
      for (int j = 0; j < i; j++) {
        row[j] = (row[j] - Vectors.dot(row, rows[j], j)) * rows[j][j];
      }
      double pivot = row[i] - Vectors.dot(row, row, i);
      boolean kept = pivot > INDEPENDENT * row[i] && pivot > 0;
      row[i] = kept ? 1 / Math.sqrt(pivot) : 0;
      rank += kept ? 1 : 0;
    }
    return rank;
  }

  public static double[][] triangle(int size) {
    double[][] triangle = new double[size][];
    for (int i = 0; i < size; i++) {
      triangle[i] = new double[i + 1];
    }
    return triangle;
  }

  /** triangle += factor·v·vᵀ. */
  public static void addOuter(double factor, double[] v, double[][] triangle) {
    for (int i = 0; i < triangle.length; i++) {
      if (v[i] != 0) {
        Vectors.add(factor * v[i], v, triangle[i]);
      }
    }
  }

  /** triangle += factor·other. */
  public static void add(double factor, double[][] other, double[][] triangle) {
    for (int i = 0; i < triangle.length; i++) {
      Vectors.add(factor, other[i], triangle[i]);
    }
  }

  public int rank() {
    return rank;
  }

  public boolean dropped(int row) {
    return rows[row][row] == 0;
  }

  /** Replaces a right-hand side by the solution. */
  public void solve(double[] x) {
    solve(rows, x);
  }

  /** The same with a triangle that {@link #factor} has written. */
  public static void solve(double[][] rows, double[] x) {
    for (int i = 0; i < rows.length; i++) {
      x[i] = (x[i] - Vectors.dot(rows[i], x, i)) * rows[i][i];
    }
    for (int i = rows.length - 1; i >= 0; i--) {
      double[] row = rows[i];
      double value = x[i] * row[i];
      for (int j = 0; j < i; j++) {
        x[j] -= value * row[j];
      }
      x[i] = value;
    }
  }
}
