package dev.sprox.kernels;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.lang.invoke.VarHandle;

/** An off-heap array of longs. It does not own its memory. */
public final class Longs {
  private static final VarHandle PLAIN =
      ValueLayout.JAVA_LONG_UNALIGNED.varHandle().withInvokeExactBehavior();

  private final MemorySegment segment;
  private final long base;

  private Longs(MemorySegment segment) {
    this.segment = segment;
    this.base = Memory.base(segment);
  }

  public static Longs of(MemorySegment segment) {
    return new Longs(segment);
  }

  public MemorySegment segment() {
    return segment;
  }

  public long length() {
    return segment.byteSize() / 8;
  }

  public Longs slice(long from, long length) {
    return new Longs(segment.asSlice(8 * from, 8 * length));
  }

  public long get(long index) {
    return (long)
        PLAIN.get((MemorySegment) (Memory.UNCHECKED ? Memory.ALL : segment), offset(index));
  }

  public void set(long index, long value) {
    PLAIN.set((MemorySegment) (Memory.UNCHECKED ? Memory.ALL : segment), offset(index), value);
  }

  public void clear(long from, long to) {
    segment.asSlice(8 * from, 8 * (to - from)).fill((byte) 0);
  }

  /** Copies the same range of {@code source} into this array. */
  public void copyFrom(Longs source, long from, long to) {
    MemorySegment.copy(source.segment, 8 * from, segment, 8 * from, 8 * (to - from));
  }

  private long offset(long index) {
    return (base & Memory.ADDRESS) + 8 * (index & Memory.INDEX);
  }
}
