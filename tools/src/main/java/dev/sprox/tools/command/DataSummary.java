package dev.sprox.tools.command;

import dev.sprox.Dataset;
import dev.sprox.Loss;
import dev.sprox.tools.output.Figures;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** The counts that `info DATA` shows. */
final class DataSummary {
  private static final int MOST_CLASSES = 100;

  private final Dataset data;
  private final int[] rowsWithColumn;
  private final Map<Double, Integer> labelCounts = new TreeMap<>();
  private int longestRow;
  private int emptyRows;

  DataSummary(Dataset data) {
    this.data = data;
    rowsWithColumn = new int[data.columns()];
    for (int row = 0; row < data.rows(); row++) {
      longestRow = Math.max(longestRow, data.rowLength(row));
      emptyRows += data.rowLength(row) == 0 ? 1 : 0;
    }
    int[] columns = new int[longestRow];
    double[] values = new double[longestRow];
    for (int row = 0; row < data.rows(); row++) {
      for (int i = data.copyRow(row, columns, values) - 1; i >= 0; i--) {
        rowsWithColumn[columns[i]]++;
      }
      if (labelCounts.size() <= MOST_CLASSES || !data.schema().labelNames().isEmpty()) {
        for (double label : data.labels(row)) {
          labelCounts.merge(label + 0.0, 1, Integer::sum);
        }
      }
    }
  }

  int rowsWith(int column) {
    return rowsWithColumn[column];
  }

  int longestRow() {
    return longestRow;
  }

  int emptyRows() {
    return emptyRows;
  }

  long emptyColumns() {
    return IntStream.of(rowsWithColumn).filter(rows -> rows == 0).count();
  }

  double density() {
    return data.nonzeros() / ((double) data.rows() * data.columns());
  }

  /** The largest share of rows that any one column appears in. */
  double delta() {
    return (double) IntStream.of(rowsWithColumn).max().orElse(0) / data.rows();
  }

  /** Rows by label; empty when the labels look like measurements. */
  Map<String, Integer> classes() {
    Map<String, Integer> classes = new LinkedHashMap<>();
    boolean whole =
        labelCounts.size() <= MOST_CLASSES
            && labelCounts.keySet().stream().allMatch(label -> label == Math.rint(label));
    if (whole || labelCounts.size() == 2 || !data.schema().labelNames().isEmpty()) {
      labelCounts.forEach((label, rows) -> classes.put(Figures.label(label, data.schema()), rows));
    }
    return classes;
  }

  Loss usualLoss() {
    if (labelCounts.size() == 2) {
      return Loss.logistic();
    }
    boolean few = classes().size() > 2 && labelCounts.size() <= 20;
    return few || !data.schema().labelNames().isEmpty() ? Loss.multinomial() : Loss.squared();
  }
}
