package dev.sprox;

/**
 * A cancellation, an interrupt or the time limit ended a call before it had anything to return.
 * Nothing was found wrong with its input, so the call may be tried again.
 */
public final class StoppedException extends SproxException {
  private static final long serialVersionUID = 1;

  /** What stopped the call. */
  private final Status status;

  /** A stop with the given cause and message. */
  public StoppedException(Status status, String message) {
    super(message);
    this.status = status;
  }

  /** {@link Status#CANCELLED} or {@link Status#TIME_LIMIT}. */
  public Status status() {
    return status;
  }
}
