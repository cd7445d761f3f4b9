package dev.sprox;

/**
 * Bad data, or a problem with no answer: infeasible, unbounded, diverged or over its memory budget.
 * The message names the place and the cause. Bad arguments throw {@link IllegalArgumentException}.
 * A cancellation or a deadline throws the subclass {@link StoppedException}.
 */
public sealed class SproxException extends RuntimeException permits StoppedException {
  private static final long serialVersionUID = 1;

  /** An error with the given message. */
  public SproxException(String message) {
    super(message);
  }

  /** An error with the given message, and the failure behind it. */
  public SproxException(String message, Throwable cause) {
    super(message, cause);
  }
}
