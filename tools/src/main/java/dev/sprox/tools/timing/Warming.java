package dev.sprox.tools.timing;

import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;

/** Repeats work until the JIT compiler has nothing left to do for it. */
public final class Warming {
  /** The compiler rests once it takes less than this share of the time. */
  private static final double IDLE_SHARE = 0.04;

  private static final double LONGEST_SECONDS = 15;

  private Warming() {}

  /** Returns once the compiler has rested for so long, or after 15 seconds. */
  public static void untilCompiled(Runnable work, double restSeconds) {
    boolean settled = false;
    for (double total = 0; !settled && total < LONGEST_SECONDS; ) {
      double compiled = compilerSeconds();
      long began = System.nanoTime();
      double seconds;
      do {
        work.run();
        seconds = (System.nanoTime() - began) / 1e9;
      } while (seconds < restSeconds);
      total += seconds;
      settled = compilerSeconds() - compiled < IDLE_SHARE * seconds;
    }
  }

  private static double compilerSeconds() {
    CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();
    return compiler != null && compiler.isCompilationTimeMonitoringSupported()
        ? compiler.getTotalCompilationTime() / 1e3
        : 0;
  }
}
