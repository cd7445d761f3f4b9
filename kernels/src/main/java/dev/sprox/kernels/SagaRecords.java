package dev.sprox.kernels;

import static dev.sprox.kernels.Memory.ADDRESS;
import static dev.sprox.kernels.Memory.doubleAt;
import static dev.sprox.kernels.Memory.put;

import java.lang.foreign.MemorySegment;

/**
 * SAGA's state of a column, in one record of half a cache line, and the loops of a step over it.
 * The loops serve one thread. They are scalar: segments have no gather or scatter. They are too
 * long to inline: see {@link SparseLoops} for why.
 */
public final class SagaRecords {
  /** Doubles in a record. */
  public static final int SIZE = 4;

  public static final int WEIGHT = 0;

  /** The column's entry of the average gradient. */
  public static final int AVERAGE = 1;

  /** The step for the average and the penalty: larger for a column that fewer rows touch. */
  public static final int STEP = 2;

  /** 1 / (1 + STEP·l2). */
  public static final int SHRINK = 3;

  private SagaRecords() {}

  /** x_row · weights. */
  public static double dot(Csr matrix, int row, Doubles records) {
    Ints indices = matrix.indices();
    Floats floats = matrix.floats();
    Doubles doubles = matrix.doubles();
    long from = matrix.start(row);
    long to = matrix.start(row + 1);
    assert row >= 0 && row < matrix.rows() : "row " + row + " of " + matrix.rows();
    assert from <= to && to <= indices.length() : "entries " + from + " to " + to;
    assert records.length() >= (long) SIZE * matrix.columns() : "records of " + records.length();
    assert records.length() % SIZE == 0 : "a broken record at " + records.length();
    double sum = 0;
    if (doubles != null) {
      for (long k = from; k < to; k++) {
        sum += doubles.get(k) * weight(records, indices.get(k));
      }
    } else if (floats != null) {
      for (long k = from; k < to; k++) {
        sum += floats.get(k) * weight(records, indices.get(k));
      }
    } else {
      for (long k = from; k < to; k++) {
        sum += weight(records, indices.get(k));
      }
    }
    return matrix.scale() * sum;
  }

  /**
   * For each entry x of the row: weight = SHRINK · softThreshold(weight − rowStep·x − STEP·average,
   * STEP·l1), and then average += change·x.
   */
  public static void step(
      Csr matrix, int row, double rowStep, double change, double l1, Doubles records) {
    Ints indices = matrix.indices();
    Floats floats = matrix.floats();
    Doubles doubles = matrix.doubles();
    long from = matrix.start(row);
    long to = matrix.start(row + 1);
    assert row >= 0 && row < matrix.rows() : "row " + row + " of " + matrix.rows();
    assert from <= to && to <= indices.length() : "entries " + from + " to " + to;
    assert records.length() >= (long) SIZE * matrix.columns() : "records of " + records.length();
    double scaledStep = rowStep * matrix.scale();
    double scaledChange = change * matrix.scale();
    if (doubles != null) {
      for (long k = from; k < to; k++) {
        double value = doubles.get(k);
        update(records, indices.get(k), scaledStep * value, scaledChange * value, l1);
      }
    } else if (floats != null) {
      for (long k = from; k < to; k++) {
        double value = floats.get(k);
        update(records, indices.get(k), scaledStep * value, scaledChange * value, l1);
      }
    } else {
      for (long k = from; k < to; k++) {
        update(records, indices.get(k), scaledStep, scaledChange, l1);
      }
    }
  }

  private static double weight(Doubles records, int column) {
    return doubleAt(records.memory(), records.offset((long) SIZE * column) & ADDRESS);
  }

  private static void update(
      Doubles records, int column, double rowStep, double change, double l1) {
    MemorySegment memory = records.memory();
    long at = records.offset((long) SIZE * column) & ADDRESS;
    double average = doubleAt(memory, at + 8 * AVERAGE);
    double step = doubleAt(memory, at + 8 * STEP);
    double point = doubleAt(memory, at) - rowStep - step * average;
    if (l1 != 0) {
      // Twice the positive part of one and the negative part of the other, with no branch.
      double above = point - step * l1;
      double below = point + step * l1;
      point = 0.5 * ((above + Math.abs(above)) + (below - Math.abs(below)));
    }
    put(memory, at, point * doubleAt(memory, at + 8 * SHRINK));
    put(memory, at + 8 * AVERAGE, average + change);
  }
}
