package dev.sprox.scoring.internal;

import java.util.Arrays;
import java.util.BitSet;

/**
 * Harrell's C in n·log n, by a Fenwick tree over the ranks of the scores. An event is compared with
 * each row of a later time, and each that is censored at its own. The AUC is the case of two times.
 */
final class Concordance {
  private final BitSet censored = new BitSet();
  private double[] times = {};
  private double[] scores = {};
  private double[] weights = {};
  private int rows;

  void add(double time, boolean event, double score, double weight) {
    if (rows == times.length) {
      int room = Math.addExact(rows, Math.max(64, rows / 2));
      times = Arrays.copyOf(times, room);
      scores = Arrays.copyOf(scores, room);
      weights = Arrays.copyOf(weights, room);
    }
    censored.set(rows, !event);
    times[rows] = time + 0.0;
    scores[rows] = score + 0.0;
    weights[rows++] = weight;
  }

  /** The weighted share of pairs in which the event scores higher, with a tie as half. */
  double share() {
    int[] timeRanks = ranks(times);
    int[] scoreRanks = ranks(scores);
    long[] order = new long[rows];
    Arrays.setAll(order, i -> (2L * timeRanks[i] + (censored.get(i) ? 1 : 0)) << 31 | i);
    Arrays.sort(order);
    double[] tree = new double[rows + 1];
    double later = 0;
    double pairs = 0;
    double agreeing = 0;
    for (int end = rows, start; end > 0; end = start) {
      for (start = end; start > 0 && order[start - 1] >> 31 == order[end - 1] >> 31; start--) {
        int row = (int) order[start - 1] & Integer.MAX_VALUE;
        if (!censored.get(row)) {
          pairs += weights[row] * later;
          agreeing +=
              weights[row] * (below(tree, scoreRanks[row]) + below(tree, scoreRanks[row] + 1)) / 2;
        }
      }
      for (int k = start; k < end; k++) {
        int row = (int) order[k] & Integer.MAX_VALUE;
        later += weights[row];
        for (int node = scoreRanks[row] + 1; node > 0 && node <= rows; node += node & -node) {
          tree[node] += weights[row];
        }
      }
    }
    return agreeing / pairs;
  }

  private static double below(double[] tree, int rank) {
    double sum = 0;
    for (int node = rank; node > 0; node -= node & -node) {
      sum += tree[node];
    }
    return sum;
  }

  /** Each value's place among the distinct ones. */
  private int[] ranks(double[] values) {
    double[] sorted = Arrays.copyOf(values, rows);
    Arrays.sort(sorted);
    int distinct = 0;
    for (double value : sorted) {
      if (distinct == 0 || Double.compare(value, sorted[distinct - 1]) > 0) {
        sorted[distinct++] = value;
      }
    }
    int[] ranks = new int[rows];
    for (int i = 0; i < rows; i++) {
      ranks[i] = Arrays.binarySearch(sorted, 0, distinct, values[i]);
    }
    return ranks;
  }
}
