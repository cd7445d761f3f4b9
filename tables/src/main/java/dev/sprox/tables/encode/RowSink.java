package dev.sprox.tables.encode;

import dev.sprox.Dataset;
import dev.sprox.SproxException;
import dev.sprox.tables.cells.Headings;
import dev.sprox.tables.source.Source;
import java.util.List;

/** Takes rows one at a time. The arrays are reused. */
public interface RowSink {
  /** The label is NaN when the file has none. */
  void accept(double label, int[] columns, double[] values, int count);

  /** Takes a row that lists several labels. */
  default void accept(double[] labels, int[] columns, double[] values, int count) {
    throw new SproxException(
        "a label has a comma: multi-label rows need a multi-label model, or Evaluation.precisionAt, and a decimal comma must be written as a point");
  }

  /** The fields of a table that {@link #annotate} should pass on. */
  default int[] keptFields(Headings headings, Source source) {
    return new int[0];
  }

  /**
   * Tells what a table holds beside the row that comes next.
   *
   * @param offset from the model's offset and exposure columns, or 0
   * @param event from its event column, or NaN
   * @param weight from its weight column, or NaN
   */
  default void annotate(double offset, double event, double weight, List<String> kept) {}

  /** Called when the reader may have to wait for more input. */
  default void pause() {}

  /** Called after the last row. */
  default void end() {}

  /** A row without a label gets the label 0. */
  static RowSink into(Dataset.Builder builder) {
    return new RowSink() {
      @Override
      public void accept(double label, int[] columns, double[] values, int count) {
        builder.add(Double.isNaN(label) ? 0 : label, columns, values, count);
      }

      @Override
      public void accept(double[] labels, int[] columns, double[] values, int count) {
        builder.add(labels, columns, values, count);
      }
    };
  }
}
