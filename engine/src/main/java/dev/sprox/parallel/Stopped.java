package dev.sprox.parallel;

import dev.sprox.Status;

/** Unwinds a pass at a deadline or a cancellation. The run loop catches it. */
public final class Stopped extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final Status status;

  public Stopped(Status status) {
    super(status.name(), null, false, false);
    this.status = status;
  }

  public Status status() {
    return status;
  }
}
