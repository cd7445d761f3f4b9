package dev.sprox.constraint;

import dev.sprox.penalty.ElasticNet;
import java.util.Arrays;

/**
 * Minimises a quadratic plus any coupled penalty by Mehrotra's primal-dual method. Its count of
 * steps hardly depends on how badly the rows are conditioned.
 *
 * <p>The l1 terms and the bounds become rows too. Each row splits as k·w − target = s₊ − s₋, with a
 * slack s for each finite end of its multiplier's range, and that slack times the multiplier's room
 * on that side is driven to zero.
 */
public final class InteriorPoint {
  private static final int MOST_STEPS = 100;
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  private final ElasticNet net;
  private final Coupling rows;
  private final int ownRows;
  private final SaddleSystem system;
  // One entry for each finite end of a range.
  private final int[] rowOf;
  private final double[] signs;
  private final double[] slacks;
  private final double[] rooms;
  private final double[] aims;
  private final double[] slackMoves;
  private final double[] multipliers;
  private final double[] give;
  private final double[] ridge;
  private final double[] move;
  private final double[] multiplierMoves;

  public InteriorPoint(CoupledPenalty penalty, Runnable checkpoint) {
    this.net = penalty.net();
    this.ownRows = penalty.coupling().rows();
    this.rows = withSeparableTerms(penalty.coupling(), net);
    this.system = new SaddleSystem(rows, checkpoint);
    int[] ends = new int[2 * rows.rows()];
    this.signs = new double[ends.length];
    int count = 0;
    for (int end = 0; end < ends.length; end++) {
      if (Double.isFinite((end % 2 == 0 ? rows.highest : rows.lowest)[end / 2])) {
        ends[count] = end / 2;
        signs[count++] = end % 2 == 0 ? 1 : -1;
      }
    }
    this.rowOf = Arrays.copyOf(ends, count);
    this.slacks = new double[count];
    this.rooms = new double[count];
    this.aims = new double[count];
    this.slackMoves = new double[count];
    this.multipliers = new double[rows.rows()];
    this.give = new double[rows.rows()];
    this.multiplierMoves = new double[rows.rows()];
    this.move = new double[rows.columns()];
    this.ridge = new double[rows.columns()];
    Arrays.setAll(ridge, net.l2()::get);
  }

  private static Coupling withSeparableTerms(Coupling coupling, ElasticNet net) {
    Coupling.Builder builder = coupling.firstRows(coupling.rows());
    for (int j = 0; j < coupling.columns(); j++) {
      double lower = net.lower().get(j);
      double upper = net.upper().get(j);
      if (net.l1().get(j) > 0) {
        builder.entry(j, 1).penalised(net.l1().get(j));
      }
      if (lower > -INFINITY) {
        builder.entry(j, 1).row(lower, -INFINITY, lower == upper ? INFINITY : 0);
      }
      if (upper < INFINITY && lower < upper) {
        builder.entry(j, 1).row(upper, 0, INFINITY);
      }
    }
    return builder.build();
  }

  /**
   * Moves the weights to the minimum of gradient·d + dᵀHd/2 + penalty(weights + d).
   *
   * @param size about how far the objective can fall
   * @param goal the error to leave in it
   * @return the multipliers of the penalty's own rows
   */
  public double[] minimise(
      Curvature curvature, double[] gradient, double[] weights, double size, double goal) {
    start(curvature.metric(), weights, size / Math.max(1, slacks.length));
    double[] slope = gradient.clone();
    double infeasibility = 1;
    for (int step = 0; step < MOST_STEPS; step++) {
      double gap = Vectors.dot(slacks, rooms);
      if (gap <= goal && infeasibility * size <= goal) {
        break;
      }
      Arrays.fill(give, 0);
      for (int end = 0; end < slacks.length; end++) {
        give[rowOf[end]] += slacks[end] / rooms[end];
        aims[end] = 0;
      }
      system.factor(curvature, ridge, give);
      findMoves(curvature, slope, weights, 1e-6);
      centre(gap, Math.min(1, longestStep()));
      findMoves(curvature, slope, weights, 1e-12);
      double length = Math.min(1, 0.995 * longestStep());
      if (!(length > 1e-10) || !Double.isFinite(Vectors.dot(move, move))) {
        break;
      }
      take(curvature, length, slope, weights);
      infeasibility *= 1 - length;
    }
    Ties.snap(rows, give, curvature.metric(), weights);
    Arrays.setAll(weights, j -> net.clamp(j, weights[j]));
    return Arrays.copyOf(multipliers, ownRows);
  }

  private void start(double[] metric, double[] weights, double product) {
    Arrays.fill(multipliers, 0);
    for (int end = 0; end < slacks.length; end++) {
      int row = rowOf[end];
      double excess = Math.max(0, signs[end] * (rows.dot(row, weights) - rows.targets[row]));
      if (rows.lowest[row] == -rows.highest[row]) {
        rooms[end] = rows.highest[row];
        slacks[end] = excess + product / rooms[end];
      } else {
        slacks[end] = Math.max(excess, Math.sqrt(product * rows.compliance(row, metric)));
        rooms[end] = product / slacks[end];
        multipliers[row] = -signs[end] * rooms[end];
      }
    }
  }

  /** Newton's step toward slack·room = aim. */
  private void findMoves(Curvature curvature, double[] slope, double[] weights, double reduction) {
    for (int j = 0; j < move.length; j++) {
      move[j] = -slope[j] - ridge[j] * weights[j];
    }
    rows.addRows(-1, multipliers, move);
    for (int row = 0; row < give.length; row++) {
      multiplierMoves[row] = rows.targets[row] - rows.dot(row, weights);
    }
    for (int end = 0; end < slacks.length; end++) {
      multiplierMoves[rowOf[end]] += signs[end] * aims[end] / rooms[end];
    }
    system.solve(curvature, move, multiplierMoves, reduction, INFINITY);
    for (int end = 0; end < slacks.length; end++) {
      slackMoves[end] = (aims[end] - slacks[end] * roomMove(end)) / rooms[end] - slacks[end];
    }
  }

  private double roomMove(int end) {
    return -signs[end] * multiplierMoves[rowOf[end]];
  }

  private double longestStep() {
    double steepest = 0;
    for (int end = 0; end < slacks.length; end++) {
      steepest = Math.max(steepest, -slackMoves[end] / slacks[end]);
      steepest = Math.max(steepest, -roomMove(end) / rooms[end]);
    }
    return 1 / steepest;
  }

  /** Aims higher the less the predicted step gains, and corrects for its second-order term. */
  private void centre(double gap, double length) {
    double predicted = 0;
    for (int end = 0; end < slacks.length; end++) {
      predicted += (slacks[end] + length * slackMoves[end]) * (rooms[end] + length * roomMove(end));
    }
    double aim = Math.pow(Math.min(1, predicted / gap), 3) * gap / slacks.length;
    for (int end = 0; end < slacks.length; end++) {
      aims[end] = aim - length * slackMoves[end] * roomMove(end);
    }
  }

  private void take(Curvature curvature, double length, double[] slope, double[] weights) {
    for (int end = 0; end < slacks.length; end++) {
      slacks[end] += length * slackMoves[end];
      rooms[end] += length * roomMove(end);
    }
    Vectors.add(length, multiplierMoves, multipliers);
    Vectors.add(length, move, weights);
    double[] bent = new double[move.length];
    curvature.multiply(move, bent);
    Vectors.add(length, bent, slope);
  }
}
