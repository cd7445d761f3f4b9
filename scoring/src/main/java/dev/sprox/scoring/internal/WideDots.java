package dev.sprox.scoring.internal;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * The inner loops of scoring many outputs, in the order of {@link Dots}, with the arrays that they
 * need. It serves the one thread that holds it.
 *
 * <p>Four entries' weights are copied to arrays of their own, since C2 vectorises a loop only if
 * all its arrays of one type share an index. The copies read whole cache lines, many at once.
 */
final class WideDots {
  /** {@link BlockDots} was a fifth quicker with 30 outputs, and a quarter slower with 100. */
  private static final int FEWEST_OUTPUTS = 64;

  /** So many threads may score at once in this way. One that finds its turn taken uses blocks. */
  private static final int THREADS = 16;

  private final AtomicBoolean held = new AtomicBoolean();
  private final double[] sums;
  private final double[][] doubles;
  private final float[] floats;
  private final double[] factors = new double[4];

  private WideDots(int outputs) {
    sums = new double[outputs];
    doubles = new double[factors.length][outputs];
    floats = new float[outputs];
  }

  /** Empty if there are few outputs. */
  static WideDots[] pool(int outputs) {
    WideDots[] pool = new WideDots[outputs < FEWEST_OUTPUTS ? 0 : THREADS];
    for (int at = 0; at < pool.length; at++) {
      pool[at] = new WideDots(outputs);
    }
    return pool;
  }

  /** Never waits. Null if the pool is empty, or this thread's member of it is held. */
  static @Nullable WideDots tryHold(WideDots[] pool) {
    if (pool.length == 0) {
      return null;
    }
    WideDots own = pool[(int) (Thread.currentThread().getId() % THREADS)];
    return own.held.compareAndSet(false, true) ? own : null;
  }

  void release() {
    held.setRelease(false);
  }

  /** As {@link BlockDots#margins}. */
  int margins(
      ScoringTable table,
      double[] intercepts,
      int[] columns,
      double[] values,
      int from,
      int to,
      double offset,
      double @Nullable [] into,
      int start) {
    Arrays.fill(sums, 0);
    int copied = 0;
    for (int at = from; at < to; at++) {
      if (table.has(columns[at])) {
        copy(table, table.slot(columns[at]) * sums.length, doubles[copied]);
        factors[copied++] = values[at];
        if (copied == factors.length) {
          addFour(sums, doubles[0], doubles[1], doubles[2], doubles[3], factors);
          copied = 0;
        }
      }
    }
    if (copied > 0) {
      Arrays.fill(factors, copied, factors.length, 0); // The weights left over are finite.
      addFour(sums, doubles[0], doubles[1], doubles[2], doubles[3], factors);
    }
    int best = 0;
    long largest = Long.MIN_VALUE;
    for (int output = 0; output < sums.length; output++) {
      double margin = sums[output] + intercepts[output] + offset;
      if (into != null) {
        into[start + output] = margin;
      }
      long rank = BlockDots.rank(margin);
      best = rank > largest ? output : best;
      largest = Math.max(largest, rank);
    }
    return largest == BlockDots.rank(Double.NaN) ? -1 : best;
  }

  private void copy(ScoringTable table, int index, double[] into) {
    if (!table.isFloat()) {
      System.arraycopy(table.doubles, index, into, 0, into.length);
      return;
    }
    System.arraycopy(table.floats, index, floats, 0, floats.length);
    for (int output = 0; output < into.length; output++) {
      into[output] = floats[output];
    }
  }

  private static void addFour(
      double[] sums, double[] a, double[] b, double[] c, double[] d, double[] factors) {
    double ofA = factors[0];
    double ofB = factors[1];
    double ofC = factors[2];
    double ofD = factors[3];
    for (int k = 0; k < sums.length; k++) {
      sums[k] = sums[k] + a[k] * ofA + b[k] * ofB + c[k] * ofC + d[k] * ofD;
    }
  }
}
