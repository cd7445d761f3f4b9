package dev.sprox.constraint;

import java.util.Arrays;
import java.util.function.LongConsumer;

/**
 * A sparse L·D·Lᵀ factor of the KKT matrix
 *
 * <pre>[ diag(curvatures)              Kᵀ             ]
 * [        K          −diag(dualRegularisation) ]</pre>
 *
 * <p>The pattern is found once. An infinite diagonal holds its unknown at zero, and so does the
 * vanishing pivot of a row that depends on earlier ones: that is how redundant rows are dropped.
 */
public final class KktFactor {
  private static final double NEGLIGIBLE_PIVOT = 1e-14;
  private static final double LEAST_REGULARISATION = 1e-12;

  private final Coupling coupling;
  private final Ordering ordering;
  private final Runnable checkpoint;
  private final int columns;
  private final int nodes;
  private final int[] order;
  // The matrix left of the diagonal, by rows, in the order of elimination.
  private final int[] leftStarts;
  private final int[] leftIndices;
  private final double[] leftValues;
  // L below the diagonal, by columns.
  private final int[] starts;
  private final int[] ends;
  private final int[] indices;
  private final double[] values;
  private final double[] pivots;
  private final int[] parents;
  private final int[] marks;
  private final int[] pattern;
  private final double[] work;

  /** It tells {@code reserve} the bytes of the factor before it takes them. */
  public KktFactor(Coupling coupling, Runnable checkpoint, LongConsumer reserve) {
    this.coupling = coupling;
    this.checkpoint = checkpoint;
    this.ordering = new Ordering(coupling);
    this.order = ordering.order(checkpoint);
    this.columns = coupling.columns();
    this.nodes = order.length;
    this.leftStarts = new int[nodes + 2];
    this.leftIndices = new int[coupling.starts[coupling.rows()]];
    this.leftValues = new double[leftIndices.length];
    this.starts = new int[nodes + 1];
    this.ends = new int[nodes];
    this.pivots = new double[nodes];
    this.parents = new int[nodes];
    this.marks = new int[nodes];
    this.pattern = new int[nodes];
    this.work = new double[nodes];
    permute();
    countFill();
    reserve.accept(12L * starts[nodes] + 12L * leftIndices.length + 48L * nodes);
    this.indices = new int[starts[nodes]];
    this.values = new double[indices.length];
  }

  /** A counting sort of the entries by the later of their two nodes. */
  private void permute() {
    int[] places = new int[nodes];
    for (int place = 0; place < nodes; place++) {
      places[order[place]] = place;
    }
    for (int row = 0; row < coupling.rows(); row++) {
      for (int k = coupling.starts[row]; k < coupling.starts[row + 1]; k++) {
        leftStarts[Math.max(places[columns + row], places[coupling.indices[k]]) + 2]++;
      }
    }
    for (int place = 2; place <= nodes; place++) {
      leftStarts[place] += leftStarts[place - 1];
    }
    for (int row = 0; row < coupling.rows(); row++) {
      for (int k = coupling.starts[row]; k < coupling.starts[row + 1]; k++) {
        int one = places[columns + row];
        int other = places[coupling.indices[k]];
        int slot = leftStarts[Math.max(one, other) + 1]++;
        leftIndices[slot] = Math.min(one, other);
        leftValues[slot] = coupling.values[k];
      }
    }
  }

  /** Grows the elimination tree: a row of L is the paths from its entries up to itself. */
  private void countFill() {
    long fill = 0;
    for (int node = 0; node < nodes; node++) {
      parents[node] = -1;
      marks[node] = node;
      for (int k = leftStarts[node]; k < leftStarts[node + 1]; k++) {
        for (int i = leftIndices[k]; marks[i] != node; i = parents[i]) {
          parents[i] = parents[i] < 0 ? node : parents[i];
          marks[i] = node;
          ends[i]++;
          fill++;
        }
      }
      Ordering.requireModest(fill);
    }
    for (int node = 0; node < nodes; node++) {
      starts[node + 1] = starts[node] + ends[node];
    }
  }

  /**
   * Factors the matrix. A regularisation that is too small to pivot on is raised, in the caller's
   * array.
   */
  public void factor(double[] curvatures, double[] dualRegularisation) {
    Arrays.fill(work, 0);
    long sinceCheckpoint = 0;
    for (int node = 0; node < nodes; node++) {
      int row = order[node] - columns;
      if (row >= 0 && ordering.precedesColumns(row)) {
        dualRegularisation[row] =
            Math.max(
                dualRegularisation[row],
                LEAST_REGULARISATION * coupling.scaledSquares(row, curvatures));
      }
      ends[node] = starts[node];
      sinceCheckpoint +=
          eliminate(node, row < 0 ? curvatures[order[node]] : -dualRegularisation[row]);
      if (sinceCheckpoint > 1 << 19) {
        sinceCheckpoint = 0;
        checkpoint.run();
      }
    }
  }

  /** Computes one row of L and its pivot, and returns the work done. */
  private long eliminate(int node, double diagonal) {
    double pivot = diagonal;
    double magnitude = Math.abs(diagonal);
    long done = 1;
    for (int top = gather(node); top < nodes; top++) {
      int i = pattern[top];
      double entry = work[i];
      work[i] = 0;
      for (int k = starts[i], end = ends[i]; k < end; k++) {
        work[indices[k]] -= values[k] * entry;
      }
      double ratio = entry / pivots[i];
      pivot -= ratio * entry;
      magnitude += Math.abs(ratio * entry);
      done += 1 + ends[i] - starts[i];
      indices[ends[i]] = node;
      values[ends[i]++] = ratio;
    }
    double least = NEGLIGIBLE_PIVOT * magnitude;
    if (order[node] < columns) {
      pivots[node] = Math.max(pivot, least);
    } else {
      pivots[node] = -pivot > least ? pivot : Double.NEGATIVE_INFINITY;
    }
    return done;
  }

  /** Scatters the node's row, and stacks its pattern with children before their parents. */
  private int gather(int node) {
    int top = nodes;
    marks[node] = node;
    for (int k = leftStarts[node]; k < leftStarts[node + 1]; k++) {
      work[leftIndices[k]] = leftValues[k];
      int length = 0;
      for (int i = leftIndices[k]; marks[i] != node; i = parents[i]) {
        pattern[length++] = i;
        marks[i] = node;
      }
      while (length > 0) {
        pattern[--top] = pattern[--length];
      }
    }
    return top;
  }

  /** Replaces the two parts of a right-hand side by those of the solution. */
  public void solve(double[] ofColumns, double[] ofRows) {
    for (int node = 0; node < nodes; node++) {
      work[node] = order[node] < columns ? ofColumns[order[node]] : ofRows[order[node] - columns];
    }
    for (int node = 0; node < nodes; node++) {
      double entry = work[node];
      for (int k = starts[node]; k < starts[node + 1]; k++) {
        work[indices[k]] -= values[k] * entry;
      }
    }
    for (int node = nodes - 1; node >= 0; node--) {
      double entry = work[node] / pivots[node];
      for (int k = starts[node]; k < starts[node + 1]; k++) {
        entry -= values[k] * work[indices[k]];
      }
      work[node] = entry;
      if (order[node] < columns) {
        ofColumns[order[node]] = entry;
      } else {
        ofRows[order[node] - columns] = entry;
      }
    }
  }
}
