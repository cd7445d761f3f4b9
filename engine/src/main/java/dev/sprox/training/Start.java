package dev.sprox.training;

import dev.sprox.Schema;
import dev.sprox.data.ColumnMap;
import dev.sprox.data.Loaded;
import dev.sprox.kernels.memory.Doubles;
import dev.sprox.model.Names;
import dev.sprox.model.OutputMatch;
import dev.sprox.scoring.internal.WeightTable;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.DoubleStream;

/** A model to start from. */
@SuppressWarnings("ArrayRecordComponent")
public record Start(
    String lossName,
    double[] classes,
    double[] intercepts,
    WeightTable weights,
    Schema schema,
    Map<String, String> training) {
  int outputs() {
    return intercepts.length;
  }

  /**
   * Classes match by name or by number. As many classes that match in neither way go by their
   * order.
   */
  OutputMatch match(Schema data, double[] dataClasses, int outputs) {
    double[] known =
        DoubleStream.of(classes).map(label -> Names.label(label, schema, data)).toArray();
    boolean unrelated =
        known.length == dataClasses.length
            && DoubleStream.of(known)
                .noneMatch(label -> Arrays.binarySearch(dataClasses, label) >= 0);
    return OutputMatch.of(unrelated ? dataClasses : known, intercepts, dataClasses, outputs);
  }

  /** Writes the weights of the map's columns, which match by name where both sides have names. */
  void copyTo(Loaded data, ColumnMap columns, OutputMatch match, Doubles into) {
    int[] places = Names.columnPlaces(data.schema(), schema);
    if (places == null) {
      data.requireBase(schema.indexBase());
    }
    int outputs = match.sources().length;
    for (int column = 0; column < columns.size(); column++) {
      int source = places == null ? columns.source(column) : places[columns.source(column)];
      for (int output = 0; output < outputs; output++) {
        into.set((long) column * outputs + output, match.weight(weights, source, output));
      }
    }
  }
}
