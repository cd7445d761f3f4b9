package dev.sprox.scoring.internal;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Immutable weights as the model file holds them: doubles or floats, of every column or of the few
 * that are used, with a column's outputs side by side. Any other column has weight zero.
 */
public final class WeightTable {
  /** The most columns that a model or a dataset may have. */
  public static final int MAX_COLUMNS = Integer.MAX_VALUE;

  /** The most weights, so that they fit one array with its padding. */
  static final int MAX_WEIGHTS = Integer.MAX_VALUE - 16;

  /** With one column in this many used, a compact table is about half the size of a dense one. */
  private static final int COMPACT_RATIO = 8;

  private static final int WINDOW = 1 << 12;

  /** Weights that lie at {@code column * outputs + output}, wherever they are kept. */
  public interface Source {
    void copy(int from, double[] into, int at, int count);

    static Source of(double[] weights) {
      return (from, into, at, count) -> System.arraycopy(weights, from, into, at, count);
    }
  }

  final int width;
  final int outputs;

  /** The columns that have weights, ascending, or null if all do. */
  final int @Nullable [] listed;

  /**
   * Null, or the table whose weights stand for the columns that are not listed: see {@link Layers}.
   */
  final @Nullable WeightTable base;

  final boolean isFloat;

  /** One of these two is empty. With every column and several outputs, the other is padded. */
  final double[] doubles;

  final float[] floats;

  /** Threads that race to make it each make an equal one, whose fields are final. */
  private @Nullable ScoringTable scoring;

  private WeightTable(
      int width,
      int outputs,
      int @Nullable [] listed,
      double[] doubles,
      float @Nullable [] floats) {
    this(width, outputs, listed, doubles, floats, null);
  }

  private WeightTable(
      int width,
      int outputs,
      int @Nullable [] listed,
      double[] doubles,
      float @Nullable [] floats,
      @Nullable WeightTable base) {
    this.base = base;
    this.width = width;
    this.outputs = outputs;
    this.listed = listed;
    this.isFloat = floats != null;
    this.doubles = doubles;
    this.floats = floats == null ? new float[0] : floats;
  }

  /** Copies every column's weights. */
  public static WeightTable of(int width, int outputs, Source all) {
    int length = Math.multiplyExact(width, outputs);
    int mostUsed = fewColumns(width);
    int[] used = new int[64];
    int count = 0;
    double[] window = new double[Math.min(length, WINDOW)];
    for (int from = 0, size; from < length && count < mostUsed; from += size) {
      size = Math.min(WINDOW, length - from);
      all.copy(from, window, 0, size);
      for (int at = nextNonzero(window, 0, size);
          at < size;
          at = nextNonzero(window, at + 1, size)) {
        int column = (from + at) / outputs;
        if (count == 0 || used[count - 1] != column) {
          used = count < used.length ? used : Arrays.copyOf(used, 2 * count);
          used[count++] = column;
        }
      }
    }
    if (count >= mostUsed) {
      double[] weights = new double[paddedLength(width, outputs)];
      all.copy(0, weights, 0, length);
      return new WeightTable(width, outputs, null, weights, null);
    }
    double[] weights = new double[count * outputs];
    for (int at = 0; at < count; at++) {
      all.copy(used[at] * outputs, weights, at * outputs, outputs);
    }
    return adopt(width, outputs, Arrays.copyOf(used, count), weights);
  }

  /** May keep the arrays. */
  public static WeightTable adopt(
      int width, int outputs, int @Nullable [] listed, double[] weights) {
    boolean pads = listed == null && outputs > 1;
    return new WeightTable(
        width,
        outputs,
        listed,
        pads ? Arrays.copyOf(weights, paddedLength(width, outputs)) : weights,
        null);
  }

  /** Whether a table with so many columns in use holds all columns, and not a list of those. */
  public static boolean holdsAll(int width, int outputs, int used) {
    return used >= fewColumns(width) && (long) width * outputs <= MAX_WEIGHTS;
  }

  /** Zeros, to be filled at {@code column * outputs + output} and given to {@link #ofAll}. */
  public static double[] roomForAll(int width, int outputs) {
    return new double[paddedLength(width, outputs)];
  }

  public static WeightTable ofAll(int width, int outputs, double[] filled) {
    return new WeightTable(width, outputs, null, filled, null);
  }

  private static int paddedLength(int width, int outputs) {
    return width * outputs + (outputs > 1 ? ScoringTable.PADDING : 0);
  }

  /** A table lists its columns if it uses fewer than this. */
  static int fewColumns(int width) {
    return width / COMPACT_RATIO;
  }

  private static int nextNonzero(double[] values, int from, int to) {
    int at = from;
    while (at < to && values[at] == 0) {
      at++;
    }
    return at;
  }

  /** The same table with each weight rounded to the nearest float. */
  WeightTable toFloats() {
    if (isFloat) {
      return this;
    } else if (base != null) {
      return flat().toFloats();
    }
    float[] rounded = new float[doubles.length];
    for (int at = 0; at < rounded.length; at++) {
      rounded[at] = (float) doubles[at];
      if (Float.isInfinite(rounded[at])) {
        throw new IllegalStateException("the weight " + doubles[at] + " is too large for a float");
      }
    }
    return new WeightTable(width, outputs, listed, new double[0], rounded);
  }

  WeightTable over(WeightTable beneath) {
    return new WeightTable(width, outputs, listed, doubles, null, beneath);
  }

  /** The same weights with no base. */
  WeightTable flat() {
    return base == null || listed == null ? this : Layers.merge(base, width, listed, doubles);
  }

  public int columns() {
    return width;
  }

  /**
   * Lays the weights out for scoring, which the first score would otherwise do. The many models of
   * a path wait for that, since the layout of a sparse one is many times its size.
   */
  public WeightTable prepared() {
    forScoring();
    return this;
  }

  ScoringTable forScoring() {
    ScoringTable table = scoring;
    if (table == null) {
      table = new ScoringTable(this);
      scoring = table;
    }
    return table;
  }

  public double weight(int column, int output) {
    ScoringTable table = scoring;
    if (table != null) {
      return table.weight(column, output);
    }
    int place = listed == null ? column : Arrays.binarySearch(listed, column);
    return place >= 0 && place < width
        ? at(place * outputs + output)
        : base == null ? 0 : base.weight(column, output);
  }

  /** Writes these columns' weights, with their outputs side by side. Its cache misses overlap. */
  public void gather(int[] columns, int count, double[] into) {
    forScoring().gather(columns, count, into);
  }

  /** The number of columns whose weights are held. */
  int held() {
    return listed == null ? width : listed.length;
  }

  int column(int place) {
    return listed == null ? place : listed[place];
  }

  double at(int index) {
    return isFloat ? floats[index] : doubles[index];
  }

  /** The columns with a nonzero weight, ascending. */
  public int[] usedColumns() {
    if (base != null) {
      return flat().usedColumns();
    }
    int[] used = new int[held()];
    int count = 0;
    for (int place = 0; place < used.length; place++) {
      used[count] = column(place);
      count += isUsed(place) ? 1 : 0;
    }
    return count == used.length ? used : Arrays.copyOf(used, count);
  }

  private boolean isUsed(int place) {
    for (int output = 0; output < outputs; output++) {
      if (at(place * outputs + output) != 0) {
        return true;
      }
    }
    return false;
  }
}
