package dev.sprox.solver.dual;

import dev.sprox.kernels.arithmetic.DenseKernels;
import dev.sprox.kernels.layout.Matrix;
import dev.sprox.kernels.memory.Doubles;
import dev.sprox.linalg.RowSample;
import dev.sprox.parallel.Exchange;
import java.util.Arrays;

/**
 * Rows have much in common, so workers all correct an error along the mean row, and would overshoot
 * together. Of a round's change in that direction the weights follow only a share. The rest is
 * pending, and is offered again at the next sweep.
 *
 * <p>That is the proximal point method with a term in one direction. It keeps a rate of about one
 * correction in a round, and shortens no row's step, as magnifying all common columns would.
 */
final class MeanDamping {

  private final Exchange exchange;
  private final Doubles mean;

  /** How far the mean row's margin moves with each element of a change. */
  private final Doubles pulls;

  /** What z has yet to take. */
  final double[] pending;

  /** The multiple of the mean row that is held back for each unit of a change in its margin. */
  private double heldPerMargin;

  MeanDamping(Matrix matrix, Doubles meanRow, Exchange exchange) {
    int columns = RowSample.commonColumns(matrix, exchange.due(1));
    this.exchange = exchange;
    this.mean = meanRow;
    this.pulls = Doubles.of(new double[columns]);

    this.pending = new double[columns];
  }

  /** Sets the share for a sweep in which the duals answer their margins at this rate. */
  void tune(WeightMap map, double response) {
    for (int j = 0; j < pending.length; j++) {
      pulls.set(j, mean.get(j) * map.gain(j) / map.sigmaPrime(j));
    }
    double norm = margin(mean);
    double share = 1 / Math.clamp(response * norm / exchange.rounds(), 1, exchange.parts());
    heldPerMargin = norm > 0 ? (1 - share) / norm : 0;
  }

  /** How far a change moves the mean row's margin. */
  double margin(Doubles change) {
    return DenseKernels.dot(pulls, change, 0, pending.length);
  }

  /**
   * Moves what is not yet due from a range of a change with this {@link #margin} to the pending.
   */
  void hold(Doubles change, double margin, int from, int to) {
    double held = heldPerMargin * margin;
    int end = Math.min(to, pending.length);
    if (held != 0 && from < end) {
      DenseKernels.combine(1, change, -held, mean, change, from, end);
      DenseKernels.combine(1, Doubles.of(pending), held, mean, Doubles.of(pending), from, end);
    }
  }

  /** Adds to z what is now due of the pending. */
  void release(WeightMap map, Doubles z) {
    Doubles change = Doubles.of(pending.clone());
    Arrays.fill(pending, 0);
    hold(change, margin(change), 0, pending.length);
    for (int j = 0; j < pending.length; j++) {
      z.add(j, change.get(j) / map.sigmaPrime(j));
    }
  }

  /** The share of the gap that is due to the weights' lag behind the duals. */
  double gap(WeightMap map) {
    double sum = 0;
    for (int j = 0; j < pending.length; j++) {
      sum += map.gain(j) / map.sigmaPrime(j) * pending[j] * pending[j];
    }
    return sum / 2;
  }
}
