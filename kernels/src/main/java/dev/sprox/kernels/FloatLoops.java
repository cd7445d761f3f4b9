package dev.sprox.kernels;

import static dev.sprox.kernels.Memory.UNSIGNED;
import static dev.sprox.kernels.Memory.floatAt;
import static dev.sprox.kernels.Memory.intAt;
import static dev.sprox.kernels.Memory.put;

import java.lang.foreign.MemorySegment;

/**
 * Products of a sparse run of floats with a dense array of floats, four entries at a time. Like
 * {@link SparseLoops}, each is too long to be inlined.
 */
final class FloatLoops {

  private FloatLoops() {}

  static float dot(
      Floats values, long valueStart, Ints indices, long indexStart, int length, Floats dense) {
    MemorySegment valueMemory = values.memory();
    MemorySegment indexMemory = indices.memory();
    MemorySegment memory = dense.memory();
    long valueAt = values.offset(valueStart);
    long indexAt = indices.offset(indexStart);
    long base = dense.offset(0);
    float s0 = 0;
    float s1 = 0;
    float s2 = 0;
    float s3 = 0;
    long k = 0;
    for (long end = 4L * (length & -4); k < end; k = (k + 16) & Memory.ADDRESS) {
      long at0 = base + 4L * (intAt(indexMemory, indexAt + k) & UNSIGNED);
      long at1 = base + 4L * (intAt(indexMemory, indexAt + k + 4) & UNSIGNED);
      long at2 = base + 4L * (intAt(indexMemory, indexAt + k + 8) & UNSIGNED);
      long at3 = base + 4L * (intAt(indexMemory, indexAt + k + 12) & UNSIGNED);
      s0 += floatAt(valueMemory, valueAt + k) * floatAt(memory, at0);
      s1 += floatAt(valueMemory, valueAt + k + 4) * floatAt(memory, at1);
      s2 += floatAt(valueMemory, valueAt + k + 8) * floatAt(memory, at2);
      s3 += floatAt(valueMemory, valueAt + k + 12) * floatAt(memory, at3);
    }
    for (; k < 4L * length; k = (k + 4) & Memory.ADDRESS) {
      s0 +=
          floatAt(valueMemory, valueAt + k)
              * floatAt(memory, base + 4L * (intAt(indexMemory, indexAt + k) & UNSIGNED));
    }
    return (s0 + s1) + (s2 + s3);
  }

  static void axpy(
      float factor,
      Floats values,
      long valueStart,
      Ints indices,
      long indexStart,
      int length,
      Floats dense) {
    MemorySegment valueMemory = values.memory();
    MemorySegment indexMemory = indices.memory();
    MemorySegment memory = dense.memory();
    long valueAt = values.offset(valueStart);
    long indexAt = indices.offset(indexStart);
    long base = dense.offset(0);
    long k = 0;
    for (long end = 4L * (length & -4); k < end; k = (k + 16) & Memory.ADDRESS) {
      long at0 = base + 4L * (intAt(indexMemory, indexAt + k) & UNSIGNED);
      long at1 = base + 4L * (intAt(indexMemory, indexAt + k + 4) & UNSIGNED);
      long at2 = base + 4L * (intAt(indexMemory, indexAt + k + 8) & UNSIGNED);
      long at3 = base + 4L * (intAt(indexMemory, indexAt + k + 12) & UNSIGNED);
      put(memory, at0, floatAt(memory, at0) + factor * floatAt(valueMemory, valueAt + k));
      put(memory, at1, floatAt(memory, at1) + factor * floatAt(valueMemory, valueAt + k + 4));
      put(memory, at2, floatAt(memory, at2) + factor * floatAt(valueMemory, valueAt + k + 8));
      put(memory, at3, floatAt(memory, at3) + factor * floatAt(valueMemory, valueAt + k + 12));
    }
    for (; k < 4L * length; k = (k + 4) & Memory.ADDRESS) {
      long at = base + 4L * (intAt(indexMemory, indexAt + k) & UNSIGNED);
      put(memory, at, floatAt(memory, at) + factor * floatAt(valueMemory, valueAt + k));
    }
  }
}
