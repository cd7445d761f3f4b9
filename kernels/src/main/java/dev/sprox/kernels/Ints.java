package dev.sprox.kernels;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.lang.invoke.VarHandle;

/** An off-heap array of ints. It does not own its memory. */
public final class Ints {
  private static final VarHandle PLAIN =
      ValueLayout.JAVA_INT_UNALIGNED.varHandle().withInvokeExactBehavior();

  private final MemorySegment segment;
  private final long base;

  private Ints(MemorySegment segment) {
    this.segment = segment;
    this.base = Memory.base(segment);
  }

  public static Ints of(MemorySegment segment) {
    return new Ints(segment);
  }

  public MemorySegment segment() {
    return segment;
  }

  public long length() {
    return segment.byteSize() / 4;
  }

  public Ints slice(long from, long length) {
    return new Ints(segment.asSlice(4 * from, 4 * length));
  }

  public int get(long index) {
    return (int)
        PLAIN.get((MemorySegment) (Memory.UNCHECKED ? Memory.ALL : segment), offset(index));
  }

  public void set(long index, int value) {
    PLAIN.set((MemorySegment) (Memory.UNCHECKED ? Memory.ALL : segment), offset(index), value);
  }

  public void clear(long from, long to) {
    segment.asSlice(4 * from, 4 * (to - from)).fill((byte) 0);
  }

  /** Copies the same range of {@code source} into this array. */
  public void copyFrom(Ints source, long from, long to) {
    MemorySegment.copy(source.segment, 4 * from, segment, 4 * from, 4 * (to - from));
  }

  /** With {@link #offset}, where a kernel finds an element. */
  MemorySegment memory() {
    return Memory.UNCHECKED ? Memory.ALL : segment;
  }

  long offset(long index) {
    return (base & Memory.ADDRESS) + 4 * (index & Memory.INDEX);
  }
}
