package dev.sprox.penalty;

import dev.sprox.kernels.memory.Doubles;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A number for each weight: {@code common}, times that weight's factor if there are factors.
 *
 * @param added a second such term
 */
public record PerWeight(double common, @Nullable Doubles factors, @Nullable Added added) {
  /**
   * @param positive whether the sum of both terms is known to be above zero for every weight
   */
  public record Added(double common, Doubles factors, boolean positive) {}

  public PerWeight(double common, @Nullable Doubles factors) {
    this(common, factors, null);
  }

  public static PerWeight all(double value) {
    return new PerWeight(value, null);
  }

  public double get(int index) {
    double own = factors == null ? common : common * factors.get(index);
    return added == null ? own : own + added.common * added.factors.get(index);
  }

  /** Writes those of {@code count} weights, with a second array for scratch. */
  void read(int from, int count, double[] into, double[] scratch) {
    if (factors == null) {
      Arrays.fill(into, 0, count, common);
    } else {
      factors.read(from, into, 0, count);
      for (int k = 0; common != 1 && k < count; k++) {
        into[k] *= common;
      }
    }
    if (added != null) {
      added.factors.read(from, scratch, 0, count);
      for (int k = 0; k < count; k++) {
        into[k] += added.common * scratch[k];
      }
    }
  }

  public boolean uniform() {
    return factors == null && added == null;
  }

  /** Whether it is zero whatever the factors. */
  public boolean isZero() {
    return common == 0 && added == null;
  }

  /** False where that is not known without a pass. */
  public boolean isPositive() {
    return added == null ? factors == null && common > 0 : added.positive;
  }

  public PerWeight withCommon(double value) {
    return new PerWeight(value, factors, added);
  }
}
