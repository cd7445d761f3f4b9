package dev.sprox.solver;

/** Tells when the work has doubled, over many checks, without the error falling by 1%. */
public final class StallRule {
  private static final double LEAST_FALL = 0.99;

  /** First-order methods have rested on a plateau for over a thousand epochs, and then gone on. */
  private static final double LEAST_EPOCHS = 2000;

  private final int leastChecks;
  private double markedError = Double.POSITIVE_INFINITY;
  private double markedAt;
  private int checks;

  public StallRule(int leastChecks) {
    this.leastChecks = leastChecks;
  }

  /**
   * Records a check. An error that is mere rounding needs no further epochs to count as stalled.
   */
  public boolean stalled(double error, double epochs, boolean atRoundingLevel) {
    if (error < LEAST_FALL * markedError) {
      markedError = error;
      markedAt = epochs;
      checks = 0;
    }
    return ++checks > leastChecks
        && (atRoundingLevel || epochs - markedAt > Math.max(LEAST_EPOCHS, markedAt));
  }
}
