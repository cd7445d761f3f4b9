package dev.sprox.tools.command;

import dev.sprox.tables.text.Figures;

/** One line that shows long work on a terminal. Elsewhere, and for short work, it shows nothing. */
final class ProgressBar implements AutoCloseable {
  private static final long DELAY_MILLIS = 300;
  private static final long REFRESH_MILLIS = 100;
  private static final int WIDTH = 20;

  private final Terminal terminal;
  private final long began = System.nanoTime();
  private volatile State state;
  private boolean closed;

  /** The share done is NaN when unknown, as is the time left. */
  private record State(String text, double done, double secondsLeft) {}

  private ProgressBar(Terminal terminal, String text) {
    this.terminal = terminal;
    state = new State(text, Double.NaN, Double.NaN);
  }

  static ProgressBar start(Terminal terminal, String text) {
    ProgressBar bar = new ProgressBar(terminal, text);
    if (terminal.isInteractive()) {
      Thread.ofPlatform().daemon().name("sprox-progress").start(bar::drawUntilClosed);
    }
    return bar;
  }

  void show(String text, double done, double secondsLeft) {
    state = new State(text, done, secondsLeft);
  }

  /** For work of evenly long parts. */
  void show(String text, double done) {
    show(text, done, seconds() * (1 - done) / done);
  }

  private double seconds() {
    return (System.nanoTime() - began) / 1e9;
  }

  private synchronized void drawUntilClosed() {
    try {
      while (!closed) {
        if (1000 * seconds() >= DELAY_MILLIS) {
          terminal.status(line(state));
        }
        wait(REFRESH_MILLIS);
      }
    } catch (InterruptedException _) {
      Thread.currentThread().interrupt();
    }
  }

  private String line(State now) {
    if (Double.isNaN(now.done)) {
      return now.text + "  " + (long) seconds() + " s";
    }
    int filled = (int) (WIDTH * Math.clamp(now.done, 0, 1));
    String left =
        Double.isFinite(now.secondsLeft)
            ? "  " + Figures.duration(Math.max(1, Math.ceil(now.secondsLeft))) + " left"
            : "";
    return "[" + "#".repeat(filled) + ".".repeat(WIDTH - filled) + "] " + now.text + left;
  }

  @Override
  public synchronized void close() {
    closed = true;
    notifyAll();
    terminal.clearStatus();
  }
}
