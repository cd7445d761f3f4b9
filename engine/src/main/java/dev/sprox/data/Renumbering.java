package dev.sprox.data;

import dev.sprox.Phase;
import dev.sprox.kernels.layout.Copies;
import dev.sprox.kernels.layout.Csr;
import dev.sprox.kernels.layout.Tiers;
import dev.sprox.kernels.memory.Tiles;
import dev.sprox.parallel.Workers;
import dev.sprox.parallel.Workspace;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Gives a sparse matrix's columns other numbers, and sorts each row by them. */
public final class Renumbering {
  private static final int TILE = 4096;

  private final Csr source;
  private final Csr target;
  private final int[] places;
  private final byte @Nullable [] tiers;
  private final int[] next = new int[Tiers.COUNT + 1];
  private final long[] starts = new long[Tiles.LENGTH + 1];
  private int[] columns = {};
  private int[] order = {};
  private int[] sorted = {};
  private float[] floats = {};
  private float[] sortedFloats = {};
  private double[] doubles = {};
  private double[] sortedDoubles = {};

  /**
   * One worker's part.
   *
   * @param target has the source's starts, and may be the source
   * @param places each column's new number
   * @param tiers for each new number, if the numbers ascend with the tier and then with the order
   *     in the source's rows; a row is then sorted by counting
   */
  private Renumbering(Csr source, Csr target, int[] places, byte @Nullable [] tiers) {
    this.source = source;
    this.target = target;
    this.places = places;
    this.tiers = tiers;
  }

  /** A copy with this many columns, in which column j of the source is {@code places[j]}. */
  public static Csr copy(Csr source, int[] places, int columns, Workers workers, Workspace memory) {
    Csr target = source.alike(source.rows(), columns, source.starts(), source.nonzeros(), memory);
    try (var _ = workers.enter(Phase.LAYOUT)) {
      write(source, target, places, null, workers);
    }
    return target;
  }

  static void write(
      Csr source, Csr target, int[] places, byte @Nullable [] tiers, Workers workers) {
    Renumbering[] parts = new Renumbering[workers.parts(source)];
    workers.forRows(
        source,
        (worker, from, to) -> {
          parts[worker] =
              parts[worker] != null
                  ? parts[worker]
                  : new Renumbering(source, target, places, tiers);
          for (int row = from; row < to; ) {
            row = parts[worker].writeTile(row, to);
          }
        });
  }

  /** Takes at least one whole row, however long, and returns the next. */
  private int writeTile(int from, int to) {
    int most =
        (int)
            Math.min(
                Tiles.count(from, to), 1 + 2L * TILE * source.rows() / (1 + source.nonzeros()));
    source.readStarts(from, starts, most + 1);
    int rows = 1;
    while (rows < most && starts[rows + 1] - starts[0] <= TILE) {
      rows++;
    }
    int n = (int) (starts[rows] - starts[0]);
    reserve(n);
    source.readColumns(starts[0], columns, 0, n);
    Copies.read(source, starts[0], floats, doubles, 0, n);
    lookUp(columns, places, n);
    for (int row = 0; row < rows; row++) {
      int first = (int) (starts[row] - starts[0]);
      int end = (int) (starts[row + 1] - starts[0]);
      if (tiers != null) {
        orderByTier(tiers, first, end);
      } else {
        orderByColumn(first, end);
      }
    }
    permute(n);
    target.write(starts[0], sorted, sortedFloats, sortedDoubles, n);
    return from + rows;
  }

  private static void lookUp(int[] columns, int[] places, int n) {
    for (int k = 0; k < n; k++) {
      columns[k] = places[columns[k]];
    }
  }

  private void reserve(int n) {
    if (n > columns.length) {
      int capacity = n + n / 8;
      columns = new int[capacity];
      order = new int[capacity];
      sorted = new int[capacity];
      floats = new float[source.floats() == null ? 0 : capacity];
      sortedFloats = floats.clone();
      doubles = new double[source.doubles() == null ? 0 : capacity];
      sortedDoubles = doubles.clone();
    }
  }

  /** Writes where each entry goes. */
  private void orderByTier(byte[] tierOf, int from, int to) {
    int present = 0;
    for (int k = from; k < to; k++) {
      int tier = tierOf[columns[k]];
      order[k] = tier;
      next[tier]++;
      present |= 1 << tier;
    }
    for (int left = present, at = from; left != 0; left &= left - 1) {
      int tier = Integer.numberOfTrailingZeros(left);
      at += next[tier];
      next[tier] = at - next[tier];
    }
    for (int k = from; k < to; k++) {
      order[k] = next[order[k]]++;
    }
    Arrays.fill(next, 0);
  }

  private void orderByColumn(int from, int to) {
    System.arraycopy(columns, from, sorted, from, to - from);
    Arrays.sort(sorted, from, to);
    for (int k = from; k < to; k++) {
      order[k] = Arrays.binarySearch(sorted, from, to, columns[k]);
    }
  }

  private void permute(int n) {
    for (int k = 0; k < n; k++) {
      sorted[order[k]] = columns[k];
    }
    for (int k = 0; k < Math.min(n, floats.length); k++) {
      sortedFloats[order[k]] = floats[k];
    }
    for (int k = 0; k < Math.min(n, doubles.length); k++) {
      sortedDoubles[order[k]] = doubles[k];
    }
  }
}
