package dev.sprox.kernels;

import static dev.sprox.kernels.Memory.FLOAT;
import static dev.sprox.kernels.Memory.INT;
import static dev.sprox.kernels.Memory.UNSIGNED;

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
      long at0 = base + 4L * (indexMemory.get(INT, indexAt + k) & UNSIGNED);
      long at1 = base + 4L * (indexMemory.get(INT, indexAt + k + 4) & UNSIGNED);
      long at2 = base + 4L * (indexMemory.get(INT, indexAt + k + 8) & UNSIGNED);
      long at3 = base + 4L * (indexMemory.get(INT, indexAt + k + 12) & UNSIGNED);
      s0 += valueMemory.get(FLOAT, valueAt + k) * memory.get(FLOAT, at0);
      s1 += valueMemory.get(FLOAT, valueAt + k + 4) * memory.get(FLOAT, at1);
      s2 += valueMemory.get(FLOAT, valueAt + k + 8) * memory.get(FLOAT, at2);
      s3 += valueMemory.get(FLOAT, valueAt + k + 12) * memory.get(FLOAT, at3);
    }
    for (; k < 4L * length; k = (k + 4) & Memory.ADDRESS) {
      s0 +=
          valueMemory.get(FLOAT, valueAt + k)
              * memory.get(FLOAT, base + 4L * (indexMemory.get(INT, indexAt + k) & UNSIGNED));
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
      long at0 = base + 4L * (indexMemory.get(INT, indexAt + k) & UNSIGNED);
      long at1 = base + 4L * (indexMemory.get(INT, indexAt + k + 4) & UNSIGNED);
      long at2 = base + 4L * (indexMemory.get(INT, indexAt + k + 8) & UNSIGNED);
      long at3 = base + 4L * (indexMemory.get(INT, indexAt + k + 12) & UNSIGNED);
      memory.set(FLOAT, at0, memory.get(FLOAT, at0) + factor * valueMemory.get(FLOAT, valueAt + k));
      memory.set(
          FLOAT, at1, memory.get(FLOAT, at1) + factor * valueMemory.get(FLOAT, valueAt + k + 4));
      memory.set(
          FLOAT, at2, memory.get(FLOAT, at2) + factor * valueMemory.get(FLOAT, valueAt + k + 8));
      memory.set(
          FLOAT, at3, memory.get(FLOAT, at3) + factor * valueMemory.get(FLOAT, valueAt + k + 12));
    }
    for (; k < 4L * length; k = (k + 4) & Memory.ADDRESS) {
      long at = base + 4L * (indexMemory.get(INT, indexAt + k) & UNSIGNED);
      memory.set(FLOAT, at, memory.get(FLOAT, at) + factor * valueMemory.get(FLOAT, valueAt + k));
    }
  }
}
