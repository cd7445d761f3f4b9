package dev.sprox.parallel;

import dev.sprox.SproxException;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The threads behind {@link Workers}. The caller is worker 0; the rest start at the first task.
 * Waits spin briefly, then yield and then park, because passes follow each other within
 * microseconds.
 */
final class ThreadPool implements AutoCloseable {
  private static final long SPIN_NANOS = 10_000;
  private static final long YIELD_NANOS = 300_000;

  private final int size;
  private final boolean crowded;
  private final ThreadFactory factory;
  private final Pinning pinning;
  private final Thread[] threads;
  private final AtomicInteger unfinished = new AtomicInteger();
  private final AtomicInteger arrived = new AtomicInteger();
  private final AtomicInteger tasks = new AtomicInteger();
  private final AtomicInteger barriers = new AtomicInteger();
  private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
  private volatile @Nullable IntConsumer task;
  private int started = 1;

  ThreadPool(int size, ThreadFactory factory, Pinning pinning) {
    this.size = size;
    this.crowded = size > pinning.capacity();
    this.factory = factory;
    this.pinning = pinning;
    this.threads = new Thread[size];
    threads[0] = Thread.currentThread();
  }

  void run(IntConsumer body) {
    while (started < size) {
      start(started);
      started++;
    }
    task = body;
    arrived.set(0);
    unfinished.set(size - 1);
    tasks.incrementAndGet();
    wakeAll();
    attempt(body, 0);
    for (long since = System.nanoTime(); unfinished.get() != 0; ) {
      pause(since);
    }
    Throwable thrown = failure.getAndSet(null);
    if (thrown instanceof Error error) {
      throw error;
    } else if (thrown instanceof RuntimeException exception) {
      throw exception;
    } else if (thrown != null) {
      throw new SproxException("a worker failed: " + thrown, thrown);
    }
  }

  void barrier(int parts) {
    int phase = barriers.get();
    if (arrived.incrementAndGet() == parts) {
      arrived.set(0);
      barriers.incrementAndGet();
      wake(parts);
      return;
    }
    for (long since = System.nanoTime(); barriers.get() == phase; ) {
      leaveIfFailed();
      pause(since);
    }
  }

  /** Unwinds this worker if another has thrown. Only the first failure reaches the caller. */
  void leaveIfFailed() {
    if (failure.get() != null) {
      throw new IllegalStateException("another worker failed");
    }
  }

  private void start(int worker) {
    int seen = tasks.get();
    Thread thread = factory.newThread(() -> serve(worker, seen));
    if (thread == null) {
      throw new SproxException("the thread factory refused to make worker " + worker);
    }
    threads[worker] = thread;
    try {
      thread.start();
    } catch (OutOfMemoryError e) {
      throw new SproxException("the system refused a thread for worker " + worker, e);
    }
  }

  private void serve(int worker, int firstSeen) {
    try (var _ = pinning.pin(worker)) {
      for (int seen = firstSeen; ; seen++) {
        for (long since = System.nanoTime(); tasks.get() == seen; ) {
          Thread.interrupted(); // A set flag would turn parking into spinning.
          pause(since);
        }
        IntConsumer body = task;
        if (body == null) {
          return;
        }
        attempt(body, worker);
        if (unfinished.decrementAndGet() == 0) {
          LockSupport.unpark(threads[0]);
        }
      }
    }
  }

  private void attempt(IntConsumer body, int worker) {
    try {
      body.accept(worker);
    } catch (Throwable thrown) {
      failure.compareAndSet(null, thrown);
      wakeAll();
    }
  }

  @SuppressWarnings(
      "ThreadPriorityCheck") // With more workers than cores, spinning starves the rest.
  private void pause(long since) {
    long waited = System.nanoTime() - since;
    if (waited > YIELD_NANOS) {
      LockSupport.park(this);
    } else if (waited > SPIN_NANOS || crowded || Thread.currentThread().isVirtual()) {
      Thread.yield();
    } else {
      Thread.onSpinWait();
    }
  }

  private void wakeAll() {
    wake(started);
  }

  private void wake(int workers) {
    for (int worker = 0; worker < workers; worker++) {
      LockSupport.unpark(threads[worker]);
    }
  }

  @Override
  public void close() {
    task = null;
    tasks.incrementAndGet();
    wakeAll();
    boolean interrupted = false;
    while (started > 1) {
      try {
        threads[started - 1].join();
        started--;
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
