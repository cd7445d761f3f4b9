package dev.sprox.coupled;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import dev.sprox.parallel.Workspace;
import java.lang.foreign.MemorySegment;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;

/**
 * The factors of the first edges to be used, as many as there is room for. They lie off the heap,
 * where the collector does not stop all threads to copy them. Any thread may read and write.
 */
final class FactorStore {
  private static final int MOST_EDGES = 1 << 22;

  private final long bytesEach;
  private final int capacity;
  private final MemorySegment memory;
  private final AtomicIntegerArray slots; // From 1, and set only once the factor is written.
  private final AtomicInteger used = new AtomicInteger();

  FactorStore(int size, long edges, long spareBytes, Workspace workspace) {
    this.bytesEach = 4L * size * (size + 1);
    this.slots = new AtomicIntegerArray(size < 2 ? 0 : (int) Math.min(edges, MOST_EDGES));
    this.capacity = Math.clamp(spareBytes / Math.max(1, bytesEach), 0, slots.length());
    this.memory = workspace.bytes(capacity * bytesEach);
  }

  /** Copies out the edge's factor, if it is here. */
  boolean read(long edge, double[][] triangle) {
    int slot = edge < slots.length() ? slots.get((int) edge) : 0;
    for (int i = 0; slot > 0 && i < triangle.length; i++) {
      MemorySegment.copy(memory, JAVA_DOUBLE, offset(slot, i), triangle[i], 0, i + 1);
    }
    return slot > 0;
  }

  void write(long edge, double[][] triangle) {
    int slot = edge < slots.length() && used.get() < capacity ? used.incrementAndGet() : 0;
    if (slot > 0 && slot <= capacity) {
      for (int i = 0; i < triangle.length; i++) {
        MemorySegment.copy(triangle[i], 0, memory, JAVA_DOUBLE, offset(slot, i), i + 1);
      }
      slots.set((int) edge, slot);
    }
  }

  private long offset(int slot, int row) {
    return (slot - 1) * bytesEach + 4L * row * (row + 1);
  }
}
