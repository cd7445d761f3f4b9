package dev.sprox.tools.input;

import dev.sprox.SproxException;
import java.util.List;

/** Takes rows one at a time. The arrays are reused. */
public interface RowSink {
  /** The label is NaN when the file has none. */
  void accept(double label, int[] columns, double[] values, int count);

  /** Takes a row that lists several labels. */
  default void accept(double[] labels, int[] columns, double[] values, int count) {
    throw new SproxException(
        "a label has a comma: multi-label rows need a multi-label model, or eval --top, and a decimal comma must be written as a point");
  }

  /** The columns of a table that {@link #annotate} should pass on. */
  default List<String> keptColumns() {
    return List.of();
  }

  /**
   * Tells what a table holds beside the row that comes next.
   *
   * @param offset from the model's offset and exposure columns, or 0
   * @param event from its event column, or NaN
   */
  default void annotate(double offset, double event, List<String> kept) {}

  /** Called when the reader may have to wait for more input. */
  default void pause() {}
}
