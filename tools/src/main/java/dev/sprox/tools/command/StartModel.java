package dev.sprox.tools.command;

import dev.sprox.Dataset;
import dev.sprox.Model;
import dev.sprox.Schema;
import dev.sprox.tables.encode.ColumnMatch;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** Fits the model of --start to the columns of the data at hand. */
final class StartModel {
  private StartModel() {}

  static Model alignedTo(Dataset data, Model model) {
    Schema from = model.schema();
    if (from.indexBase() == data.schema().indexBase()
        && from.columnNames().equals(data.schema().columnNames())) {
      return model;
    }
    IntUnaryOperator placeOf = ColumnMatch.between(from, data.schema());
    int outputs = model.outputs();
    double[] weights = new double[Math.multiplyExact(data.columns(), outputs)];
    for (int column : model.usedColumns()) {
      int place = placeOf.applyAsInt(column);
      for (int output = 0; output < outputs && place >= 0 && place < data.columns(); output++) {
        weights[place * outputs + output] = model.weight(column, output);
      }
    }
    double[] intercepts =
        IntStream.range(0, outputs).mapToDouble(output -> model.intercept(output)).toArray();
    return Model.of(model.lossName(), model.classes(), weights, intercepts)
        .withSchema(data.schema());
  }
}
