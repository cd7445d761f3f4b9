package dev.sprox.parallel;

import java.util.concurrent.atomic.AtomicIntegerArray;

/** One lock for each block. A waiter spins, then yields in case the holder has lost its core. */
public final class SpinLocks {
  private static final int SPINS = 256;

  private final AtomicIntegerArray held;

  public SpinLocks(int count) {
    this.held = new AtomicIntegerArray(count);
  }

  @SuppressWarnings("ThreadPriorityCheck") // Yielding only saves time; nothing relies on it.
  public void lock(int index) {
    for (long tries = 0; held.get(index) != 0 || !held.compareAndSet(index, 0, 1); tries++) {
      if (tries < SPINS) {
        Thread.onSpinWait();
      } else {
        Thread.yield();
      }
    }
  }

  /** Takes two different locks, the lower first, so that no two steps can wait on each other. */
  public void lockBoth(int one, int other) {
    lock(Math.min(one, other));
    lock(Math.max(one, other));
  }

  public void unlock(int index) {
    held.setRelease(index, 0);
  }
}
