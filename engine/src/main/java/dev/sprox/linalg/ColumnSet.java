package dev.sprox.linalg;

import dev.sprox.kernels.Longs;
import dev.sprox.kernels.Matrix;
import dev.sprox.parallel.Workers;
import dev.sprox.parallel.Workspace;
import java.util.function.IntPredicate;

/**
 * A set of columns that knows each member's rank. It takes two bits a column, so that it stays in
 * cache where a table of ranks would not: words of 64 bits, each followed by the count before it.
 */
public final class ColumnSet {
  private final Longs table;
  private final int size;

  private ColumnSet(Longs table) {
    this.table = table;
    int count = 0;
    for (long word = 0; word < table.length(); word += 2) {
      table.set(word + 1, count);
      count += Long.bitCount(table.get(word));
    }
    this.size = count;
  }

  public static ColumnSet of(int columns, IntPredicate member, Workers workers, Workspace memory) {
    Longs table = memory.longs(2L * Math.ceilDiv(columns, 64));
    workers.forRange(
        columns,
        (_, from, to) -> {
          // Each range takes the words that begin in it.
          for (int word = Math.ceilDiv(from, 64); 64L * word < to; word++) {
            long bits = 0;
            for (int j = 64 * word, end = j + Math.min(64, columns - j); j < end; j++) {
              bits |= (member.test(j) ? 1L : 0) << j;
            }
            table.set(2L * word, bits);
          }
        });
    return new ColumnSet(table);
  }

  /** The columns that two or more rows use. */
  public static ColumnSet shared(Matrix matrix, Workers workers, Workspace memory) {
    // Until the end, a word's second half marks the columns that were seen at all.
    Longs[] tables = new Longs[workers.parts(matrix)];
    for (int part = 0; part < tables.length; part++) {
      tables[part] = memory.longs(2L * Math.ceilDiv(matrix.columns(), 64));
    }
    workers.forRows(matrix, (worker, from, to) -> mark(matrix, from, to, tables[worker]));
    Longs all = tables[0];
    for (int part = 1; part < tables.length; part++) {
      for (long word = 0; word < all.length(); word += 2) {
        long seen = tables[part].get(word + 1);
        all.set(word, all.get(word) | tables[part].get(word) | (seen & all.get(word + 1)));
        all.set(word + 1, all.get(word + 1) | seen);
      }
    }
    return new ColumnSet(all);
  }

  private static void mark(Matrix matrix, int from, int to, Longs table) {
    for (long k = matrix.start(from), end = matrix.start(to); k < end; k++) {
      int column = matrix.column(k);
      long word = 2L * (column >>> 6);
      long seen = table.get(word + 1);
      table.set(word, table.get(word) | (seen & (1L << column)));
      table.set(word + 1, seen | (1L << column));
    }
  }

  public int size() {
    return size;
  }

  /** 1 for a member, else 0. */
  public int count(int column) {
    return (int) (table.get(2L * (column >>> 6)) >>> column) & 1;
  }

  /** The number of members below this column. */
  public int rank(int column) {
    long word = 2L * (column >>> 6);
    return (int) table.get(word + 1) + Long.bitCount(table.get(word) & ~(-1L << column));
  }

  /** The first member from this column on, or −1. */
  int next(int column) {
    long mask = -1L << column;
    for (long word = 2L * (column >>> 6); word < table.length(); word += 2, mask = -1) {
      long bits = table.get(word) & mask;
      if (bits != 0) {
        return (int) (32 * word) + Long.numberOfTrailingZeros(bits);
      }
    }
    return -1;
  }
}
