package dev.sprox.data;

import java.lang.foreign.MemorySegment;

/**
 * Where the rows' structure lies. In one block, and in a dataset file, the arrays follow each other
 * in this order, each starting on a cache line. Dense rows have neither starts nor columns.
 *
 * @param starts rows + 1 longs; a row's entries run from its start to the next
 * @param labels a double for each row
 * @param columns an int for each entry
 */
record Layout(MemorySegment starts, MemorySegment labels, MemorySegment columns, LabelLists lists) {
  static final int ALIGNMENT = 64;

  static Layout in(MemorySegment block, Shape shape) {
    long[] bytes = shape.arrayBytes();
    MemorySegment[] arrays = new MemorySegment[bytes.length];
    long offset = 0;
    for (int at = 0; at < bytes.length; at++) {
      arrays[at] = block.asSlice(offset, bytes[at]);
      offset += aligned(bytes[at]);
    }
    return new Layout(arrays[0], arrays[1], arrays[2], new LabelLists(arrays[3]));
  }

  static long aligned(long bytes) {
    return (bytes + ALIGNMENT - 1) & -ALIGNMENT;
  }
}
