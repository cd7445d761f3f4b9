package dev.sprox.kernels;

/** One worker's rows, as a method that visits them one at a time uses them. */
public interface RowStore {
  /** Chooses the row for the products that follow, and returns its number of entries. */
  int seek(int row);

  /** x·z. The {@link #curvature} becomes ‖x‖². */
  double dot(Doubles z);

  /**
   * x·w for w = gain·softThreshold(z, limit), with each column's gain and limit side by side in
   * {@code shape}. The {@link #curvature} becomes Σ gain·x².
   */
  double dot(Doubles z, Doubles shape);

  /** How fast the last product grows as z moves along its row. */
  double curvature();

  /** Σ x² over the row's entries that were left out, if the store was asked to keep that. */
  double omittedSquares();

  /** z += factor·x. */
  void axpy(double factor, Doubles z);

  /** Starts to fetch any row. As with {@link Matrix#touch}, the caller must keep the result. */
  int touch(int row);

  /** Starts to fetch the elements of z at any row's rare columns. */
  int touchRare(int row, Doubles z);
}
