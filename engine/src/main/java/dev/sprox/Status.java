package dev.sprox;

/**
 * Why a solve ended. Whatever the status, the fit holds the best weights found and their gap. Later
 * releases may add more, so give a switch a default.
 */
public enum Status {
  /** The gap is within the tolerance. */
  CONVERGED,
  /** The time limit came first. */
  TIME_LIMIT,
  /** The limit on epochs came first. */
  EPOCH_LIMIT,
  /** The host cancelled the solve, or interrupted its thread. */
  CANCELLED,
  /** The gap stopped shrinking: the tolerance is beyond this solver, or beyond rounding. */
  STALLED
}
