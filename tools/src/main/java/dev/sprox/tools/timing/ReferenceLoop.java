package dev.sprox.tools.timing;

import java.util.SplittableRandom;

/**
 * A fixed loop like a sparse pass, which is timed between the solves. Where its time differs
 * between two results, so did the machine. It must stay the same from release to release.
 */
final class ReferenceLoop {
  private static final int COLUMNS = 1 << 16;
  private static final int PASSES = 8;
  private static final int WARM_UPS = 12;

  private final int[] columns = new SplittableRandom(1).ints(1 << 17, 0, COLUMNS).toArray();
  private final double[] weights = new double[COLUMNS];

  ReferenceLoop() {
    for (int warmUp = 0; warmUp < WARM_UPS; warmUp++) {
      var _ = seconds();
    }
  }

  double seconds() {
    pass(); // Brings the arrays back into the cache.
    long began = System.nanoTime();
    for (int pass = 0; pass < PASSES; pass++) {
      pass();
    }
    return (System.nanoTime() - began) / 1e9;
  }

  private void pass() {
    for (int k = 0; k < columns.length; k += 2) {
      weights[columns[k]] = 1 + weights[columns[k + 1]] / 2;
    }
  }
}
