package dev.sprox.tools.timing;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.LongAdder;

/**
 * The processor time of the calling thread and of the workers that it makes. The process's own
 * count would add the compiler and the collector, and moves in steps of 10 ms.
 */
final class ProcessorTime implements ThreadFactory {
  private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

  private final long began = ofThisThread();
  private final LongAdder ofWorkers = new LongAdder();

  private static long ofThisThread() {
    return THREADS.isCurrentThreadCpuTimeSupported() ? THREADS.getCurrentThreadCpuTime() : -1;
  }

  @Override
  public Thread newThread(Runnable work) {
    return Thread.ofPlatform()
        .name("sprox-worker")
        .daemon()
        .unstarted(
            () -> {
              work.run();
              ofWorkers.add(ofThisThread());
            });
  }

  /** Once the workers have ended. NaN if the JVM does not count it. */
  double seconds() {
    return began < 0 ? Double.NaN : (ofThisThread() - began + ofWorkers.sum()) / 1e9;
  }
}
