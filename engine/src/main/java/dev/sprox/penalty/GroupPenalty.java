package dev.sprox.penalty;

import dev.sprox.kernels.memory.Doubles;
import dev.sprox.kernels.memory.Ints;

/**
 * Σ strength_g·‖w_g‖₂ on top of an elastic net with bounds: the sparse group lasso. Group g owns
 * the weights members[starts[g]] to members[starts[g + 1] − 1], and groupOf is the inverse.
 *
 * <p>The prox and the conjugate both maximise z·w − net(w) − (extra/2)·‖w‖² − λ‖w‖. The norm acts
 * as a further ridge t with t·‖w(t)‖ = λ, where w(t) is the net's own maximiser; t·‖w(t)‖ grows
 * with t, so one root settles a group.
 */
public record GroupPenalty(
    ElasticNet net, PerWeight strength, int blocks, Ints starts, Ints members, Ints groupOf)
    implements Penalty {
  private static final double SMALLEST_RIDGE = 1e-140;
  public static final double LARGEST_RIDGE = 1e140;

  public GroupPenalty with(ElasticNet newNet, double newStrength) {
    return new GroupPenalty(
        newNet, strength.withCommon(newStrength), blocks, starts, members, groupOf);
  }

  @Override
  public Penalty withNet(ElasticNet other) {
    return with(other, strength.common());
  }

  /** Gives every weight the least of its group's values, as a prox step needs one step a group. */
  public void spreadLeast(Doubles values, int from, int to) {
    for (int group = from; group < to; group++) {
      double least = Double.POSITIVE_INFINITY;
      for (int k = starts.get(group); k < starts.get(group + 1); k++) {
        least = Math.min(least, values.get(members.get(k)));
      }
      for (int k = starts.get(group); k < starts.get(group + 1); k++) {
        values.set(members.get(k), least);
      }
    }
  }

  @Override
  public double value(Doubles weights, int from, int to) {
    double sum = 0;
    for (int group = from; group < to; group++) {
      double squares = 0;
      for (int k = starts.get(group); k < starts.get(group + 1); k++) {
        int index = members.get(k);
        double weight = weights.get(index);
        squares += weight * weight;
        sum += net.value(index, weight);
      }
      sum += strength.get(group) * Math.sqrt(squares);
    }
    return sum;
  }

  @Override
  public void prox(Doubles weights, double step, int from, int to) {
    for (int group = from; group < to; group++) {
      double ridge = step == 0 ? 0 : ridge(group, weights, 1 / step, 1 / step);
      for (int k = starts.get(group); k < starts.get(group + 1); k++) {
        int index = members.get(k);
        double point = weights.get(index);
        weights.set(
            index,
            step == 0
                ? net.clamp(index, point)
                : net.maximiser(index, point / step, 1 / step + ridge) + 0.0);
      }
    }
  }

  @Override
  public double gauge(Doubles gradient, int from, int to) {
    double gauge = 0;
    for (int group = from; group < to; group++) {
      double radius = strength.get(group);
      if (radius == 0) {
        for (int k = starts.get(group); k < starts.get(group + 1); k++) {
          gauge = Math.max(gauge, net.gauge(gradient, members.get(k), members.get(k) + 1));
        }
      } else if (gauge == 0 || excessNorm(group, gradient, gauge) > radius) {
        double low = gauge;
        double high = excessNorm(group, gradient, 0) / radius;
        for (int round = 0; round < 200 && high - low > 1e-15 * high; round++) {
          double middle = (low + high) / 2;
          if (excessNorm(group, gradient, middle) > radius) {
            low = middle;
          } else {
            high = middle;
          }
        }
        gauge = Math.max(gauge, high * (1 + 1e-14));
      }
    }
    return gauge;
  }

  /**
   * The norm of the part of −gradient/t that the net's slopes can't take. At t = 0 it is the limit
   * of t times that norm.
   */
  private double excessNorm(int group, Doubles gradient, double t) {
    double squares = 0;
    for (int k = starts.get(group); k < starts.get(group + 1); k++) {
      int index = members.get(k);
      double entry = gradient.get(index);
      double limit = entry > 0 ? -net.lowestSlope(index) : net.highestSlope(index);
      if (limit < Double.POSITIVE_INFINITY) {
        double excess = t == 0 ? entry : Math.max(0, Math.abs(entry) / t - limit);
        squares += excess * excess;
      }
    }
    return Math.sqrt(squares);
  }

  /** For any p with ‖p‖ ≤ λ, h*(z) ≤ net*(z − p). This takes p = t·w(t). */
  @Override
  public double conjugate(Doubles gradient, double scale, int from, int to) {
    double sum = 0;
    for (int group = from; group < to; group++) {
      double ridge = ridge(group, gradient, -scale, 0);
      for (int k = starts.get(group); k < starts.get(group + 1); k++) {
        int index = members.get(k);
        if (ridge == Double.POSITIVE_INFINITY) {
          sum -= net.value(index, 0);
        } else {
          double slope = -scale * gradient.get(index);
          double rest = ridge == 0 ? slope : slope - ridge * net.maximiser(index, slope, ridge);
          sum +=
              net.conjugate(
                  index, Math.min(Math.max(rest, net.lowestSlope(index)), net.highestSlope(index)));
        }
      }
    }
    return sum;
  }

  /** The ridge t for slopes z = scale·source; infinite when the whole group is zero. */
  private double ridge(int group, Doubles source, double scale, double extra) {
    double radius = strength.get(group);
    if (radius == 0) {
      return 0;
    }
    double limit = ridgeNorm(group, source, scale, extra, LARGEST_RIDGE);
    if (limit <= radius) {
      return Double.POSITIVE_INFINITY;
    }
    if (net.l2().uniform() && !net.bounded()) {
      return (net.l2().common() + extra) * radius / (limit - radius);
    }
    double low = SMALLEST_RIDGE;
    double high = LARGEST_RIDGE;
    while (high > low * (1 + 1e-15)) {
      double middle = Math.sqrt(low * high);
      if (middle <= low || middle >= high) {
        break;
      } else if (ridgeNorm(group, source, scale, extra, middle) > radius) {
        high = middle;
      } else {
        low = middle;
      }
    }
    return low;
  }

  /** t·‖w(t)‖. */
  private double ridgeNorm(int group, Doubles source, double scale, double extra, double t) {
    double squares = 0;
    for (int k = starts.get(group); k < starts.get(group + 1); k++) {
      int index = members.get(k);
      double part = t * net.maximiser(index, scale * source.get(index), extra + t);
      squares += part * part;
    }
    return Math.sqrt(squares);
  }

  @Override
  public boolean hasFreeWeights() {
    return !strength.uniform() && net.hasFreeWeights();
  }

  @Override
  public boolean pins(int index, double weight, double gradient) {
    return strength.get(groupOf.get(index)) == 0 && net.pins(index, weight, gradient);
  }

  @Override
  public GroupPenalty groups() {
    return this;
  }

  @Override
  public int firstWeight(int block) {
    return members.get(starts.get(block));
  }
}
