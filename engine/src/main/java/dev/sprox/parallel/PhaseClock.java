package dev.sprox.parallel;

import dev.sprox.Phase;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLongArray;

/** A call's time and bytes by phase. Only the thread that made it moves the clock. */
@SuppressWarnings("EnumOrdinal") // The arrays never leave the process.
public final class PhaseClock {
  private final Thread owner = Thread.currentThread();
  private final long[] nanos = new long[Phase.values().length];
  private final AtomicLongArray bytes = new AtomicLongArray(nanos.length);
  private Phase current = Phase.SETUP;
  private long since = System.nanoTime();

  /** Returns the phase to go back to. */
  Phase enter(Phase phase) {
    if (!owner.equals(Thread.currentThread())) {
      return phase;
    }
    long now = System.nanoTime();
    Phase before = current;
    nanos[before.ordinal()] += now - since;
    since = now;
    current = phase;
    return before;
  }

  void credit(Phase phase, long streamed) {
    bytes.addAndGet(phase.ordinal(), streamed);
  }

  /** Up to now, by the phase's ordinal. */
  public long[] nanos() {
    enter(current);
    return nanos.clone();
  }

  public long[] bytes() {
    long[] copy = new long[nanos.length];
    Arrays.setAll(copy, bytes::get);
    return copy;
  }
}
