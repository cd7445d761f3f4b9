package dev.sprox.tools.timing;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/**
 * How fast all cores can merely read a block of memory, which bounds any pass over as many bytes.
 */
public final class ReadRate {
  private static final long SMALLEST_SHARE = 1 << 16;
  private static final long LARGEST_BLOCK = 1L << 30;

  /** What each thread reads in a trial, so that starting it does not count. */
  private static final long TRIAL_BYTES = 1L << 27;

  private static final int TRIALS = 5;

  private ReadRate() {}

  /** In bytes a second, for a block of about this size. The caches count where it fits them. */
  public static double measure(long bytes) {
    int threads = Runtime.getRuntime().availableProcessors();
    long half = Math.max(SMALLEST_SHARE, Math.min(bytes, LARGEST_BLOCK) / threads) / 2 & -64;
    long passes = Math.ceilDiv(TRIAL_BYTES, 2 * half);
    long least = Long.MAX_VALUE;
    try (Arena arena = Arena.ofShared();
        ExecutorService pool = Executors.newFixedThreadPool(threads)) {
      MemorySegment block = arena.allocate(2 * half * threads, 64).fill((byte) 1);
      for (int trial = 0; trial < TRIALS; trial++) {
        long began = System.nanoTime();
        CompletableFuture<?>[] readers = new CompletableFuture<?>[threads];
        for (int thread = 0; thread < threads; thread++) {
          MemorySegment share = block.asSlice(2 * half * thread, 2 * half);
          readers[thread] = CompletableFuture.runAsync(() -> read(share, passes), pool);
        }
        CompletableFuture.allOf(readers).join();
        least = Math.min(least, System.nanoTime() - began);
      }
    }
    return 2e9 * half * passes * threads / least;
  }

  /** Compares the two halves, which the JDK does with vectors. */
  private static void read(MemorySegment share, long passes) {
    long half = share.byteSize() / 2;
    for (long pass = 0; pass < passes; pass++) {
      for (long at = 0; at < half; at += SMALLEST_SHARE) {
        long end = Math.min(half, at + SMALLEST_SHARE);
        if (MemorySegment.mismatch(share, at, end, share, half + at, half + end) >= 0) {
          throw new IllegalStateException("the halves differ");
        }
      }
    }
  }
}
