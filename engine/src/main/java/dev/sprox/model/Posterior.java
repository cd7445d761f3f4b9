package dev.sprox.model;

import dev.sprox.data.ColumnMap;
import dev.sprox.kernels.memory.Doubles;
import dev.sprox.kernels.memory.Ints;
import dev.sprox.parallel.Workers;
import dev.sprox.scoring.internal.Layers;
import dev.sprox.scoring.internal.Precisions;
import dev.sprox.scoring.internal.WeightTable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A new model's tables: a solve's values for its working columns, over the prior's for all others.
 */
public record Posterior(ColumnMap columns, int outputs, @Nullable Prior prior, Workers workers) {
  public WeightTable weights(Doubles solved) {
    return prior == null
        ? Weights.table(solved, columns, outputs, workers)
        : replace(prior.weights(), solved);
  }

  /**
   * @param ridge the precision of a weight that has met no row, and had none
   * @param priorWeight the factor on the prior's precisions
   */
  public Precisions precisions(Doubles solved, double ridge, double priorWeight) {
    Precisions old = prior == null ? null : prior.precisions();
    int[] oldEnds = old == null ? new int[0] : old.ends();
    int[] ends = new int[oldEnds.length + 1];
    double[] ofRanges = new double[ends.length * outputs];
    int count = 0;
    for (int range = 0; range <= oldEnds.length; range++) {
      for (int k = 0; k < outputs; k++) {
        double before =
            old != null && range < oldEnds.length ? old.ofRanges()[range * outputs + k] : 0;
        ofRanges[count * outputs + k] = before > 0 ? priorWeight * before : ridge;
      }
      int end = range < oldEnds.length ? oldEnds[range] : columns.width();
      int at = count * outputs;
      if (count > 0
          && (end == ends[count - 1]
              || Arrays.equals(ofRanges, at - outputs, at, ofRanges, at, at + outputs))) {
        count--;
      }
      ends[count++] = end;
    }
    WeightTable listed =
        old == null
            ? Weights.table(solved, columns, outputs, workers)
            : replace(scaled(old.listed(), priorWeight), solved);
    return new Precisions(
        listed, Arrays.copyOf(ends, count), Arrays.copyOf(ofRanges, count * outputs));
  }

  private WeightTable scaled(WeightTable table, double factor) {
    if (factor == 1) {
      return table;
    }
    int[] used = table.usedColumns();
    double[] values = new double[used.length * outputs];
    Arrays.setAll(
        values,
        at -> {
          double value = table.weight(used[at / outputs], at % outputs);
          return value == Precisions.NONE ? value : factor * value;
        });
    return WeightTable.adopt(table.columns(), outputs, used, values);
  }

  private WeightTable replace(WeightTable old, Doubles solved) {
    int[] sources = new int[columns.size()];
    Ints numbers = columns.sources();
    if (numbers == null) {
      Arrays.setAll(sources, column -> column);
    } else {
      numbers.read(0, sources, 0, sources.length);
    }
    return Layers.replace(
        old, columns.width(), sources, solved.slice(0, (long) sources.length * outputs).toArray());
  }
}
