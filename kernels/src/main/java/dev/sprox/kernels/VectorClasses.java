package dev.sprox.kernels;

import static dev.sprox.kernels.Lanes.COUNT;
import static dev.sprox.kernels.Lanes.ORDER;
import static dev.sprox.kernels.Lanes.SPECIES;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorMask;

/**
 * {@link ClassKernels} with the outputs in SIMD lanes. A row is swept once for each vector of
 * outputs, under a mask that cuts the last vector short. It gives the scalar twin's very bits.
 */
final class VectorClasses implements ClassKernels {
  /** Processors with 128-bit vectors have no masked loads, and the JDK emulates them slowly. */
  static boolean masksAreFast() {
    return COUNT >= 4;
  }

  @Override
  public void margins(
      Matrix matrix, Doubles weights, double[] intercepts, Doubles margins, int from, int to) {
    for (int row = from; row < to; row++) {
      for (int first = 0; first < intercepts.length; first += COUNT) {
        dot(matrix, row, weights, intercepts, first, margins);
      }
    }
  }

  @Override
  public void gradient(
      Matrix matrix, boolean squared, int outputs, Doubles slopes, Doubles sum, int from, int to) {
    for (int row = from; row < to; row++) {
      for (int first = 0; first < outputs; first += COUNT) {
        axpy(matrix, row, squared, outputs, first, slopes, sum);
      }
    }
  }

  private static void dot(
      Matrix matrix, int row, Doubles weights, double[] intercepts, int first, Doubles margins) {
    int outputs = intercepts.length;
    VectorMask<Double> mask = SPECIES.indexInRange(first, outputs);
    DoubleVector sum = DoubleVector.fromArray(SPECIES, intercepts, first, mask);
    for (long entry = matrix.start(row), end = matrix.start(row + 1); entry < end; entry++) {
      long offset = weights.offset((long) matrix.column(entry) * outputs + first);
      DoubleVector column =
          DoubleVector.fromMemorySegment(SPECIES, weights.memory(), offset, ORDER, mask);
      sum = sum.add(column.mul(matrix.value(entry)));
    }
    sum.intoMemorySegment(
        margins.memory(), margins.offset((long) row * outputs + first), ORDER, mask);
  }

  private static void axpy(
      Matrix matrix,
      int row,
      boolean squared,
      int outputs,
      int first,
      Doubles slopes,
      Doubles sum) {
    VectorMask<Double> mask = SPECIES.indexInRange(first, outputs);
    DoubleVector slope =
        DoubleVector.fromMemorySegment(
            SPECIES, slopes.memory(), slopes.offset((long) row * outputs + first), ORDER, mask);
    for (long entry = matrix.start(row), end = matrix.start(row + 1); entry < end; entry++) {
      double value = matrix.value(entry);
      long offset = sum.offset((long) matrix.column(entry) * outputs + first);
      DoubleVector.fromMemorySegment(SPECIES, sum.memory(), offset, ORDER, mask)
          .add(slope.mul(squared ? value * value : value))
          .intoMemorySegment(sum.memory(), offset, ORDER, mask);
    }
  }
}
