package dev.sprox.path;

import dev.sprox.SproxException;
import dev.sprox.objective.Objective;
import dev.sprox.scoring.Measure;
import java.util.Arrays;
import java.util.Comparator;
import java.util.SplittableRandom;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What a {@code Validation} says: at most this many folds, at random, by group or by time. */
@SuppressWarnings("ArrayRecordComponent")
public record FoldPlan(
    int count, int @Nullable [] groups, double @Nullable [] times, Measure measure) {
  public static final FoldPlan NONE = new FoldPlan(0, null, null, Measure.LOSS);

  /** The fold that scores each row, or −1. Random folds spread each stratum evenly. */
  int[] assign(Objective whole, IntUnaryOperator stratum, int strata, long seed) {
    int given = groups != null ? groups.length : times != null ? times.length : whole.rows();
    if (given != whole.rows()) {
      throw new SproxException(
          "the folds are given for " + given + " rows, but the data has " + whole.rows());
    }
    int[] rows = IntStream.range(0, given).filter(i -> whole.rowWeights().get(i) > 0).toArray();
    int[] foldOf = new int[given];
    Arrays.fill(foldOf, -1);
    if (groups != null) {
      byGroup(groups, rows, foldOf, seed);
    } else if (times != null) {
      byTime(times, rows, foldOf);
    } else if (rows.length < count) {
      throw new SproxException(
          count + " folds need as many rows with weight, but there are " + rows.length);
    } else {
      int[] next = new int[strata + 1];
      IntStream.of(rows).forEach(row -> next[stratum.applyAsInt(row) + 1]++);
      for (int k = 0; k < strata; k++) {
        next[k + 1] += next[k];
      }
      for (int row : shuffled(rows, seed)) {
        foldOf[row] = next[stratum.applyAsInt(row)]++ % count;
      }
    }
    return foldOf;
  }

  /** The largest groups go first, each to the fold with the fewest rows. */
  private void byGroup(int[] groupOf, int[] rows, int[] foldOf, long seed) {
    int[] names = IntStream.of(rows).map(row -> groupOf[row]).distinct().sorted().toArray();
    if (names.length < 2) {
      throw new SproxException("folds by group need two groups, but all rows are in one");
    }
    int[] sizes = new int[names.length];
    IntStream.of(rows).forEach(row -> sizes[Arrays.binarySearch(names, groupOf[row])]++);
    int[] folds = IntStream.range(0, names.length).toArray();
    if (names.length > count) {
      int[] filled = new int[count];
      Comparator<Integer> largestFirst = Comparator.comparingInt(group -> -sizes[group]);
      for (int group :
          IntStream.of(shuffled(folds.clone(), seed)).boxed().sorted(largestFirst).toList()) {
        folds[group] = IntStream.range(0, count).reduce(0, (a, b) -> filled[b] < filled[a] ? b : a);
        filled[folds[group]] += sizes[group];
      }
    }
    IntStream.of(rows)
        .forEach(row -> foldOf[row] = folds[Arrays.binarySearch(names, groupOf[row])]);
  }

  /**
   * Periods of about equal size, or one for each time if there are few. The first is not scored.
   */
  private void byTime(double[] timeOf, int[] rows, int[] foldOf) {
    double[] sorted = IntStream.of(rows).mapToDouble(row -> timeOf[row] + 0.0).sorted().toArray();
    double[] starts = Arrays.stream(sorted).distinct().skip(1).limit(count + 1L).toArray();
    if (starts.length == 0) {
      throw new SproxException("folds by time need two distinct times, but all rows have one");
    } else if (starts.length > count) {
      double second = starts[0];
      starts =
          IntStream.rangeClosed(1, count)
              .mapToDouble(
                  k -> Math.max(second, sorted[(int) ((long) k * sorted.length / (count + 1))]))
              .distinct()
              .toArray();
    }
    for (int row : rows) {
      int place = Arrays.binarySearch(starts, timeOf[row] + 0.0);
      foldOf[row] = place < 0 ? ~place - 1 : place;
    }
  }

  private static int[] shuffled(int[] items, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    for (int last = items.length - 1; last > 0; last--) {
      int other = random.nextInt(last + 1);
      int item = items[other];
      items[other] = items[last];
      items[last] = item;
    }
    return items;
  }
}
