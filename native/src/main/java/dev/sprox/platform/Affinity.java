package dev.sprox.platform;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Holds a thread on some CPUs until that thread closes it. */
public final class Affinity implements AutoCloseable {
  private final Thread owner = Thread.currentThread();
  private final BitSet pinned = new BitSet();
  private final @Nullable String refusal;
  private @Nullable BitSet previous;

  private Affinity(@Nullable BitSet previous, @Nullable String refusal) {
    this.previous = previous;
    this.refusal = refusal;
  }

  /** Pins the calling thread, or leaves it as it was and keeps the {@linkplain #refusal reason}. */
  public static Affinity pin(int... cpus) {
    if (Thread.currentThread().isVirtual()) {
      return new Affinity(null, "a virtual thread has no CPU of its own");
    }
    for (int cpu : cpus) {
      if (cpu < 0 || cpu >= Libc.MASK_BITS) {
        return new Affinity(null, "there is no CPU " + cpu);
      }
    }
    try {
      Affinity affinity = new Affinity(Libc.affinity(), null);
      Arrays.stream(cpus).forEach(affinity.pinned::set);
      Libc.setAffinity(affinity.pinned);
      return affinity;
    } catch (Refusal refused) {
      return new Affinity(null, refused.reason());
    }
  }

  /** Why the thread was not pinned; empty if it was. */
  public Optional<String> refusal() {
    return Optional.ofNullable(refusal);
  }

  /** Runs the task on the thread's former CPUs, and then pins the thread again. */
  public void lift(Runnable task) {
    BitSet former = previous;
    if (former == null || !Thread.currentThread().equals(owner)) {
      task.run();
      return;
    }
    moveTo(former);
    try {
      task.run();
    } finally {
      moveTo(pinned);
    }
  }

  /** Gives the thread its former CPUs back. */
  @Override
  public void close() {
    BitSet restored = previous;
    if (restored == null) {
      return;
    }
    if (!Thread.currentThread().equals(owner)) {
      throw new WrongThreadException("only the pinned thread can release its CPU");
    }
    previous = null;
    moveTo(restored);
  }

  private static void moveTo(BitSet cpus) {
    try {
      Libc.setAffinity(cpus);
    } catch (Refusal _) {
      // The cpuset has lost all of those CPUs, and the kernel has already moved the thread.
    }
  }
}
