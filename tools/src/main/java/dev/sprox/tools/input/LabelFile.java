package dev.sprox.tools.input;

import dev.sprox.SproxException;
import dev.sprox.tables.encode.LabelNames;
import dev.sprox.tables.encode.RowSink;
import dev.sprox.tables.source.Source;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Gives rows the labels of --labels: one each, or those that a matrix of 0 and 1 marks. */
final class LabelFile implements RowSink {
  private final Source source;
  private final String path;
  private final double[] labels;
  private final List<double[]> lists = new ArrayList<>();
  private final RowSink sink;
  private int rows;

  LabelFile(Source source, String path, Inputs inputs, LabelNames names, RowSink sink) {
    this.source = source;
    this.path = path;
    this.sink = sink;
    try (Source file = inputs.open(path)) {
      SparseMatrix matrix = SparseMatrix.isMatrix(file) ? SparseMatrix.read(file) : null;
      if (matrix != null && matrix.rows() > 1 && matrix.columns() > 1) {
        matrix.forEachRow(
            (_, columns, values, count) -> {
              if (Arrays.stream(values, 0, count).anyMatch(value -> value != 1)) {
                throw file.error(
                    "a matrix of labels must hold only 0 and 1, and row "
                        + (lists.size() + 1)
                        + " does not");
              }
              lists.add(Arrays.stream(columns, 0, count).asDoubleStream().toArray());
            });
        labels = new double[0];
      } else {
        labels = matrix != null ? matrix.asVector(file) : SideFile.read(file, true).labels(names);
      }
    }
  }

  static SproxException needed(Source source) {
    return source.error("a matrix has no labels; give them with --labels FILE, one for each row");
  }

  @Override
  public void accept(double label, int[] columns, double[] values, int count) {
    if (rows < labels.length) {
      sink.accept(labels[rows], columns, values, count);
    } else if (rows < lists.size()) {
      sink.accept(lists.get(rows), columns, values, count);
    }
    rows++;
  }

  @Override
  public void annotate(double offset, double event, double weight, List<String> kept) {
    sink.annotate(offset, event, weight, kept);
  }

  @Override
  public void end() {
    if (rows != labels.length + lists.size()) {
      throw source.error(
          "has "
              + rows
              + " rows, but "
              + path
              + " has "
              + (labels.length + lists.size())
              + " labels");
    }
  }
}
