package dev.sprox.kernels;

/**
 * Puts off a family of vector kernels, which run a hundred times slower until C2 has compiled them.
 * A thread runs their scalar twins until those have lost as much time as compiling would, so a
 * solve never pays more than twice the better choice (the ski rental problem).
 *
 * <p>It counts work and not time, and each thread counts its own, so a seed repeats. But a
 * process's later solves would round otherwise than its first, so it is only for a process that
 * solves once, and asks by {@code -Dsprox.backend=deferred}.
 */
final class Deferral {
  static final boolean ON = "deferred".equals(System.getProperty("sprox.backend"));

  /** What loading and compiling one family costs on two cores. */
  private static final double PRICE_NANOS = 4e8;

  /** For the kernels on dense rows. */
  static final Deferral ROWS = new Deferral(0.8);

  private final long limit;

  @SuppressWarnings("ThreadLocalUsage") // Each instance is itself a constant.
  private final ThreadLocal<long[]> done =
      new ThreadLocal<>() {
        @Override
        protected long[] initialValue() {
          return new long[1];
        }
      };

  /** For a family whose vectors save this many nanoseconds on an element. */
  Deferral(double savedNanos) {
    this.limit = (long) (PRICE_NANOS / savedNanos);
  }

  /** Counts a call on this many elements, and says whether it should use vectors. */
  boolean over(long elements) {
    return !ON || (done.get()[0] += elements) > limit;
  }
}
