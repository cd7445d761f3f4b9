package dev.sprox.tools.input;

import dev.sprox.SproxException;
import java.util.List;

/** Gives rows the labels of --labels. */
final class LabelFile implements RowSink {
  private final Source source;
  private final String path;
  private final double[] labels;
  private final RowSink sink;
  private int rows;

  LabelFile(Source source, String path, LabelNames names, RowSink sink) {
    this.source = source;
    this.path = path;
    this.labels = SideFile.read(path, source.inputs(), true).labels(names);
    this.sink = sink;
  }

  static SproxException needed(Source source) {
    return source.error("a matrix has no labels; give them with --labels FILE, one for each row");
  }

  @Override
  public void accept(double label, int[] columns, double[] values, int count) {
    if (rows < labels.length) {
      sink.accept(labels[rows], columns, values, count);
    }
    rows++;
  }

  @Override
  public void annotate(double offset, double event, List<String> kept) {
    sink.annotate(offset, event, kept);
  }

  void requireAllUsed() {
    if (rows != labels.length) {
      throw source.error(
          "has " + rows + " rows, but " + path + " has " + labels.length + " labels");
    }
  }
}
