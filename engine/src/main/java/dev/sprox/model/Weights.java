package dev.sprox.model;

import dev.sprox.data.ColumnMap;
import dev.sprox.data.Storage;
import dev.sprox.kernels.layout.ColumnSet;
import dev.sprox.kernels.memory.Doubles;
import dev.sprox.kernels.memory.Ints;
import dev.sprox.linalg.ColumnSubset;
import dev.sprox.parallel.Workers;
import dev.sprox.scoring.internal.Layers;
import dev.sprox.scoring.internal.ModelParts;
import dev.sprox.scoring.internal.WeightTable;
import org.jspecify.annotations.Nullable;

/** Between a model's weights, by the user's columns, and the solvers' arrays and rows. */
public final class Weights {
  private Weights() {}

  /** Copies weights that lie at {@code column * outputs + output}, by the map's columns. */
  public static WeightTable table(
      Doubles weights, ColumnMap columns, int outputs, Workers workers) {
    if (columns.sources() == null) {
      return WeightTable.of(columns.width(), outputs, weights::read);
    }
    WeightTable[] table = new WeightTable[1];
    workers.unstoppably(() -> table[0] = renumbered(weights, columns, outputs, workers));
    return table[0];
  }

  private static WeightTable renumbered(
      Doubles weights, ColumnMap columns, int outputs, Workers workers) {
    ColumnSet used =
        ColumnSubset.choose(columns.size(), column -> isUsed(weights, column, outputs), workers);
    if (WeightTable.holdsAll(columns.width(), outputs, used.size())) {
      double[] all = WeightTable.roomForAll(columns.width(), outputs);
      workers.forRange(
          columns.size(),
          (_, from, to) -> {
            for (int column = from; column < to; column++) {
              copy(weights, column, outputs, all, columns.source(column));
            }
          });
      return WeightTable.ofAll(columns.width(), outputs, all);
    }
    int[] listed = new int[used.size()];
    used.list(Ints.of(listed));
    double[] values = new double[listed.length * outputs];
    workers.forEach(
        listed.length,
        at -> {
          copy(weights, listed[at], outputs, values, at);
          listed[at] = columns.source(listed[at]);
        });
    return Layers.sorted(columns.width(), outputs, listed, values);
  }

  private static boolean isUsed(Doubles weights, long column, int outputs) {
    for (int output = 0; output < outputs; output++) {
      if (weights.get(column * outputs + output) != 0) {
        return true;
      }
    }
    return false;
  }

  private static void copy(Doubles weights, long column, int outputs, double[] into, int place) {
    for (int output = 0; output < outputs; output++) {
      into[place * outputs + output] = weights.get(column * outputs + output);
    }
  }

  /** Any places are those of the rows' columns in the model. */
  public static double margin(
      ModelParts model, Storage rows, int @Nullable [] places, int row, int output) {
    WeightTable weights = model.weights().prepared();
    double sum = 0;
    for (long entry = rows.start(row), end = rows.start(row + 1); entry < end; entry++) {
      int column = rows.column(entry);
      sum += weights.weight(places == null ? column : places[column], output) * rows.value(entry);
    }
    return sum + model.intercepts()[output];
  }
}
