package dev.sprox.kernels;

import static dev.sprox.kernels.Lanes.FMA;
import static dev.sprox.kernels.Lanes.ORDER;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static jdk.incubator.vector.DoubleVector.fromMemorySegment;

import java.lang.foreign.MemorySegment;
import java.util.stream.IntStream;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * {@link ClassKernels} with the outputs in SIMD lanes. A sparse row keeps four vectors of outputs
 * in registers, and dense rows go four at a time. The last vector overlaps the one before it, so no
 * loop needs a mask; outputs too few to fill a vector go to the scalar twin.
 */
final class VectorClasses implements ClassKernels {
  /** Wider vectors would leave more of the common numbers of classes to the scalar twin. */
  private static final VectorSpecies<Double> SPECIES =
      Lanes.COUNT > 4 ? DoubleVector.SPECIES_256 : Lanes.SPECIES;

  private static final int LANES = SPECIES.length();
  private static final int GROUP = 4;
  private static final ScalarClasses SCALAR = new ScalarClasses();

  /** A vector of each, so that a load from it stands for a mask. */
  private static final double[] ZEROS_THEN_ONES =
      IntStream.range(0, 2 * LANES).mapToDouble(lane -> lane < LANES ? 0 : 1).toArray();

  @Override
  public void margins(
      Matrix matrix, Doubles weights, double[] intercepts, Doubles margins, int from, int to) {
    int outputs = intercepts.length;
    if (outputs < LANES) {
      SCALAR.margins(matrix, weights, intercepts, margins, from, to);
      return;
    }
    int row = from;
    for (; matrix instanceof DenseMatrix dense && row + GROUP <= to; row += GROUP) {
      for (int k = 0; k < outputs; k += LANES) {
        dots(dense, row, weights, intercepts, Math.min(k, outputs - LANES), margins);
      }
    }
    for (; row < to; row++) {
      for (int k = 0; k < outputs; k += GROUP * LANES) {
        dot(matrix, row, weights, intercepts, k, margins);
      }
    }
  }

  @Override
  public void gradient(
      Matrix matrix, boolean squared, int outputs, Doubles slopes, Doubles sum, int from, int to) {
    if (outputs < LANES) {
      SCALAR.gradient(matrix, squared, outputs, slopes, sum, from, to);
      return;
    }
    int row = from;
    for (; !squared && matrix instanceof DenseMatrix dense && row + GROUP <= to; row += GROUP) {
      for (int k = 0; k < outputs; k += LANES) {
        axpys(dense, row, outputs, k, slopes, sum);
      }
    }
    // The short group comes first, so that the two vectors which overlap share a group.
    int vectors = Math.ceilDiv(outputs, LANES);
    for (; row < to; row++) {
      for (int done = 0, count = (vectors - 1) % GROUP + 1;
          done < vectors;
          done += count, count = GROUP) {
        axpy(matrix, row, squared, outputs, done * LANES, count, slopes, sum);
      }
    }
  }

  private static void dot(
      Matrix matrix, int row, Doubles weights, double[] intercepts, int k, Doubles margins) {
    int outputs = intercepts.length;
    int count = Math.ceilDiv(outputs - k, LANES);
    int first = Math.min(k, outputs - LANES);
    int second = Math.min(k + LANES, outputs - LANES);
    int third = Math.min(k + 2 * LANES, outputs - LANES);
    int fourth = Math.min(k + 3 * LANES, outputs - LANES);
    MemorySegment memory = weights.memory();
    MemorySegment out = margins.memory();
    long base = weights.offset(0);
    long outAt = margins.offset((long) row * outputs);
    long start = matrix.start(row);
    long end = matrix.start(row + 1);
    DoubleVector a = fromArray(SPECIES, intercepts, first);
    DoubleVector b = fromArray(SPECIES, intercepts, second);
    DoubleVector c = fromArray(SPECIES, intercepts, third);
    DoubleVector d = fromArray(SPECIES, intercepts, fourth);
    for (long entry = start; entry < end; entry = (entry + 1) & Memory.INDEX) {
      long at = base + 8L * outputs * matrix.column(entry);
      DoubleVector value = broadcast(SPECIES, matrix.value(entry));
      a =
          a.add(
              value.mul(
                  fromMemorySegment(SPECIES, memory, (at + 8L * first) & Memory.ADDRESS, ORDER)));
      b =
          b.add(
              value.mul(
                  fromMemorySegment(SPECIES, memory, (at + 8L * second) & Memory.ADDRESS, ORDER)));
      if (count > 2) {
        c =
            c.add(
                value.mul(
                    fromMemorySegment(SPECIES, memory, (at + 8L * third) & Memory.ADDRESS, ORDER)));
        d =
            d.add(
                value.mul(
                    fromMemorySegment(
                        SPECIES, memory, (at + 8L * fourth) & Memory.ADDRESS, ORDER)));
      }
    }
    a.intoMemorySegment(out, outAt + 8L * first, ORDER);
    b.intoMemorySegment(out, outAt + 8L * second, ORDER);
    if (count > 2) {
      c.intoMemorySegment(out, outAt + 8L * third, ORDER);
      d.intoMemorySegment(out, outAt + 8L * fourth, ORDER);
    }
  }

  /** All loads come before the stores, so lanes that overlap are written twice with one value. */
  private static void axpy(
      Matrix matrix,
      int row,
      boolean squared,
      int outputs,
      int k,
      int count,
      Doubles slopes,
      Doubles sum) {
    int last = Math.min(k + count * LANES, outputs) - LANES;
    long first = 8L * k;
    long second = 8L * Math.min(k + LANES, last);
    long third = 8L * Math.min(k + 2 * LANES, last);
    long fourth = 8L * last;
    MemorySegment memory = sum.memory();
    MemorySegment in = slopes.memory();
    long base = sum.offset(0);
    long inAt = slopes.offset((long) row * outputs);
    long start = matrix.start(row);
    long end = matrix.start(row + 1);
    DoubleVector a = fromMemorySegment(SPECIES, in, inAt + first, ORDER);
    DoubleVector b = fromMemorySegment(SPECIES, in, inAt + second, ORDER);
    DoubleVector c = fromMemorySegment(SPECIES, in, inAt + third, ORDER);
    DoubleVector d = fromMemorySegment(SPECIES, in, inAt + fourth, ORDER);
    for (long entry = start; entry < end; entry = (entry + 1) & Memory.INDEX) {
      long at = base + 8L * outputs * matrix.column(entry);
      double plain = matrix.value(entry);
      DoubleVector value = broadcast(SPECIES, squared ? plain * plain : plain);
      long firstAt = (at + first) & Memory.ADDRESS;
      long fourthAt = (at + fourth) & Memory.ADDRESS;
      DoubleVector low = fromMemorySegment(SPECIES, memory, firstAt, ORDER).add(a.mul(value));
      DoubleVector high = fromMemorySegment(SPECIES, memory, fourthAt, ORDER).add(d.mul(value));
      if (count > 2) {
        long secondAt = (at + second) & Memory.ADDRESS;
        long thirdAt = (at + third) & Memory.ADDRESS;
        DoubleVector middle = fromMemorySegment(SPECIES, memory, secondAt, ORDER).add(b.mul(value));
        fromMemorySegment(SPECIES, memory, thirdAt, ORDER)
            .add(c.mul(value))
            .intoMemorySegment(memory, thirdAt, ORDER);
        middle.intoMemorySegment(memory, secondAt, ORDER);
      }
      low.intoMemorySegment(memory, firstAt, ORDER);
      high.intoMemorySegment(memory, fourthAt, ORDER);
    }
  }

  private static void dots(
      DenseMatrix matrix, int row, Doubles weights, double[] intercepts, int k, Doubles margins) {
    long stride = 8L * intercepts.length;
    long columns = matrix.columns();
    long start = matrix.start(row);
    MemorySegment memory = weights.memory();
    MemorySegment out = margins.memory();
    long at = weights.offset(k);
    long outAt = margins.offset((long) row * intercepts.length + k);
    double scale = matrix.scale();
    DoubleVector a = DoubleVector.zero(SPECIES);
    DoubleVector b = a;
    DoubleVector c = a;
    DoubleVector d = a;
    for (long entry = start;
        entry < start + columns;
        entry = (entry + 1) & Memory.INDEX, at += stride) {
      double first = matrix.stored(entry);
      double second = matrix.stored(entry + columns);
      double third = matrix.stored(entry + 2 * columns);
      double fourth = matrix.stored(entry + 3 * columns);
      DoubleVector w = fromMemorySegment(SPECIES, memory, at & Memory.ADDRESS, ORDER);
      a = FMA ? w.fma(broadcast(SPECIES, first), a) : w.mul(first).add(a);
      b = FMA ? w.fma(broadcast(SPECIES, second), b) : w.mul(second).add(b);
      c = FMA ? w.fma(broadcast(SPECIES, third), c) : w.mul(third).add(c);
      d = FMA ? w.fma(broadcast(SPECIES, fourth), d) : w.mul(fourth).add(d);
    }
    DoubleVector shift = fromArray(SPECIES, intercepts, k);
    a.mul(scale).add(shift).intoMemorySegment(out, outAt, ORDER);
    b.mul(scale).add(shift).intoMemorySegment(out, outAt + stride, ORDER);
    c.mul(scale).add(shift).intoMemorySegment(out, outAt + 2 * stride, ORDER);
    d.mul(scale).add(shift).intoMemorySegment(out, outAt + 3 * stride, ORDER);
  }

  /**
   * The lanes below k, in a last vector that overlaps, add zero. Vectors enter the loop as loaded:
   * on AVX-512, C2 sometimes boxed one that was scaled beforehand.
   */
  private static void axpys(
      DenseMatrix matrix, int row, int outputs, int k, Doubles slopes, Doubles sum) {
    int lowest = Math.min(k, outputs - LANES);
    long stride = 8L * outputs;
    long columns = matrix.columns();
    long start = matrix.start(row);
    MemorySegment memory = sum.memory();
    MemorySegment in = slopes.memory();
    long at = sum.offset(lowest);
    long inAt = slopes.offset((long) row * outputs + lowest);
    double scale = matrix.scale();
    DoubleVector kept = fromArray(SPECIES, ZEROS_THEN_ONES, LANES - (k - lowest));
    DoubleVector a = fromMemorySegment(SPECIES, in, inAt, ORDER);
    DoubleVector b = fromMemorySegment(SPECIES, in, inAt + stride, ORDER);
    DoubleVector c = fromMemorySegment(SPECIES, in, inAt + 2 * stride, ORDER);
    DoubleVector d = fromMemorySegment(SPECIES, in, inAt + 3 * stride, ORDER);
    for (long entry = start;
        entry < start + columns;
        entry = (entry + 1) & Memory.INDEX, at += stride) {
      double first = matrix.stored(entry);
      double second = matrix.stored(entry + columns);
      double third = matrix.stored(entry + 2 * columns);
      double fourth = matrix.stored(entry + 3 * columns);
      DoubleVector terms = a.mul(broadcast(SPECIES, scale * first));
      terms =
          FMA ? b.fma(broadcast(SPECIES, scale * second), terms) : b.mul(scale * second).add(terms);
      terms =
          FMA ? c.fma(broadcast(SPECIES, scale * third), terms) : c.mul(scale * third).add(terms);
      terms =
          FMA ? d.fma(broadcast(SPECIES, scale * fourth), terms) : d.mul(scale * fourth).add(terms);
      DoubleVector g =
          fromMemorySegment(SPECIES, memory, at & Memory.ADDRESS, ORDER).add(terms.mul(kept));
      g.intoMemorySegment(memory, at & Memory.ADDRESS, ORDER);
    }
  }
}
