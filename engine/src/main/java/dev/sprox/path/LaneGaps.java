package dev.sprox.path;

import dev.sprox.kernels.Doubles;
import dev.sprox.loss.ScalarLoss;
import dev.sprox.objective.Certificate;
import dev.sprox.objective.Objective;
import dev.sprox.parallel.Workers;
import dev.sprox.parallel.Workspace;
import dev.sprox.penalty.ElasticNet;
import java.util.Arrays;
import java.util.List;

/**
 * The bound of a {@link Certificate} for each lane, with the model's slopes as the dual point.
 * Columns that the {@link Screen} watches have zero weight and a gradient within l1, so they add
 * nothing to either side, and the cost does not grow with their number.
 */
final class LaneGaps {
  /** The objective at the last {@link #addRows}. */
  final double[] objectives;

  final double[] gaps;
  final double[] penalties;
  private final Bundle bundle;
  private final ScalarLoss loss;
  private final Workers workers;
  private final RowBlock block;
  private final double[] scales;
  private final double[] conjugates;

  LaneGaps(Bundle bundle, Workers workers, Workspace workspace) {
    this.bundle = bundle;
    this.loss = (ScalarLoss) bundle.member(0).loss();
    this.workers = workers;
    this.block = RowBlock.of(bundle.rows(), 1, workspace);
    this.objectives = new double[bundle.lanes];
    this.gaps = new double[bundle.lanes];
    this.penalties = new double[bundle.lanes];
    this.scales = new double[bundle.lanes];
    this.conjugates = new double[bundle.lanes];
  }

  /** Sets the gaps to the columns' part, Σ h(w) + h*(−g) + g·w, which sweeps reduce. */
  void ofColumns(List<Coordinate> coordinates, ElasticNet[] nets) {
    for (int lane = 0; lane < nets.length; lane++) {
      ElasticNet net = nets[lane];
      double scale = 1 / gauge(coordinates, net, lane);
      double penalty = 0;
      double conjugate = 0;
      double product = 0;
      for (Coordinate at : coordinates) {
        double slope = -scale * at.gradients[lane];
        double low = net.lowestSlope(at.column);
        penalty += net.value(at.column, at.weights[lane]);
        conjugate += net.conjugate(at.column, Math.clamp(slope, low, net.highestSlope(at.column)));
        product += slope * at.weights[lane];
      }
      scales[lane] = scale;
      penalties[lane] = penalty;
      conjugates[lane] = conjugate;
      // Shrinking the dual point costs the rows about its square.
      gaps[lane] =
          penalty + conjugate - product + (1 - scale) * (1 - scale) * Math.abs(objectives[lane]);
    }
  }

  private static double gauge(List<Coordinate> coordinates, ElasticNet net, int lane) {
    double gauge = 1;
    for (Coordinate at : coordinates) {
      double slope = -at.gradients[lane];
      double limit = slope > 0 ? net.highestSlope(at.column) : net.lowestSlope(at.column);
      gauge = Math.max(gauge, slope / limit);
    }
    return gauge;
  }

  /**
   * Completes the gaps after {@link #ofColumns}, from fresh margins and settled slopes. A gap is
   * infinite if the model has put a slope outside the loss's range.
   */
  void addRows(RowModel model) {
    double[] totals = new double[bundle.width];
    System.arraycopy(penalties, 0, objectives, 0, bundle.lanes);
    double[] dual = Arrays.copyOf(conjugates, bundle.lanes);
    for (int from = 0, size; from < bundle.rows(); from += size) {
      workers.checkpoint();
      size = Math.min(RowBlock.ROWS, bundle.rows() - from);
      bundle.kernels.addTotals(model.slopes, totals, from, from + size);
      for (int lane = 0; lane < bundle.lanes; lane++) {
        Objective member = bundle.member(lane);
        Doubles labels = member.labels().slice(from, size);
        Doubles weights = member.rowWeights().slice(from, size);
        gather(model.margins(), from, size, lane, block.margins());
        objectives[lane] += loss.evaluate(block.rows(labels, weights), 0, size);
        gather(model.slopes, from, size, lane, block.slopes());
        dual[lane] +=
            inRange(labels, weights, block.slopes(), size)
                ? loss.conjugate(
                        labels, weights, block.slopes(), scales[lane], block.curvatures(), 0, size)
                    - scales[lane] * offsetProduct(member, from, size)
                : Double.POSITIVE_INFINITY;
      }
    }
    for (int lane = 0; lane < bundle.lanes; lane++) {
      double imbalance = Math.abs(totals[lane] * model.intercepts[lane]); // Rounding alone.
      gaps[lane] = Math.max(0, objectives[lane] + dual[lane] + imbalance);
    }
  }

  private void gather(Doubles source, long from, int size, int lane, Doubles out) {
    int width = bundle.width;
    for (int i = 0; i < size; i++) {
      out.set(i, source.get((from + i) * width + lane));
    }
  }

  private boolean inRange(Doubles labels, Doubles weights, Doubles slopes, int size) {
    for (int i = 0; i < size; i++) {
      double label = labels.get(i);
      double weight = weights.get(i);
      double slope = slopes.get(i);
      if (slope < weight * loss.lowestSlope(label) || slope > weight * loss.highestSlope(label)) {
        return false;
      }
    }
    return true;
  }

  private double offsetProduct(Objective member, int from, int size) {
    double sum = 0;
    for (int i = 0; member.offsets() != null && i < size; i++) {
      sum += block.slopes().get(i) * member.offset(from + i);
    }
    return sum;
  }

  double heldOutLoss(RowModel model, int lane) {
    Folds folds = bundle.family.folds();
    return folds.heldOutLoss(bundle.firstMember + lane, model.margins(), bundle.width, lane, block);
  }
}
