package dev.sprox.tools.input;

import dev.sprox.Dataset;
import dev.sprox.tables.encode.RowSink;
import dev.sprox.tables.source.Format;
import dev.sprox.tables.source.Limits;
import dev.sprox.tables.source.Source;
import java.util.Arrays;

/** Entries in any order, gathered from a matrix file. Repeated entries add up, as in SciPy. */
final class SparseMatrix {
  private final Source source;
  private final int rows;
  private final int columns;
  private int[] rowOf = new int[64];
  private int[] columnOf = new int[64];
  private double[] valueOf = new double[64];
  private int size;

  /** With the zeros. */
  private long entriesRead;

  SparseMatrix(Source source, long rows, long columns) {
    if (rows < 1 || columns < 1) {
      throw source.error("the matrix is empty: " + rows + " rows and " + columns + " columns");
    } else if (rows > Limits.MATRIX_ROWS || columns > Dataset.MAX_COLUMNS) {
      throw source.error(
          rows
              + " rows and "
              + columns
              + " columns are past the limit of "
              + Limits.MATRIX_ROWS
              + " rows and "
              + Dataset.MAX_COLUMNS
              + " columns");
    }
    this.source = source;
    this.rows = (int) rows;
    this.columns = (int) columns;
  }

  static SparseMatrix read(Source source) {
    return source.format() == Format.MATRIX_MARKET
        ? MatrixMarket.read(source)
        : NumpyFiles.read(source);
  }

  static boolean isMatrix(Source source) {
    return source.format() == Format.MATRIX_MARKET
        || source.format() == Format.NPY
        || source.format() == Format.NPZ;
  }

  int rows() {
    return rows;
  }

  int columns() {
    return columns;
  }

  /** Row and column count from 0. */
  void add(long row, long column, double value) {
    entriesRead++;
    if (row < 0 || row >= rows || column < 0 || column >= columns) {
      throw source.error(
          "entry ("
              + row
              + ", "
              + column
              + ") lies outside the "
              + rows
              + " by "
              + columns
              + " matrix");
    } else if (!Double.isFinite(value)) {
      throw source.error(
          "entry (" + row + ", " + column + ") is " + value + ", not a finite number");
    } else if (value == 0) {
      return;
    }
    if (size == rowOf.length) {
      grow();
    }
    rowOf[size] = (int) row;
    columnOf[size] = (int) column;
    valueOf[size++] = value;
  }

  private void grow() {
    if (size == Limits.MATRIX_ENTRIES) {
      throw source.error(
          "has more than " + size + " entries, the limit for this format; LIBSVM text has none");
    }
    int capacity = (int) Math.min(size * 3L / 2, Limits.MATRIX_ENTRIES);
    rowOf = Arrays.copyOf(rowOf, capacity);
    columnOf = Arrays.copyOf(columnOf, capacity);
    valueOf = Arrays.copyOf(valueOf, capacity);
  }

  double[] asVector(Source source) {
    if (rows > 1 && columns > 1) {
      throw source.error("is a " + rows + " by " + columns + " matrix, not a single row or column");
    }
    requireFilled(Math.max(rows, columns));
    double[] vector = new double[Math.max(rows, columns)];
    for (int entry = 0; entry < size; entry++) {
      vector[rowOf[entry] + columnOf[entry]] += valueOf[entry];
    }
    return vector;
  }

  /** Empty rows take memory and time, though no room in the file. */
  private void requireFilled(int length) {
    if (length > Limits.EMPTY_ROWS + Limits.EMPTY_ROWS_PER_ENTRY * entriesRead) {
      throw source.error(
          "declares "
              + length
              + " rows for "
              + entriesRead
              + " entries, past the limit of "
              + Limits.EMPTY_ROWS
              + " rows and "
              + Limits.EMPTY_ROWS_PER_ENTRY
              + " more for each entry");
    }
  }

  /** Gives every row in order, with no label. */
  void forEachRow(RowSink sink) {
    requireFilled(rows);
    int[] ends = new int[rows + 1];
    for (int entry = 0; entry < size; entry++) {
      ends[rowOf[entry] + 1]++;
    }
    int longest = 0;
    for (int row = 0; row < rows; row++) {
      longest = Math.max(longest, ends[row + 1]);
      ends[row + 1] += ends[row];
    }
    long[] byRow = new long[size]; // column in the high half, entry in the low
    for (int entry = 0; entry < size; entry++) {
      byRow[ends[rowOf[entry]]++] = (long) columnOf[entry] << 32 | entry;
    }
    int[] rowColumns = new int[longest];
    double[] rowValues = new double[longest];
    for (int row = 0, start = 0; row < rows; start = ends[row++]) {
      Arrays.sort(byRow, start, ends[row]);
      int count = 0;
      for (int at = start; at < ends[row]; at++) {
        int entry = (int) byRow[at];
        if (count > 0 && rowColumns[count - 1] == columnOf[entry]) {
          rowValues[count - 1] += valueOf[entry];
        } else {
          rowColumns[count] = columnOf[entry];
          rowValues[count++] = valueOf[entry];
        }
      }
      sink.accept(Double.NaN, rowColumns, rowValues, count);
    }
  }
}
