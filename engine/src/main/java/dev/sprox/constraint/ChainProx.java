package dev.sprox.constraint;

import dev.sprox.penalty.ElasticNet;

/**
 * Minimises Σ (metricⱼ/2)·wⱼ² − linearTermⱼ·wⱼ + net(w) + strength·Σ |wⱼ₊₁ − wⱼ| exactly, in linear
 * time.
 *
 * <p>This is Johnson's dynamic programme, extended to a metric, l1 and bounds. The derivative of
 * the best cost of weights 0 to j, as a function of wⱼ, is piecewise linear. Passing a link clips
 * it to ±strength, and wⱼ is later wⱼ₊₁ clamped to the two places where the clipping begins.
 */
final class ChainProx {
  private final ElasticNet net;
  private final double strength;
  // A deque of knots, at each of which the derivative's slope and offset change by these amounts.
  private final double[] places;
  private final double[] slopes;
  private final double[] offsets;
  private final double[] lows;
  private final double[] highs;
  private int head;
  private int tail;
  private double jumpAtZero; // The l1 terms' knot, which would fall inside the deque.

  ChainProx(ElasticNet net, double strength) {
    this.net = net;
    this.strength = strength;
    this.places = new double[2 * net.blocks() + 2];
    this.slopes = new double[places.length];
    this.offsets = new double[places.length];
    this.lows = new double[net.blocks()];
    this.highs = new double[net.blocks()];
  }

  void solve(double[] linearTerm, double[] metric, double[] weights) {
    int last = weights.length - 1;
    head = last + 2;
    tail = head;
    jumpAtZero = 0;
    for (int j = 0; j <= last; j++) {
      double l1 = net.l1().get(j);
      double slope = metric[j] + net.l2().get(j);
      double outer = l1 + (j == 0 ? 0 : strength);
      double lower = net.lower().get(j);
      double upper = net.upper().get(j);
      double start = net.ridgeSlope(j, 0) - linearTerm[j];
      jumpAtZero += 2 * l1;
      lows[j] = clipLeft(slope, start - outer, j == last ? 0 : -strength, lower, upper);
      highs[j] = j == last ? lows[j] : clipRight(slope, start + outer, lows[j], upper);
    }
    weights[last] = lows[last];
    for (int j = last - 1; j >= 0; j--) {
      weights[j] = Math.min(Math.max(weights[j + 1], lows[j]), highs[j]);
    }
  }

  /** Finds where the derivative reaches the level, and flattens it to the left of there. */
  private double clipLeft(double least, double start, double level, double lower, double upper) {
    double slope = least;
    double offset = start;
    double passed = lower;
    double next;
    while (true) {
      next = head < tail ? places[head] : Double.POSITIVE_INFINITY;
      boolean zero = jumpAtZero > 0 && next > 0;
      next = zero ? 0 : next;
      if (next > lower && !(next < upper && slope * next + offset < level)) {
        break;
      }
      passed = Math.max(passed, next);
      if (zero) {
        offset += jumpAtZero;
        jumpAtZero = 0;
      } else {
        slope += slopes[head];
        offset += offsets[head++];
      }
    }
    double root = (level - offset) / Math.max(slope, least);
    head--;
    places[head] = Math.min(Math.max(root, passed), Math.min(next, upper));
    slopes[head] = slope;
    offsets[head] = offset - level;
    return places[head];
  }

  /** The mirror image. It ends at the knot that {@link #clipLeft} has just made, if not before. */
  private double clipRight(double least, double start, double low, double upper) {
    double slope = least;
    double offset = start;
    double passed = upper;
    double next = low;
    while (head < tail) {
      boolean zero = jumpAtZero > 0 && places[tail - 1] <= 0;
      next = zero ? 0 : places[tail - 1];
      if (next < upper && !(slope * next + offset > strength)) {
        break;
      }
      passed = Math.min(passed, next);
      if (zero) {
        offset -= jumpAtZero;
        jumpAtZero = 0;
      } else {
        slope -= slopes[--tail];
        offset -= offsets[tail];
      }
    }
    boolean oneJump = head == tail;
    double root = (strength - offset) / Math.max(slope, least);
    places[tail] = oneJump ? low : Math.min(Math.max(root, next), passed);
    slopes[tail] = oneJump ? 0 : -slope;
    offsets[tail] = oneJump ? 2 * strength : strength - offset;
    return places[tail++];
  }

  /**
   * Writes the links' multipliers at a solution, from {@code first} on. Each exceeds the one before
   * by a subgradient of one weight's own terms: ranges go forward, and choices backward.
   */
  void multipliers(
      double[] linearTerm, double[] metric, double[] weights, double[] out, int first) {
    int last = weights.length - 1;
    double low = 0;
    double high = 0;
    for (int j = 0; j < last; j++) {
      double smooth = smoothSlope(j, linearTerm, metric, weights);
      low += smooth + kinkSlope(j, weights[j], -1);
      high += smooth + kinkSlope(j, weights[j], 1);
      double jump = strength * Math.signum(weights[j + 1] - weights[j]);
      low = jump != 0 ? jump : Math.min(Math.max(low, -strength), strength);
      high = jump != 0 ? jump : Math.min(Math.max(high, -strength), strength);
      lows[j] = low;
      highs[j] = high;
    }
    double multiplier = 0;
    for (int j = last; j > 0; j--) {
      multiplier -=
          smoothSlope(j, linearTerm, metric, weights) + net.l1().get(j) * Math.signum(weights[j]);
      multiplier = Math.min(Math.max(multiplier, lows[j - 1]), highs[j - 1]);
      out[first + j - 1] = multiplier;
    }
  }

  private double smoothSlope(int j, double[] linearTerm, double[] metric, double[] weights) {
    return metric[j] * weights[j] + net.ridgeSlope(j, weights[j]) - linearTerm[j];
  }

  /** The slope of the l1 term and the bounds, just to this side of the weight. */
  private double kinkSlope(int j, double weight, double side) {
    if (weight == (side < 0 ? net.lower() : net.upper()).get(j)) {
      return side * Double.POSITIVE_INFINITY;
    }
    return net.l1().get(j) * (weight == 0 ? side : Math.signum(weight));
  }
}
