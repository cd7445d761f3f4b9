package dev.sprox.kernels;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;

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

  static final ValueLayout.OfChar CHAR = ValueLayout.JAVA_CHAR_UNALIGNED;
  static final ValueLayout.OfInt INT = ValueLayout.JAVA_INT_UNALIGNED;
  static final ValueLayout.OfFloat FLOAT = ValueLayout.JAVA_FLOAT_UNALIGNED;
  static final ValueLayout.OfDouble DOUBLE = ValueLayout.JAVA_DOUBLE_UNALIGNED;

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
}
