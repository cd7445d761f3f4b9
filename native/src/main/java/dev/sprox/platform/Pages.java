package dev.sprox.platform;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;

/**
 * The kernel's count of some memory's pages.
 *
 * @param local those on the NUMA node in question
 * @param resident those on any node
 */
public record Pages(long local, long resident) {
  public static final Pages NONE = new Pages(0, 0);

  /** The smallest page. A larger one is asked about, and counted, several times. */
  private static final long SIZE = 4096;

  private static final int BATCH = 4096;

  /** Moves the pages to the node as far as the kernel allows. Untouched pages stay untouched. */
  public static void move(MemorySegment memory, int node) {
    ask(memory, node, true);
  }

  /** Where the pages are. If the kernel will not say, there are none. */
  public static Pages count(MemorySegment memory, int node) {
    return ask(memory, node, false);
  }

  public Pages plus(Pages other) {
    return new Pages(local + other.local, resident + other.resident);
  }

  private static Pages ask(MemorySegment memory, int node, boolean move) {
    long local = 0;
    long resident = 0;
    long end = memory.address() + memory.byteSize();
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment addresses = arena.allocate(ValueLayout.JAVA_LONG, BATCH);
      MemorySegment targets = arena.allocate(ValueLayout.JAVA_INT, BATCH);
      MemorySegment found = arena.allocate(ValueLayout.JAVA_INT, BATCH);
      for (long page = memory.address() & -SIZE; page < end && memory.byteSize() > 0; ) {
        int count = 0;
        for (; count < BATCH && page < end; count++, page += SIZE) {
          addresses.setAtIndex(ValueLayout.JAVA_LONG, count, page);
          targets.setAtIndex(ValueLayout.JAVA_INT, count, node);
        }
        Libc.movePages(count, addresses, move ? targets : MemorySegment.NULL, found);
        for (int k = 0; k < count; k++) {
          int place = found.getAtIndex(ValueLayout.JAVA_INT, k);
          local += place == node ? 1 : 0;
          resident += place >= 0 ? 1 : 0;
        }
      }
    } catch (Refusal _) {
      return NONE;
    }
    return new Pages(local, resident);
  }
}
