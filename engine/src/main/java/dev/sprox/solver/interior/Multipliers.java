package dev.sprox.solver.interior;

import dev.sprox.kernels.Doubles;
import dev.sprox.parallel.Workers;
import dev.sprox.parallel.Workspace;

/**
 * The barrier's half of an interior-point method for terms max over low ≤ v ≤ high of v·e, where e
 * is affine in the weights. On the central path, e = (upper price) − (lower price), and each price
 * times the distance from v to its limit is μ. Eliminating the prices from Newton's equations
 * leaves dv = stiffness·(de + pull).
 */
final class Multipliers {
  /** The limits on one side. A distance of 0 means that the term has no such limit. */
  private record Limits(int sign, Doubles distances, Doubles prices, Doubles goals) {
    Limits(int sign, int terms, Workspace memory) {
      this(sign, memory.doubles(terms), memory.doubles(terms), memory.doubles(terms));
    }

    double priceChange(int term, double change) {
      double price = prices.get(term);
      return (goals.get(term) - price * sign * change) / distances.get(term) - price;
    }
  }

  private interface LimitValue {
    double of(Limits limits, int term);
  }

  private final Workers workers;
  private final int terms;
  private final Limits lower;
  private final Limits upper;
  private final Doubles values;
  private final Doubles stiffness;
  private final Doubles changes;
  private int limits;

  Multipliers(int terms, Workers workers, Workspace memory) {
    this.workers = workers;
    this.terms = terms;
    this.lower = new Limits(1, terms, memory);
    this.upper = new Limits(-1, terms, memory);
    this.values = memory.doubles(terms);
    this.stiffness = memory.doubles(terms);
    this.changes = memory.doubles(terms);
  }

  /** Starts a term in the middle of its interval, with prices that fit its residual. */
  void startBetween(int term, double low, double high, double residual, double mu) {
    double half = (high - low) / 2;
    values.set(term, low + half);
    start(lower, term, half, Math.max(0, -residual) + mu / half);
    start(upper, term, half, Math.max(0, residual) + mu / half);
  }

  /** Starts a term with v ≥ 0, which is the constraint e ≤ 0, as if it had this much room. */
  void startConstraint(int term, double room, double mu) {
    values.set(term, mu / room);
    start(lower, term, mu / room, room);
  }

  private void start(Limits side, int term, double distance, double price) {
    side.distances.set(term, distance);
    side.prices.set(term, price);
    limits++;
  }

  Doubles values() {
    return values;
  }

  /** Σ distance·price: the duality gap, once the equations hold. */
  double complementarity() {
    return sum((side, term) -> side.distances.get(term) * side.prices.get(term));
  }

  /** Aims straight at the optimum, and returns each term's stiffness. */
  Doubles predict() {
    workers.forRange(
        terms,
        (_, from, to) -> {
          for (int term = from; term < to; term++) {
            double give = give(lower, term) + give(upper, term);
            stiffness.set(term, give > 0 ? 1 / give : 0);
          }
          lower.goals.clear(from, to);
          upper.goals.clear(from, to);
        });
    return stiffness;
  }

  private static double give(Limits side, int term) {
    return side.distances.get(term) > 0 ? side.prices.get(term) / side.distances.get(term) : 0;
  }

  /**
   * Mehrotra's rule: centres as much as the predicted step fell short, and cancels its curvature.
   */
  void correct() {
    double step = longestStep();
    double now = complementarity();
    double then =
        sum(
            (side, term) ->
                (side.distances.get(term) + step * side.sign * changes.get(term))
                    * (side.prices.get(term) + step * side.priceChange(term, changes.get(term))));
    double mu = Math.pow(Math.max(0, then) / now, 3) * now / limits;
    sum(
        (side, term) -> {
          double change = changes.get(term);
          side.goals.set(term, mu - side.sign * change * side.priceChange(term, change));
          return 0;
        });
  }

  /** Writes what v would be after a full step that left the residuals as they are. */
  void drift(Doubles residuals, Doubles out) {
    workers.forRange(
        terms,
        (_, from, to) -> {
          for (int term = from; term < to; term++) {
            double pull = residuals.get(term) + push(lower, term) - push(upper, term);
            changes.set(term, stiffness.get(term) * pull);
            out.set(term, values.get(term) + changes.get(term));
          }
        });
  }

  private static double push(Limits side, int term) {
    return side.distances.get(term) > 0 ? side.goals.get(term) / side.distances.get(term) : 0;
  }

  /** Completes the direction that {@link #drift} began. */
  void follow(Doubles residualChanges) {
    workers.forRange(
        terms,
        (_, from, to) -> {
          for (int term = from; term < to; term++) {
            changes.add(term, stiffness.get(term) * residualChanges.get(term));
          }
        });
  }

  /** The step, of at most 1, that brings some distance or price to zero. */
  double longestStep() {
    return 1 / Math.max(1, Math.max(steepestFall(lower), steepestFall(upper)));
  }

  private double steepestFall(Limits side) {
    return workers.max(
        terms,
        (_, from, to) -> {
          double fall = 0;
          for (int term = from; term < to; term++) {
            if (side.distances.get(term) > 0) {
              double change = changes.get(term);
              fall = Math.max(fall, -side.sign * change / side.distances.get(term));
              fall = Math.max(fall, -side.priceChange(term, change) / side.prices.get(term));
            }
          }
          return fall;
        });
  }

  void move(double step) {
    sum(
        (side, term) -> {
          side.prices.add(term, step * side.priceChange(term, changes.get(term)));
          side.distances.add(term, step * side.sign * changes.get(term));
          values.add(term, side.sign > 0 ? step * changes.get(term) : 0);
          return 0;
        });
  }

  /** Sums over the limits that exist. */
  private double sum(LimitValue value) {
    return workers.sum(
        terms,
        (_, from, to) -> {
          double sum = 0;
          for (int term = from; term < to; term++) {
            sum += lower.distances.get(term) > 0 ? value.of(lower, term) : 0;
            sum += upper.distances.get(term) > 0 ? value.of(upper, term) : 0;
          }
          return sum;
        });
  }
}
