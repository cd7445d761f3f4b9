package dev.sprox.bench;

import dev.sprox.tools.timing.Warming;
import org.openjdk.jmh.infra.BenchmarkParams;

/** JMH warms up for a fixed time, which may end before C2 has reached the vector code. */
public final class Compiled {
  private static final double REST_SECONDS = 0.5;

  private Compiled() {}

  /** False under {@code -wi 0}, which asks for cold code. */
  public static boolean wanted(BenchmarkParams params) {
    return params.getWarmup().getCount() > 0;
  }

  /** Repeats the work until the compiler rests. */
  public static void await(BenchmarkParams params, Runnable work) {
    if (wanted(params)) {
      Warming.untilCompiled(work, REST_SECONDS);
    }
  }
}
