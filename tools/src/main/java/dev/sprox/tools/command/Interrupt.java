package dev.sprox.tools.command;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/**
 * What Ctrl-C does. While a solve watches for it, it is a request to stop: the JVM waits until the
 * command has saved the best model and said so, and exits with the signal's code. At other times it
 * ends the command at once.
 */
final class Interrupt implements BooleanSupplier {
  private static final long PATIENCE_SECONDS = 60;

  private final CountDownLatch done = new CountDownLatch(1);
  private volatile boolean watched;
  private volatile boolean requested;

  /** For the shutdown hook. */
  void request(Terminal terminal) {
    requested = true;
    try {
      if (!done.await(watched ? PATIENCE_SECONDS : 0, TimeUnit.SECONDS)) {
        terminal.tell("sprox: interrupted; nothing was saved");
      }
    } catch (InterruptedException _) {
      Thread.currentThread().interrupt();
    }
  }

  Interrupt watch() {
    watched = true;
    return this;
  }

  void finish() {
    done.countDown();
  }

  @Override
  public boolean getAsBoolean() {
    return requested;
  }
}
