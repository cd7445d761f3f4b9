package dev.sprox.kernels;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.lang.invoke.VarHandle;

/**
 * Decides once how the arrays reach memory. With native access they go through one constant segment
 * over the address space, which drops bounds and liveness checks: indices are validated at load,
 * and owners hold their memory open. Without it, or with assertions on, every access is checked.
 */
public final class Memory {
  public static final boolean UNCHECKED =
      Memory.class.getModule().isNativeAccessEnabled() && !Memory.class.desiredAssertionStatus();

  @SuppressWarnings("restricted")
  static final MemorySegment ALL =
      UNCHECKED ? MemorySegment.NULL.reinterpret(Long.MAX_VALUE) : MemorySegment.NULL;

  /**
   * No address has higher bits. Masking an offset shows C2 that it lies within {@link #ALL}, so it
   * neither checks each access nor splits short loops in three to hoist the checks.
   */
  static final long ADDRESS = (1L << 60) - 1;

  /** The same for an index, which an element's size then multiplies. */
  static final long INDEX = ADDRESS >> 4;

  // Constant handles, since C1 inlines those, and not the segments' own accessors.
  private static final VarHandle INT = handle(ValueLayout.JAVA_INT_UNALIGNED);
  private static final VarHandle FLOAT = handle(ValueLayout.JAVA_FLOAT_UNALIGNED);
  private static final VarHandle DOUBLE = handle(ValueLayout.JAVA_DOUBLE_UNALIGNED);

  /** Masking a stored index with this shows C2 that it is not negative, at no cost. */
  static final long UNSIGNED = 0xffffffffL;

  private Memory() {}

  /** What an array adds to its offsets: its address when unchecked, else nothing. */
  static long base(MemorySegment segment) {
    if (!segment.isNative()) {
      throw new IllegalArgumentException("the segment must be off-heap");
    }
    return UNCHECKED ? segment.address() : 0;
  }

  static VarHandle handle(ValueLayout layout) {
    return layout.varHandle().withInvokeExactBehavior();
  }

  // For loops that walk by byte offsets, from an array's memory() and offset().

  static int intAt(MemorySegment memory, long offset) {
    return (int) INT.get((MemorySegment) (UNCHECKED ? ALL : memory), offset);
  }

  static float floatAt(MemorySegment memory, long offset) {
    return (float) FLOAT.get((MemorySegment) (UNCHECKED ? ALL : memory), offset);
  }

  static void put(MemorySegment memory, long offset, float value) {
    FLOAT.set((MemorySegment) (UNCHECKED ? ALL : memory), offset, value);
  }

  static double doubleAt(MemorySegment memory, long offset) {
    return (double) DOUBLE.get((MemorySegment) (UNCHECKED ? ALL : memory), offset);
  }

  static void put(MemorySegment memory, long offset, double value) {
    DOUBLE.set((MemorySegment) (UNCHECKED ? ALL : memory), offset, value);
  }
}
