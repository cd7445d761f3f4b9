package dev.sprox.tools.command;

import dev.sprox.Model;
import dev.sprox.SproxException;
import dev.sprox.scoring.table.Input;
import dev.sprox.tables.encode.ColumnMatch;
import dev.sprox.tools.input.Inputs;
import dev.sprox.tools.input.ModelFiles;
import dev.sprox.tools.input.SideFile;
import dev.sprox.tools.report.Diagnostics;
import org.jspecify.annotations.Nullable;

/** A model applied to one row after another, with their offsets. */
final class Scorer {
  private final Model model;
  private final double[] margins;
  private final double[] probabilities;
  private final @Nullable RowNumbers offsets;
  private final int[] best = new int[1];
  private int[] columns = {};
  private double[] values = {};
  private int count;
  private double offset;
  private double columnOffset;
  private long rows;

  Scorer(ScoringFlags flags, Inputs inputs) {
    model = ModelFiles.load(flags.model, inputs);
    margins = new double[model.outputs()];
    probabilities = new double[model.classes().length];
    offsets = RowNumbers.read(flags.offsets, inputs, SideFile.Range.FINITE);
    if (offsets == null && model.training().containsKey("offsets") && !hasOffsetColumn(model)) {
      inputs
          .notes()
          .accept("the model was trained with offsets; without --offsets they count as 0");
    }
  }

  private static boolean hasOffsetColumn(Model model) {
    return ColumnMatch.encodingOf(model.schema())
        .filter(table -> table.inputs().stream().anyMatch(Input::isOffset))
        .isPresent();
  }

  /** Sets what a table's own columns add to the next row's margin. */
  void offsetBy(double fromColumns) {
    columnOffset = fromColumns;
  }

  Model model() {
    return model;
  }

  /** Scores the next row. The other methods speak of it, and read its arrays again. */
  void score(int[] columns, double[] values, int count) {

    this.columns = columns;
    this.values = values;
    this.count = count;
    offset = columnOffset + (offsets == null ? 0 : offsets.next());
    model.margins(columns, values, count, offset, margins);
    for (double margin : margins) {
      if (Double.isNaN(margin)) {
        throw new SproxException(
            "row " + (rows + 1) + ": the values are so large that the score overflows");
      }
    }
    rows++;
  }

  void addTo(Diagnostics diagnostics, double label) {
    diagnostics.add(model, label, columns, values, count, offset);
  }

  void requireAllOffsetsUsed() {
    if (offsets != null) {
      offsets.requireAllUsed();
    }
  }

  double[] margins() {
    return margins;
  }

  /** The place of the predicted label among the model's classes. */
  int predictedClass() {
    model.top(margins, best);
    return best[0];
  }

  /** Writes the places of the best labels, best first. */
  void rank(int[] places) {
    model.top(margins, places);
  }

  void requireRanks(int count) {
    int classes = model.classes().length;
    Converters.require(
        count >= 1 && count <= classes,
        "--top",
        "from 1 to the model's " + classes + " labels",
        count);
  }

  double predictedValue() {
    return model.link().mean(margins[0]);
  }

  /** One for each class; reused. */
  double[] probabilities() {
    model.probabilities(columns, values, count, offset, probabilities);
    return probabilities;
  }

  long rows() {
    return rows;
  }
}
