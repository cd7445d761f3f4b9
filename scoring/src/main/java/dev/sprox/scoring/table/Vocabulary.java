package dev.sprox.scoring.table;

import java.util.Arrays;

/**
 * A map from text to int that keeps its order of insertion, and finds a {@link Key} without
 * allocating.
 */
public final class Vocabulary {
  public static final int ABSENT = Integer.MIN_VALUE;

  /** Open addressing: the hash's high half above 1 + the entry's number, or 0. */
  private long[] slots = new long[8];

  private char[] pool = new char[16];
  private int[] starts = new int[4];
  private int[] values = new int[4];
  private int size;

  /** The key's value, or {@link #ABSENT}. */
  public int get(Key key) {
    int entry = (int) slots[find(key, key.hash())] - 1;
    return entry < 0 ? ABSENT : values[entry];
  }

  /** Adds to the key's value, which starts at 0. */
  public void add(Key key, int amount) {
    long hash = key.hash();
    int slot = find(key, hash);
    if (slots[slot] != 0) {
      values[(int) slots[slot] - 1] += amount;
      return;
    }
    if (size + 1 == starts.length) {
      starts = Arrays.copyOf(starts, 2 * starts.length);
      values = Arrays.copyOf(values, starts.length);
    }
    if (starts[size] + key.length > pool.length) {
      pool = Arrays.copyOf(pool, starts[size] + starts[size] / 2 + key.length);
    }
    System.arraycopy(key.chars, 0, pool, starts[size], key.length);
    starts[size + 1] = starts[size] + key.length;
    values[size++] = amount;
    slots[slot] = (hash & 0xffffffff00000000L) | size;
    if (2 * size > slots.length) {
      grow();
    }
  }

  private int find(Key key, long hash) {
    int mask = slots.length - 1;
    for (int slot = (int) (hash >>> 32) & mask; ; slot = slot + 1 & mask) {
      long held = slots[slot];
      if (held == 0 || ((held ^ hash) >>> 32 == 0 && matches(key, (int) held - 1))) {
        return slot;
      }
    }
  }

  private boolean matches(Key key, int entry) {
    return Arrays.equals(key.chars, 0, key.length, pool, starts[entry], starts[entry + 1]);
  }

  private void grow() {
    long[] old = slots;
    slots = new long[2 * old.length];
    for (long held : old) {
      int slot = (int) (held >>> 32) & slots.length - 1;
      while (held != 0 && slots[slot] != 0) {
        slot = slot + 1 & slots.length - 1;
      }
      slots[slot] |= held;
    }
  }

  public int size() {
    return size;
  }

  /** The length of all keys together. */
  public int characters() {
    return starts[size];
  }

  public String key(int entry) {
    return new String(pool, starts[entry], starts[entry + 1] - starts[entry]);
  }

  public int value(int entry) {
    return values[entry];
  }
}
