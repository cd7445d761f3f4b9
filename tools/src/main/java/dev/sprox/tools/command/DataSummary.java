package dev.sprox.tools.command;

import dev.sprox.Dataset;
import dev.sprox.Loss;
import dev.sprox.scoring.internal.ColumnIndex;
import dev.sprox.tables.text.Figures;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** The counts that `info DATA` shows. */
final class DataSummary {
  private static final int MOST_CLASSES = 100;

  private final Dataset data;
  private final ColumnIndex used = new ColumnIndex();
  private int[] rowsWithColumn = new int[64];
  private final Map<Double, Integer> labelCounts = new TreeMap<>();
  private int longestRow;
  private int emptyRows;

  DataSummary(Dataset data) {
    this.data = data;

    for (int row = 0; row < data.rows(); row++) {
      longestRow = Math.max(longestRow, data.rowLength(row));
      emptyRows += data.rowLength(row) == 0 ? 1 : 0;
    }
    int[] columns = new int[longestRow];
    double[] values = new double[longestRow];
    for (int row = 0; row < data.rows(); row++) {
      for (int i = data.copyRow(row, columns, values) - 1; i >= 0; i--) {
        int number = used.add(columns[i]);
        rowsWithColumn =
            number < rowsWithColumn.length
                ? rowsWithColumn
                : Arrays.copyOf(rowsWithColumn, 2 * number);
        rowsWithColumn[number]++;
      }
      if (labelCounts.size() <= MOST_CLASSES || !data.schema().labelNames().isEmpty()) {
        for (double label : data.labels(row)) {
          labelCounts.merge(label + 0.0, 1, Integer::sum);
        }
      }
    }
  }

  int rowsWith(int column) {
    return used.find(column) < 0 ? 0 : rowsWithColumn[used.find(column)];
  }

  int longestRow() {
    return longestRow;
  }

  int emptyRows() {
    return emptyRows;
  }

  long emptyColumns() {
    return (long) data.columns() - used.size();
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
