package dev.sprox.kernels;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.lang.invoke.VarHandle;

/** An off-heap array of doubles. It does not own its memory. */
public final class Doubles {
  private static final VarHandle PLAIN =
      ValueLayout.JAVA_DOUBLE_UNALIGNED.varHandle().withInvokeExactBehavior();
  private static final VarHandle ATOMIC =
      ValueLayout.JAVA_DOUBLE.varHandle().withInvokeExactBehavior();

  private final MemorySegment segment;
  private final long base;

  private Doubles(MemorySegment segment) {
    this.segment = segment;
    this.base = Memory.base(segment);
  }

  public static Doubles of(MemorySegment segment) {
    return new Doubles(segment);
  }

  public MemorySegment segment() {
    return segment;
  }

  public long length() {
    return segment.byteSize() / 8;
  }

  public Doubles slice(long from, long length) {
    return new Doubles(segment.asSlice(8 * from, 8 * length));
  }

  public double get(long index) {
    return (double)
        PLAIN.get((MemorySegment) (Memory.UNCHECKED ? Memory.ALL : segment), offset(index));
  }

  public void set(long index, double value) {
    PLAIN.set((MemorySegment) (Memory.UNCHECKED ? Memory.ALL : segment), offset(index), value);
  }

  public void clear(long from, long to) {
    segment.asSlice(8 * from, 8 * (to - from)).fill((byte) 0);
  }

  /** Copies the same range of {@code source} into this array. */
  public void copyFrom(Doubles source, long from, long to) {
    MemorySegment.copy(source.segment, 8 * from, segment, 8 * from, 8 * (to - from));
  }

  /** With {@link #offset}, where a vector kernel finds an element. */
  MemorySegment memory() {
    return Memory.UNCHECKED ? Memory.ALL : segment;
  }

  long offset(long index) {
    return (base & Memory.ADDRESS) + 8 * (index & Memory.INDEX);
  }

  /** Adds without atomicity: for one writer only. */
  public void add(long index, double amount) {
    set(index, get(index) + amount);
  }

  /** A read that is never torn, and never hoisted out of a loop. */
  public double getOpaque(long index) {
    return (double)
        ATOMIC.getOpaque((MemorySegment) (Memory.UNCHECKED ? Memory.ALL : segment), offset(index));
  }

  /** Compares bits, so -0.0 differs from 0.0 and a NaN equals itself. */
  public boolean compareAndSet(long index, double expected, double value) {
    return (boolean)
        ATOMIC.compareAndSet(
            (MemorySegment) (Memory.UNCHECKED ? Memory.ALL : segment),
            offset(index),
            expected,
            value);
  }

  /** Adds by a CAS loop, so that no concurrent addition is lost. Returns the old value. */
  public double getAndAddAtomic(long index, double amount) {
    while (true) {
      double seen = getOpaque(index);
      if (compareAndSet(index, seen, seen + amount)) {
        return seen;
      }
    }
  }

  /** Stores by a CAS loop, and returns the value that this call replaced. */
  public double getAndSetAtomic(long index, double value) {
    while (true) {
      double seen = getOpaque(index);
      if (compareAndSet(index, seen, value)) {
        return seen;
      }
    }
  }

  public double[] toArray() {
    return segment.toArray(ValueLayout.JAVA_DOUBLE);
  }

  public void copyFrom(double[] source) {
    MemorySegment.copy(source, 0, segment, ValueLayout.JAVA_DOUBLE, 0, source.length);
  }
}
