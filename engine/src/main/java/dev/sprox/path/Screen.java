package dev.sprox.path;

import dev.sprox.kernels.Doubles;
import dev.sprox.parallel.Workspace;
import java.util.List;

/**
 * Watches the columns outside the sweeps. As |x·u| ≤ |x·u₀| + ‖x‖·‖u − u₀‖, a column need not be
 * read until the slopes u have travelled far enough for it to matter.
 */
final class Screen {
  private static final double INSIDE = Double.NEGATIVE_INFINITY;

  private final Bundle bundle;
  private final Effort effort;
  private final double[] gradients;

  /** A column's pull is at most level + reach·travelled. Both start at zero, as u does. */
  private final Doubles levels;

  private double travelled;

  Screen(Bundle bundle, Effort effort, Workspace workspace) {
    this.bundle = bundle;
    this.effort = effort;
    this.gradients = new double[bundle.width];
    this.levels = workspace.doubles(bundle.columns.rows());
  }

  /**
   * Admits every column whose pull is above the threshold.
   *
   * @param distance how far the slopes have moved since the last scan
   */
  void scan(Doubles slopes, double distance, double threshold, List<Coordinate> admitted) {
    travelled += distance;
    int columns = bundle.columns.rows();
    for (int column = next(0, threshold); column < columns; column = next(column + 1, threshold)) {
      effort.visit(column);
      bundle.kernels.dot(bundle.columns, column, slopes, gradients);
      if (!watch(column, gradients, threshold)) {
        admitted.add(new Coordinate(column, gradients));
      }
    }
  }

  private int next(int from, double threshold) {
    int column = from;
    int columns = bundle.columns.rows();
    while (column < columns
        && levels.get(column) + bundle.reach.get(column) * travelled <= threshold) {
      column++;
    }
    return column;
  }

  /** Takes a column if its pull, at the slopes of the last scan, is within the threshold. */
  boolean watch(int column, double[] itsGradients, double threshold) {
    double pull = bundle.pull(column, itsGradients);
    boolean weak = pull <= threshold;
    levels.set(column, weak ? pull - bundle.reach.get(column) * travelled : INSIDE);
    return weak;
  }
}
