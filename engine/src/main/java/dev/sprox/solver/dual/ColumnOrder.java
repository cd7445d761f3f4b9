package dev.sprox.solver.dual;

import dev.sprox.kernels.Doubles;
import dev.sprox.kernels.Ints;
import dev.sprox.parallel.Workers;
import dev.sprox.parallel.Workspace;
import java.util.function.IntPredicate;

/**
 * Some columns, numbered from the commonest down by a counting sort into tiers. A column of tier t
 * is present in about 2⁻ᵗ of the rows.
 */
final class ColumnOrder {
  static final int TIERS = 32;

  /** For each column of the matrix, 1 + its number here, or 0 if it was left out. */
  final Ints places;

  private final Ints sources;
  private final int[] tierEnds = new int[TIERS];
  private final Workers workers;

  /** The entries of these columns in a row, on average. */
  final double rowLength;

  ColumnOrder(ColumnSizes sizes, IntPredicate chosen, Workers workers, Workspace memory) {
    int columns = sizes.columns();
    this.workers = workers;
    this.places = memory.ints(columns);
    int[][] next = new int[workers.size()][2 * TIERS]; // The second half parts the cache lines.
    this.rowLength =
        workers.sum(
            columns,
            (worker, from, to) -> {
              double presence = 0;
              for (int j = from; j < to; j++) {
                if (chosen.test(j)) {
                  int tier = tier(sizes.presence(j));
                  places.set(j, 1 + tier);
                  next[worker][tier]++;
                  presence += sizes.presence(j);
                }
              }
              return presence;
            });
    for (int tier = 0, count = 0; tier < TIERS; tierEnds[tier++] = count) {
      for (int[] own : next) {
        count += own[tier];
        own[tier] = count - own[tier];
      }
    }
    this.sources = memory.ints(size());
    workers.forRange(
        columns,
        (worker, from, to) -> {
          for (int j = from; j < to; j++) {
            if (places.get(j) > 0) {
              int place = next[worker][places.get(j) - 1]++;
              places.set(j, 1 + place);
              sources.set(place, j);
            }
          }
        });
  }

  static int tier(double presence) {
    return Math.clamp(-Math.getExponent(presence), 0, TIERS - 1);
  }

  int size() {
    return tierEnds[TIERS - 1];
  }

  /** The number of columns in this tier and the commoner ones. */
  int upTo(int tier) {
    return tier < 0 ? 0 : tierEnds[Math.min(tier, TIERS - 1)];
  }

  int source(int place) {
    return sources.get(place);
  }

  /** Writes {@code part} to these columns of {@code whole}, and leaves the rest. */
  void scatter(Doubles part, Doubles whole) {
    workers.forRange(
        size(),
        (_, from, to) -> {
          for (int j = from; j < to; j++) {
            whole.set(source(j), part.get(j));
          }
        });
  }
}
