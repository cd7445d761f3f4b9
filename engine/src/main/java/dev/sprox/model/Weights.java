package dev.sprox.model;

import dev.sprox.data.Storage;
import dev.sprox.kernels.Doubles;
import dev.sprox.scoring.internal.ModelParts;
import dev.sprox.scoring.internal.WeightTable;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;

/** Between a model's weights on the heap, and the solvers' arrays and rows off it. */
public final class Weights {
  private Weights() {}

  /** Copies weights that lie at {@code column * outputs + output}. */
  public static WeightTable table(Doubles weights, int columns, int outputs) {
    MemorySegment all = weights.segment();
    return WeightTable.of(
        columns,
        outputs,
        (from, into, at, count) ->
            MemorySegment.copy(all, ValueLayout.JAVA_DOUBLE, 8L * from, into, at, count));
  }

  /** Fills all of the target, which has the model's outputs but may have more or fewer columns. */
  public static void copy(ModelParts model, Doubles target) {
    target.clear(0, target.length());
    for (int column : model.weights().usedColumns()) {
      long first = (long) column * model.outputs();
      for (int output = 0; output < model.outputs() && first + output < target.length(); output++) {
        target.set(first + output, model.weights().weight(column, output));
      }
    }
  }

  public static double margin(ModelParts model, Storage rows, int row, int output) {
    WeightTable weights = model.weights().prepared();
    double sum = 0;
    for (long entry = rows.start(row), end = rows.start(row + 1); entry < end; entry++) {
      sum += weights.weight(rows.column(entry), output) * rows.value(entry);
    }
    return sum + model.intercepts()[output];
  }
}
