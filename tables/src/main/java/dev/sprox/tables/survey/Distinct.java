package dev.sprox.tables.survey;

/**
 * Counts different values in bounded memory, by Wegman's adaptive sampling: exactly up to the
 * capacity, and beyond it from the values whose hashes end in enough zero bits.
 */
public final class Distinct {
  private final int capacity;
  private long[] slots = new long[4];
  private int size;
  private int zeroBits;

  Distinct(int capacity) {
    this.capacity = capacity;
  }

  /** Equal values must come with equal bits. */
  void add(long bits) {
    long hash = (bits ^ bits >>> 30 ^ 0x9e3779b97f4a7c15L) * 0xbf58476d1ce4e5b9L; // SplitMix64
    hash = (hash ^ hash >>> 27) * 0x94d049bb133111ebL;
    keep((hash ^ hash >>> 31) | Long.MIN_VALUE);
    if (size > capacity) {
      zeroBits++;
      refill(slots.length);
    } else if (2 * size > slots.length) {
      refill(2 * slots.length);
    }
  }

  private void keep(long hash) {
    if (Long.numberOfTrailingZeros(hash) >= zeroBits) {
      int slot = (int) (hash >>> 32) & slots.length - 1;
      while (slots[slot] != 0 && slots[slot] != hash) {
        slot = slot + 1 & slots.length - 1;
      }
      size += slots[slot] == 0 ? 1 : 0;
      slots[slot] = hash;
    }
  }

  private void refill(int length) {
    long[] old = slots;
    slots = new long[length];
    size = 0;
    for (long hash : old) {
      if (hash != 0) {
        keep(hash);
      }
    }
  }

  public long count() {
    return (long) size << zeroBits;
  }

  public boolean isExact() {
    return zeroBits == 0;
  }
}
