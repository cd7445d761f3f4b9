package dev.sprox.constraint;

import dev.sprox.SproxException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.stream.IntStream;

/**
 * The order in which {@link KktFactor} eliminates its nodes: the columns, and after them the rows.
 * Phases keep the pivots safe, and within a phase the node of least degree goes first.
 */
final class Ordering {
  static final long MOST_FILL = 1L << 28;

  private static final int FEW_EQUALITIES = 64;
  private static final int[] NONE = {};

  private final Coupling coupling;
  private final int columns;
  private final int nodes;
  private final boolean penalisedFirst;

  Ordering(Coupling coupling) {
    this.coupling = coupling;
    this.columns = coupling.columns();
    this.nodes = columns + coupling.rows();
    this.penalisedFirst = coupling.general() && crowded();
  }

  /** Whether the penalised rows outnumber the columns, or meet in a few of them. */
  private boolean crowded() {
    int[] degrees = new int[columns];
    long count = 0;
    long entries = 0;
    long meetings = 0;
    for (int row = 0; row < coupling.rows(); row++) {
      if (!coupling.isEquality(row) && coupling.length(row) > 1) {
        count++;
        entries += coupling.length(row);
        for (int k = coupling.starts[row]; k < coupling.starts[row + 1]; k++) {
          meetings += degrees[coupling.indices[k]]++;
        }
      }
    }
    return count > columns || meetings > 50 * entries;
  }

  /** Whether the row's pivot is its own diagonal, which must then not be zero. */
  boolean precedesColumns(int row) {
    return !coupling.isEquality(row) && (penalisedFirst || coupling.length(row) == 1);
  }

  private int phase(int node) {
    return node < columns ? 1 : precedesColumns(node - columns) ? 0 : 2;
  }

  int[] order(Runnable checkpoint) {
    if (!coupling.general() && coupling.equalities() <= FEW_EQUALITIES) {
      int[] order = new int[nodes];
      int rows = coupling.rows();
      Arrays.setAll(
          order, k -> k < columns ? k : columns + (k - columns + coupling.equalities()) % rows);
      return order;
    }
    return minimumDegree(checkpoint);
  }

  private int[] minimumDegree(Runnable checkpoint) {
    boolean[] done = new boolean[nodes];
    int[][] neighbours = sparseGraph(done);
    boolean[] dense = done.clone();
    PriorityQueue<Long> queue = new PriorityQueue<>();
    IntStream.range(0, nodes).filter(v -> !dense[v]).forEach(v -> queue.add(key(v, neighbours)));
    int[] order = new int[nodes];
    int count = 0;
    long fill = 0;
    for (int sparseNodes = queue.size(); count < sparseNodes; ) {
      long key = queue.remove();
      int node = (int) (key & Integer.MAX_VALUE);
      if (done[node] || key != key(node, neighbours)) {
        continue;
      }
      int[] clique = neighbours[node];
      done[node] = true;
      order[count++] = node;
      fill += clique.length;
      requireModest(fill);
      if (clique.length == sparseNodes - count) {
        break; // What is left is one clique, which any order fills alike.
      }
      checkpoint.run();
      for (int other : clique) {
        neighbours[other] = merge(neighbours[other], clique, node, other);
        queue.add(key(other, neighbours));
      }
      neighbours[node] = NONE;
    }
    int[] rest =
        IntStream.range(0, nodes)
            .filter(v -> dense[v] || !done[v])
            .boxed()
            .sorted(Comparator.comparingInt(this::phase))
            .mapToInt(v -> v)
            .toArray();
    System.arraycopy(rest, 0, order, count, rest.length);
    return order;
  }

  static void requireModest(long fill) {
    if (fill > MOST_FILL) {
      throw new SproxException(
          "the rows of the equalities and the penalty matrix overlap too much: their factor would"
              + " pass the limit of 2^28 entries");
    }
  }

  private long key(int node, int[][] neighbours) {
    return (long) phase(node) << 60 | (long) neighbours[node].length << 31 | node;
  }

  /** Sorted neighbours, without the long rows, which are marked and will come last. */
  private int[][] sparseGraph(boolean[] dense) {
    int[][] neighbours = new int[nodes][];
    int[] degrees = new int[columns];
    for (int row = 0; row < coupling.rows(); row++) {
      dense[columns + row] = coupling.length(row) > 16 + 10 * Math.sqrt(nodes);
      int[] own =
          dense[columns + row]
              ? NONE
              : Arrays.copyOfRange(
                  coupling.indices, coupling.starts[row], coupling.starts[row + 1]);
      Arrays.sort(own);
      neighbours[columns + row] = own;
      for (int column : own) {
        degrees[column]++;
      }
    }
    for (int column = 0; column < columns; column++) {
      neighbours[column] = new int[degrees[column]];
    }
    for (int node = nodes - 1; node >= columns; node--) {
      for (int column : neighbours[node]) {
        neighbours[column][--degrees[column]] = node;
      }
    }
    return neighbours;
  }

  /** The union of two sorted sets, less two members. */
  private static int[] merge(int[] first, int[] second, int leaving, int self) {
    int[] union = new int[first.length + second.length];
    int count = 0;
    for (int i = 0, j = 0; i < first.length || j < second.length; ) {
      int a = i < first.length ? first[i] : Integer.MAX_VALUE;
      int b = j < second.length ? second[j] : Integer.MAX_VALUE;
      int least = Math.min(a, b);
      i += a == least ? 1 : 0;
      j += b == least ? 1 : 0;
      if (least != leaving && least != self) {
        union[count++] = least;
      }
    }
    return Arrays.copyOf(union, count);
  }
}
