package dev.sprox.tools.command;

import dev.sprox.CrossValidation;
import dev.sprox.Dataset;
import dev.sprox.Model;
import dev.sprox.tables.encode.RowFacts;
import dev.sprox.tables.text.Figures;
import dev.sprox.tools.output.Csv;
import dev.sprox.tools.report.Diagnostics;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The training rows, each with the model of the fold that held it out. */
record HeldOutRows(CrossValidation run, Dataset data, RowFacts facts) {
  private interface Visitor {
    void visit(int row, int[] columns, double[] values, int count, double offset);
  }

  private void forEach(Visitor visitor) {
    double[] offsets = facts.offsets();
    int[] columns = new int[IntStream.range(0, data.rows()).map(data::rowLength).max().orElse(0)];
    double[] values = new double[columns.length];
    for (int row = 0; row < data.rows(); row++) {
      visitor.visit(
          row,
          columns,
          values,
          data.copyRow(row, columns, values),
          offsets == null ? 0 : offsets[row]);
    }
  }

  private Model model(int row) {
    return run.foldFit(run.fold(row)).model();
  }

  Diagnostics diagnostics() {
    Diagnostics diagnostics = new Diagnostics(run.foldFit(0).model());
    forEach(
        (row, columns, values, count, offset) -> {
          if (run.fold(row) >= 0) {
            diagnostics.add(model(row), data.label(row), columns, values, count, offset);
          }
        });
    return diagnostics;
  }

  /** A line for each row. One that no fold scored has empty cells. */
  void writeCsv(Writer out) {
    Model shape = run.foldFit(0).model();
    double[] probabilities = new double[shape.hasProbabilities() ? shape.classes().length : 0];
    boolean classifies = shape.classes().length > 0;
    List<String> header = new ArrayList<>(List.of("fold", "label", "prediction"));
    DoubleStream.of(shape.classes())
        .limit(probabilities.length)
        .forEach(label -> header.add(Csv.text(Figures.label(label, shape.schema()))));
    Csv csv = new Csv(out);
    csv.record(header);
    forEach(
        (row, columns, values, count, offset) -> {
          List<String> cells = new ArrayList<>(Collections.nCopies(header.size(), ""));
          cells.set(
              1,
              Csv.text(
                  DoubleStream.of(data.labels(row))
                      .mapToObj(label -> Figures.label(label, data.schema()))
                      .collect(Collectors.joining(" "))));
          if (run.fold(row) >= 0) {
            double prediction = model(row).predict(columns, values, count, offset);
            cells.set(0, Integer.toString(run.fold(row) + 1));
            cells.set(
                2,
                classifies
                    ? Csv.text(Figures.label(prediction, shape.schema()))
                    : Figures.exact(prediction));
            if (probabilities.length > 0) {
              model(row).probabilities(columns, values, count, offset, probabilities);
              for (int k = 0; k < probabilities.length; k++) {
                cells.set(3 + k, Figures.exact(probabilities[k]));
              }
            }
          }
          csv.record(cells);
        });
  }
}
