package dev.sprox.solver.constrained;

import dev.sprox.constraint.CoupledPenalty;
import dev.sprox.penalty.ElasticNet;

/** A few runs of equal weights that move along a direction, and the penalty's kinks on the way. */
final class Line {
  final double[] direction;
  private final ElasticNet net;
  private final double fused;
  private final double[] point;
  private final int[] froms;
  private final int[] tos;
  private final double[] kinks;
  private final double[] jumps;
  private int size;
  private int kinkCount;

  Line(CoupledPenalty penalty, double[] point, int mostUnits) {
    this.net = penalty.net();
    this.fused = penalty.coupling().fused();
    this.point = point;
    this.direction = new double[mostUnits];
    this.froms = new int[mostUnits];
    this.tos = new int[mostUnits];
    this.kinks = new double[3 * mostUnits];
    this.jumps = new double[3 * mostUnits];
  }

  void clear() {
    size = 0;
  }

  void include(int from, int to) {
    froms[size] = from;
    tos[size++] = to;
  }

  int size() {
    return size;
  }

  int from(int unit) {
    return froms[unit];
  }

  int to(int unit) {
    return tos[unit];
  }

  /** The slope of the l1 and fused terms as this unit rises. */
  double kinkSlope(int unit) {
    double value = point[froms[unit]];
    double slope = 0;
    for (int j = froms[unit]; j < tos[unit]; j++) {
      slope += net.l1().get(j) * Math.signum(value);
    }
    slope += froms[unit] > 0 ? fused * Math.signum(value - point[froms[unit] - 1]) : 0;
    return slope + (tos[unit] < point.length ? fused * Math.signum(value - point[tos[unit]]) : 0);
  }

  /**
   * The t within the bounds that minimises slope·t + curvatureAlong·t²/2 + the penalty; l2's slope
   * is given.
   */
  double minimise(double slope, double curvatureAlong) {
    double least = Double.NEGATIVE_INFINITY;
    double most = Double.POSITIVE_INFINITY;
    double curvature = curvatureAlong;
    kinkCount = 0;
    for (int unit = 0; unit < size; unit++) {
      double rate = direction[unit];
      double value = point[froms[unit]];
      double l1 = 0;
      for (int j = froms[unit]; rate != 0 && j < tos[unit]; j++) {
        l1 += net.l1().get(j);
        curvature += net.l2().get(j) * rate * rate;
        double toLower = (net.lower().get(j) - value) / rate;
        double toUpper = (net.upper().get(j) - value) / rate;
        least = Math.max(least, rate > 0 ? toLower : toUpper);
        most = Math.min(most, rate > 0 ? toUpper : toLower);
      }
      addKink(value, rate, l1);
      if (fused > 0) {
        addLink(unit, froms[unit] - 1);
        addLink(unit, tos[unit]);
      }
    }
    double best = Math.min(Math.max(root(slope, curvature), least), most);
    return Double.isFinite(best) ? best : 0;
  }

  /** A link between two moving units is met from both sides, each with half its strength. */
  private void addLink(int unit, int neighbour) {
    if (neighbour < 0 || neighbour == point.length) {
      return;
    }
    double rate = direction[unit];
    double strength = fused;
    for (int other = 0; other < size; other++) {
      if (froms[other] <= neighbour && neighbour < tos[other]) {
        rate -= direction[other];
        strength /= 2;
      }
    }
    addKink(point[froms[unit]] - point[neighbour], rate, strength);
  }

  /** Notes the term strength·|value + rate·t|, keeping the kinks sorted. */
  private void addKink(double value, double rate, double strength) {
    if (strength > 0 && rate != 0) {
      int place = kinkCount++;
      for (; place > 0 && kinks[place - 1] > -value / rate; place--) {
        kinks[place] = kinks[place - 1];
        jumps[place] = jumps[place - 1];
      }
      kinks[place] = -value / rate;
      jumps[place] = strength * Math.abs(rate);
    }
  }

  private double root(double slope, double curvature) {
    double offset = slope;
    for (int k = 0; k < kinkCount; k++) {
      offset -= jumps[k];
    }
    for (int k = 0; k < kinkCount && offset + curvature * kinks[k] <= 0; k++) {
      offset += 2 * jumps[k];
      if (offset + curvature * kinks[k] >= 0) {
        return kinks[k];
      }
    }
    return curvature > 0 ? -offset / curvature : 0;
  }

  /** Where the unit is after a move of this length. Rounding does not make it miss a kink. */
  double valueAfter(int unit, double length) {
    double move = length * direction[unit];
    double value = point[froms[unit]] + move;
    double rounding = 1e-15 * (Math.abs(move) + Math.abs(value));
    value = Math.abs(value) <= rounding ? 0 : value;
    if (fused > 0 && froms[unit] > 0 && Math.abs(value - point[froms[unit] - 1]) <= rounding) {
      value = point[froms[unit] - 1];
    }
    if (fused > 0 && tos[unit] < point.length && Math.abs(value - point[tos[unit]]) <= rounding) {
      value = point[tos[unit]];
    }
    for (int j = froms[unit]; j < tos[unit]; j++) {
      value = net.clamp(j, value);
    }
    return value;
  }
}
