package dev.sprox.scoring.internal;

import org.jspecify.annotations.Nullable;

/**
 * Weights laid out for scoring, with a column's outputs side by side in its slot.
 *
 * <p>In a dense table a column is its own slot. A compact one cuts the columns into pages of
 * 2^shift, and the slot is {@code pages[column >>> shift] + column}. Its unused pages all lead to
 * the same zeros, so that a look-up needs no branch. A bitmap of the used columns is about a third
 * of the size, but scored half as fast. Where the width is so great that the pages would dwarf the
 * weights, a hash table gives the slots, and slot 0 holds the zeros.
 */
final class ScoringTable {
  /** A zero after the last of several outputs, which {@link BlockDots} reads in pairs. */
  static final int PADDING = 1;

  /** A megabyte of doubles, which a core's own cache may hold. So few are never made compact. */
  private static final int SMALL = 1 << 17;

  private static final int LARGEST_SHIFT = 16;

  /** Pages score quicker than a hash table, which is worth this many bytes for each weight. */
  private static final int MOST_BYTES_A_WEIGHT = 256;

  final int width;
  final int outputs;
  final int shift;

  /** Empty in a dense table. */
  final int[] pages;

  /** Null unless the table is hashed. */
  final @Nullable ColumnIndex hashed;

  /** Null, or the table beneath a hashed one, which has the columns of slot 0. */
  final @Nullable ScoringTable base;

  /** One of these two is empty. */
  final double[] doubles;

  final float[] floats;

  final WideDots[] wide;

  /** Shares the array of weights if that has every column. */
  ScoringTable(WeightTable stored) {
    width = stored.width;
    outputs = stored.outputs;
    wide = WideDots.pool(outputs);
    int[] used = stored.listed;
    boolean compact =
        used != null
            && (long) width * outputs > SMALL
            && !WeightTable.holdsAll(width, outputs, used.length);
    base = stored.base == null ? null : stored.base.forScoring();
    shift = base != null ? -1 : used != null && compact ? smallestShift(used) : 0;
    hashed = used != null && shift < 0 ? ColumnIndex.of(used) : null;
    pages = new int[compact && shift >= 0 ? ((width - 1) >>> shift) + 1 : 0];
    if (used == null) {
      doubles = stored.doubles;
      floats = stored.floats;
      return;
    }
    int length =
        Math.toIntExact(
            hashed != null
                ? length(used.length + 1L, false)
                : length(compact ? fillPages(used) : width, compact));
    doubles = new double[stored.isFloat ? 0 : length];
    floats = new float[stored.isFloat ? length : 0];
    Object from = stored.isFloat ? stored.floats : stored.doubles;
    Object to = stored.isFloat ? floats : doubles;
    for (int at = 0; at < used.length; at++) {
      System.arraycopy(from, at * outputs, to, slot(used[at]) * outputs, outputs);
    }
  }

  /** Gives each used page its own slots, after those of the zeros. Returns the number of slots. */
  private int fillPages(int[] used) {
    for (int page = 0; page < pages.length; page++) {
      pages[page] = -(page << shift);
    }
    int slots = 1 << shift;
    for (int at = 0; at < used.length; at++) {
      if (at == 0 || used[at] >>> shift != used[at - 1] >>> shift) {
        pages[used[at] >>> shift] += slots;
        slots += 1 << shift;
      }
    }
    return slots;
  }

  /** A compact table of one output is a power of two long, so that {@link Dots} can mask a slot. */
  private long length(long slots, boolean compact) {
    if (outputs > 1) {
      return slots * outputs + PADDING;
    }
    return compact ? Long.highestOneBit(2 * slots - 1) : slots;
  }

  /** The size of page that makes the smallest table, or −1 if even that is too large. */
  private int smallestShift(int[] used) {
    // Two neighbours are on different pages for every shift below the length of their XOR.
    int[] byLength = new int[Integer.SIZE];
    for (int at = 1; at < used.length; at++) {
      byLength[Integer.SIZE - Integer.numberOfLeadingZeros(used[at] ^ used[at - 1])]++;
    }
    int best = -1;
    long fewestBytes =
        Math.min(Integer.MAX_VALUE, MOST_BYTES_A_WEIGHT * (used.length + 64L) * outputs);
    long storedPages = used.length + 1L;
    for (int shift = 0; shift <= LARGEST_SHIFT; shift++) {
      storedPages -= byLength[shift];
      long bytes =
          (long) Integer.BYTES * (width >>> shift)
              + Double.BYTES * length(storedPages << shift, true);
      if (bytes < fewestBytes) {
        fewestBytes = bytes;
        best = shift;
      }
    }
    return best;
  }

  boolean isFloat() {
    return floats.length != 0;
  }

  boolean isLarge() {
    return doubles.length + floats.length / 2 > SMALL;
  }

  boolean isCompact() {
    return pages.length != 0;
  }

  boolean has(int column) {
    return column >= 0 && column < width;
  }

  /** For a column within the width. */
  int slot(int column) {
    return hashed != null
        ? hashed.find(column) + 1
        : isCompact() ? pages[column >>> shift] + column : column;
  }

  double at(int index) {
    return isFloat() ? floats[index] : doubles[index];
  }

  double weight(int column, int output) {
    if (!has(column)) {
      return 0;
    }
    int slot = slot(column);
    return base != null && slot == 0 ? base.weight(column, output) : at(slot * outputs + output);
  }

  void gather(int[] columns, int count, double[] into) {
    int[] slots = new int[count];
    for (int at = 0; at < count; at++) {
      slots[at] = has(columns[at]) ? slot(columns[at]) : -1;
    }
    for (int at = 0; at < count; at++) {
      for (int output = 0; output < outputs; output++) {
        into[at * outputs + output] =
            slots[at] < 0
                ? 0
                : base != null && slots[at] == 0
                    ? base.weight(columns[at], output)
                    : at(slots[at] * outputs + output);
      }
    }
  }
}
