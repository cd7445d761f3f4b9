package dev.sprox.kernels;

/**
 * A matrix's rows where they lie, for when a copy would not pay. One instance serves one thread.
 */
public final class MatrixRows implements RowStore {
  private final Matrix matrix;
  private final Doubles norms;
  private int row;
  private double curvature;

  /** {@code norms} starts as zeros, and keeps each row's Σ x² from its first visit on. */
  public MatrixRows(Matrix matrix, Doubles norms) {
    this.matrix = matrix;
    this.norms = norms;
  }

  @Override
  public int seek(int chosen) {
    row = chosen;
    return (int) (matrix.start(row + 1) - matrix.start(row));
  }

  @Override
  public double dot(Doubles z) {
    double product = matrix.dot(row, z);
    curvature = norms.get(row);
    if (curvature == 0) {
      curvature = matrix.squaredNorm(row);
      norms.set(row, curvature);
    }
    return product;
  }

  @Override
  public double dot(Doubles z, Doubles shape) {
    long from = matrix.start(row);
    long to = matrix.start(row + 1);
    boolean dense = matrix.dense();
    double sum = 0;
    double squares = 0;
    for (long k = from; k < to; k++) {
      long column = dense ? k - from : matrix.column(k);
      double value = matrix.value(k);
      double scaled = value * shape.get(2 * column);
      sum += scaled * softThreshold(z.get(column), shape.get(2 * column + 1));
      squares += scaled * value;
    }
    curvature = squares;
    return sum;
  }

  /** Without branches, which would mispredict. Inside the limit it is zero only to rounding. */
  static double softThreshold(double z, double limit) {
    return z - 0.5 * (Math.abs(z + limit) - Math.abs(z - limit));
  }

  @Override
  public double curvature() {
    return curvature;
  }

  @Override
  public double omittedSquares() {
    return 0;
  }

  @Override
  public void axpy(double factor, Doubles z) {
    matrix.axpy(row, factor, z);
  }

  @Override
  public int touch(int other) {
    return matrix.touch(other);
  }

  @Override
  public int touchRare(int other, Doubles z) {
    return 0;
  }
}
