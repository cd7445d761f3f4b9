package dev.sprox.objective;

import dev.sprox.kernels.layout.Matrix;
import dev.sprox.kernels.memory.Doubles;
import dev.sprox.loss.RiskSets;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * Directions along which Cox's partial likelihood rises for ever: those in which every event leads
 * its risk set (Heinze and Schemper, "A Solution to the Problem of Monotone Likelihood in Cox
 * Regression").
 */
final class MonotoneLikelihood {
  private MonotoneLikelihood() {}

  /** Whether each event's margin is above every other in its risk set. */
  static boolean ordersAll(Objective objective, RiskSets sets, Doubles margins) {
    double[] largest = new double[sets.groups()];
    double[] events = new double[sets.groups()];
    Arrays.fill(largest, Double.NEGATIVE_INFINITY);
    Arrays.fill(events, Double.NaN);
    for (int row = 0; row < objective.rows(); row++) {
      int group = sets.group(row);
      if (objective.rowWeights().get(row) == 0) {
        continue;
      }
      if (objective.labels().get(row) == 0) {
        largest[group] = Math.max(largest[group], margins.get(row));
      } else if (Double.isNaN(events[group])) {
        events[group] = margins.get(row);
      } else {
        return false;
      }
    }
    double rival = Double.NEGATIVE_INFINITY;
    boolean compared = false;
    for (int group = events.length - 1; group > 0; group--) {
      rival = Math.max(rival, largest[group]);
      if (!Double.isNaN(events[group])) {
        if (events[group] <= rival) {
          return false;
        }
        compared |= rival > Double.NEGATIVE_INFINITY;
        rival = events[group];
      }
    }
    return compared;
  }

  /**
   * The columns that vary, and in which sign·x is largest at each event among its risk set. The
   * rows are taken from the last group back, so that the risk set only grows.
   */
  static IntStream leadingColumns(Objective objective, RiskSets sets, Matrix matrix, int sign) {
    long[] order =
        IntStream.range(0, matrix.rows())
            .filter(row -> objective.rowWeights().get(row) > 0 && sets.group(row) > 0)
            .mapToLong(row -> (long) sets.group(row) << 32 | row)
            .sorted()
            .toArray();
    Column[] columns = new Column[matrix.columns()];
    Arrays.setAll(columns, _ -> new Column());
    int events = 0;
    int atRisk = 0;
    BitSet varies = new BitSet();
    for (int end = order.length, start; end > 0; end = start) {
      for (start = end; start > 0 && order[start - 1] >> 32 == order[end - 1] >> 32; start--) {
        int row = (int) order[start - 1];
        for (long k = matrix.start(row); k < matrix.start(row + 1); k++) {
          columns[matrix.column(k)].enter(sign * matrix.value(k), events, varies, matrix.column(k));
        }
        atRisk++;
      }
      for (int at = start; at < end; at++) {
        int row = (int) order[at];
        if (objective.labels().get(row) > 0) {
          events++;
          for (long k = matrix.start(row); k < matrix.start(row + 1); k++) {
            columns[matrix.column(k)].judge(sign * matrix.value(k), atRisk);
          }
        }
      }
    }
    int allEvents = events;
    int allRows = atRisk;
    return IntStream.range(0, columns.length)
        .filter(
            j -> columns[j].leads(allEvents) && (varies.get(j) || columns[j].entries < allRows));
  }

  /** One column over the risk set so far. Its zeros are not stored, and are known by counting. */
  private static final class Column {
    private double largest = Double.NEGATIVE_INFINITY;
    private int entries;
    private boolean beaten;

    /** The events that a zero could lead, and those that have led since. */
    private int led;

    void enter(double value, int eventsSoFar, BitSet varies, int column) {
      if (value != 0) {
        varies.set(column, varies.get(column) || (entries > 0 && value != largest));
        led = largest <= 0 && value > 0 ? eventsSoFar : led;
        largest = Math.max(largest, value);
        entries++;
      }
    }

    void judge(double value, int atRisk) {
      if (value != 0) {
        beaten |= value < largest || (value < 0 && entries < atRisk);
        led++;
      }
    }

    boolean leads(int events) {
      return entries > 0 && !beaten && (largest < 0 || led == events);
    }
  }
}
