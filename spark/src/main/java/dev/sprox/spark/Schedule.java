package dev.sprox.spark;

/**
 * When to take a local step. It costs two rounds and several passes, where a quasi-Newton step
 * costs one of each. Local steps go on while each removes nearly all the error. After that they
 * come between quasi-Newton steps, and more rarely each time that one gains little.
 */
final class Schedule {
  /** A local step is followed by another if it gained this many times what seems to be left. */
  private static final double DECISIVE = 25;

  private static final int LEAST_INTERVAL = 2;

  private int interval = LEAST_INTERVAL;
  private int wait;

  /** What the latest two quasi-Newton steps gained. */
  private double latest;

  private double previous;

  boolean localStepDue() {
    return wait <= 0;
  }

  /** The gain is 0 if the step was rejected. */
  void afterQuasiNewtonStep(double gain) {
    previous = latest;
    latest = gain;
    wait--;
  }

  /**
   * @param gain 0 if the step was rejected
   * @param left what a quasi-Newton step now expects to gain
   */
  void afterLocalStep(double gain, double left) {
    boolean decisive = gain > DECISIVE * left;
    boolean paid = decisive || gain > (latest + previous) / 2;
    interval = paid ? LEAST_INTERVAL : 3 * interval;
    wait = decisive ? 0 : interval;
  }
}
