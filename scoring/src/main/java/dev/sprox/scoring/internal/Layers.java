package dev.sprox.scoring.internal;

import java.util.Arrays;

/**
 * A table with the weights of some columns replaced. If they are few, it holds them alone and
 * refers to the old table for the rest, so that many small models share one large one.
 */
public final class Layers {
  /** A layer has at most one column for this many beneath it, as it scores more slowly. */
  private static final int THIN = 16;

  private Layers() {}

  /** The columns are distinct, in any order, and have their outputs side by side in the values. */
  public static WeightTable replace(WeightTable old, int width, int[] columns, double[] values) {
    WeightTable base = old.base == null ? old : old.base;
    int own = columns.length + (old.base == null ? 0 : old.held());
    if ((long) THIN * own > base.held()) {
      return merge(old.flat(), width, columns, values);
    }
    WeightTable top =
        old.base == null
            ? sorted(width, old.outputs, columns, values)
            : mergeListed(old, sorted(width, old.outputs, columns, values));
    return top.over(base);
  }

  /** One table with no base. It reads only the old one's own columns. */
  static WeightTable merge(WeightTable old, int width, int[] columns, double[] values) {
    int outputs = old.outputs;
    if (!WeightTable.holdsAll(width, outputs, Math.max(old.held(), columns.length))) {
      return mergeListed(old, sorted(width, outputs, columns, values));
    }
    double[] all = WeightTable.roomForAll(width, outputs);
    if (old.listed == null && !old.isFloat) {
      System.arraycopy(old.doubles, 0, all, 0, old.width * outputs);
    } else {
      for (int place = 0; place < old.held(); place++) {
        copy(old, place, all, old.column(place));
      }
    }
    for (int place = 0; place < columns.length; place++) {
      for (int output = 0; output < outputs; output++) {
        all[columns[place] * outputs + output] = values[place * outputs + output];
      }
    }
    return WeightTable.ofAll(width, outputs, all);
  }

  /** A table of these columns alone. */
  public static WeightTable sorted(int width, int outputs, int[] columns, double[] values) {
    long[] pairs = new long[columns.length];
    Arrays.setAll(pairs, place -> ((long) columns[place] << 32) + place);
    Arrays.sort(pairs);
    int[] listed = new int[pairs.length];
    double[] weights = new double[pairs.length * outputs];
    for (int at = 0; at < pairs.length; at++) {
      listed[at] = (int) (pairs[at] >> 32);
      for (int output = 0; output < outputs; output++) {
        weights[at * outputs + output] = values[(int) pairs[at] * outputs + output];
      }
    }
    return WeightTable.adopt(width, outputs, listed, weights);
  }

  private static WeightTable mergeListed(WeightTable old, WeightTable next) {
    int[] listed = new int[old.held() + next.held()];
    double[] weights = new double[Math.multiplyExact(listed.length, old.outputs)];
    int count = 0;
    for (int before = 0, after = 0; before < old.held() || after < next.held(); count++) {
      if (after == next.held()
          || (before < old.held() && old.column(before) < next.column(after))) {
        listed[count] = old.column(before);
        copy(old, before++, weights, count);
      } else {
        listed[count] = next.column(after);
        before += before < old.held() && old.column(before) == listed[count] ? 1 : 0;
        copy(next, after++, weights, count);
      }
    }
    return WeightTable.adopt(
        next.width,
        old.outputs,
        Arrays.copyOf(listed, count),
        Arrays.copyOf(weights, count * old.outputs));
  }

  private static void copy(WeightTable table, int place, double[] into, int slot) {
    for (int output = 0; output < table.outputs; output++) {
      into[slot * table.outputs + output] = table.at(place * table.outputs + output);
    }
  }
}
