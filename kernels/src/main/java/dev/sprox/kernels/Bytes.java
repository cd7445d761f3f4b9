package dev.sprox.kernels;

import static dev.sprox.kernels.Memory.handle;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.lang.invoke.VarHandle;

/**
 * Off-heap records of mixed types. An element is found by the position of its array, counted from
 * {@link #first}, and its index there. It does not own its memory.
 */
final class Bytes {
  private static final VarHandle CHAR = handle(ValueLayout.JAVA_CHAR_UNALIGNED);
  private static final VarHandle INT = handle(ValueLayout.JAVA_INT_UNALIGNED);
  private static final VarHandle FLOAT = handle(ValueLayout.JAVA_FLOAT_UNALIGNED);
  private static final VarHandle DOUBLE = handle(ValueLayout.JAVA_DOUBLE_UNALIGNED);

  private final MemorySegment segment;

  Bytes(MemorySegment segment) {
    this.segment = segment;
  }

  long first() {
    return Memory.base(segment);
  }

  char getChar(long array, int index) {
    return (char)
        CHAR.get(
            (MemorySegment) (Memory.UNCHECKED ? Memory.ALL : segment),
            (array & Memory.ADDRESS) + 2L * (index & Integer.MAX_VALUE));
  }

  void setChar(long array, int index, char value) {
    CHAR.set(
        (MemorySegment) (Memory.UNCHECKED ? Memory.ALL : segment),
        (array & Memory.ADDRESS) + 2L * (index & Integer.MAX_VALUE),
        value);
  }

  int getInt(long array, int index) {
    return (int)
        INT.get(
            (MemorySegment) (Memory.UNCHECKED ? Memory.ALL : segment),
            (array & Memory.ADDRESS) + 4L * (index & Integer.MAX_VALUE));
  }

  void setInt(long array, int index, int value) {
    INT.set(
        (MemorySegment) (Memory.UNCHECKED ? Memory.ALL : segment),
        (array & Memory.ADDRESS) + 4L * (index & Integer.MAX_VALUE),
        value);
  }

  float getFloat(long array, int index) {
    return (float)
        FLOAT.get(
            (MemorySegment) (Memory.UNCHECKED ? Memory.ALL : segment),
            (array & Memory.ADDRESS) + 4L * (index & Integer.MAX_VALUE));
  }

  void setFloat(long array, int index, float value) {
    FLOAT.set(
        (MemorySegment) (Memory.UNCHECKED ? Memory.ALL : segment),
        (array & Memory.ADDRESS) + 4L * (index & Integer.MAX_VALUE),
        value);
  }

  double getDouble(long array, int index) {
    return (double)
        DOUBLE.get(
            (MemorySegment) (Memory.UNCHECKED ? Memory.ALL : segment),
            (array & Memory.ADDRESS) + 8L * (index & Integer.MAX_VALUE));
  }

  void setDouble(long array, int index, double value) {
    DOUBLE.set(
        (MemorySegment) (Memory.UNCHECKED ? Memory.ALL : segment),
        (array & Memory.ADDRESS) + 8L * (index & Integer.MAX_VALUE),
        value);
  }
}
