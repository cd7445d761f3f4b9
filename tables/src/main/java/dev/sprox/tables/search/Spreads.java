package dev.sprox.tables.search;

import dev.sprox.Dataset;
import java.util.Arrays;

/** The standard deviations of some of a dataset's columns, with every row counted alike. */
public final class Spreads {
  private final int[] columns;
  private final int[] nonzeros;
  private final double[] means;
  private final double[] squares;
  private final boolean[] varied;
  private int rows;

  /**
   * Of these ascending columns, from evenly spaced rows if there are more than {@code mostRows}.
   */
  public Spreads(Dataset data, int[] columns, int mostRows) {
    this.columns = columns;
    nonzeros = new int[columns.length];
    means = new double[columns.length];
    squares = new double[columns.length];
    varied = new boolean[columns.length];
    int[] entries = new int[0];
    double[] values = new double[0];
    for (long row = 0; row < data.rows(); row += Math.ceilDiv(data.rows(), mostRows)) {
      if (data.rowLength((int) row) > entries.length) {
        entries = new int[2 * data.rowLength((int) row)];
        values = new double[entries.length];
      }
      for (int at = data.copyRow((int) row, entries, values) - 1; at >= 0; at--) {
        add(place(entries[at]), values[at]);
      }
      rows++;
    }
  }

  private int place(int column) {
    return column < columns.length && columns[column] == column
        ? column
        : Arrays.binarySearch(columns, column);
  }

  /** Welford's update, over the nonzeros alone. */
  private void add(int place, double value) {
    if (place >= 0) {
      double deviation = value - means[place];
      means[place] += deviation / ++nonzeros[place];
      squares[place] += deviation * (value - means[place]);
      varied[place] |= value != 1;
    }
  }

  public double of(int column) {
    int place = place(column);
    double share = density(column);
    return Math.sqrt(squares[place] / rows + share * (1 - share) * means[place] * means[place]);
  }

  /** The share of rows in which the column is not zero. */
  public double density(int column) {
    return (double) nonzeros[place(column)] / rows;
  }

  /** Whether the column holds only 0 and 1. */
  public boolean isIndicator(int column) {
    return !varied[place(column)];
  }
}
