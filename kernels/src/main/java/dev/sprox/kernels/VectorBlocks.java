package dev.sprox.kernels;

import static dev.sprox.kernels.Lanes.COUNT;
import static dev.sprox.kernels.Lanes.FMA;
import static dev.sprox.kernels.Lanes.ORDER;
import static dev.sprox.kernels.Lanes.SPECIES;
import static dev.sprox.kernels.Lanes.fma;
import static dev.sprox.kernels.Lanes.load;
import static dev.sprox.kernels.Lanes.store;
import static dev.sprox.kernels.Lanes.total;

import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/** {@link BlockKernels} on the Vector API. */
final class VectorBlocks implements BlockKernels {
  /** At most 256 bits, so that an aligned length holds whole pairs of vectors. */
  private static final VectorSpecies<Float> FLOATS =
      COUNT > 2 ? FloatVector.SPECIES_256 : FloatVector.SPECIES_128;

  private static final int FLOAT_COUNT = FLOATS.length();
  private static final long FLOAT_BYTES = FLOATS.vectorByteSize();

  @Override
  public double dot(Doubles x, long xAt, Doubles y, long yAt, int length) {
    DoubleVector even = DoubleVector.zero(SPECIES);
    DoubleVector odd = even;
    int end = length & -(2 * COUNT);
    MemorySegment xs = x.memory();
    MemorySegment ys = y.memory();
    long xFrom = x.offset(xAt);
    long yFrom = y.offset(yAt);
    for (long k = 0; k < 8L * end; k = (k + 16L * COUNT) & Memory.ADDRESS) {
      even = fma(load(xs, xFrom + k), load(ys, yFrom + k), even);
      odd = fma(load(xs, xFrom + k + 8L * COUNT), load(ys, yFrom + k + 8L * COUNT), odd);
    }
    double sum = total(even.add(odd));
    for (int k = end; k < length; k++) {
      sum += x.get(xAt + k) * y.get(yAt + k);
    }
    return sum;
  }

  @Override
  public void axpy(double factor, Doubles x, long xAt, Doubles y, long yAt, int length) {
    DoubleVector factors = DoubleVector.broadcast(SPECIES, factor);
    int end = length & -COUNT;
    MemorySegment xs = x.memory();
    MemorySegment ys = y.memory();
    long xFrom = x.offset(xAt);
    long yFrom = y.offset(yAt);
    for (long k = 0; k < 8L * end; k = (k + 8L * COUNT) & Memory.ADDRESS) {
      store(fma(load(xs, xFrom + k), factors, load(ys, yFrom + k)), ys, yFrom + k);
    }
    for (int k = end; k < length; k++) {
      y.add(yAt + k, factor * x.get(xAt + k));
    }
  }

  @Override
  public float dot(Floats x, long xAt, Floats y, long yAt, int length) {
    FloatVector even = FloatVector.zero(FLOATS);
    FloatVector odd = even;
    MemorySegment xs = x.memory();
    MemorySegment ys = y.memory();
    long xFrom = x.offset(xAt);
    long yFrom = y.offset(yAt);
    for (long k = 0; k < 4L * length; k = (k + 2 * FLOAT_BYTES) & Memory.ADDRESS) {
      even = even.add(floats(xs, xFrom + k).mul(floats(ys, yFrom + k)));
      odd = odd.add(floats(xs, xFrom + k + FLOAT_BYTES).mul(floats(ys, yFrom + k + FLOAT_BYTES)));
    }
    FloatVector both = even.add(odd);
    float sum = (both.lane(0) + both.lane(1)) + (both.lane(2) + both.lane(3));
    return FLOAT_COUNT > 4
        ? sum + ((both.lane(4) + both.lane(5)) + (both.lane(6) + both.lane(7)))
        : sum;
  }

  @Override
  public void axpy(float factor, Floats x, long xAt, Floats y, long yAt, int length) {
    MemorySegment xs = x.memory();
    MemorySegment ys = y.memory();
    long xFrom = x.offset(xAt);
    long yFrom = y.offset(yAt);
    FloatVector factors = FloatVector.broadcast(FLOATS, factor);
    for (long k = 0; k < 4L * length; k = (k + FLOAT_BYTES) & Memory.ADDRESS) {
      floats(xs, xFrom + k)
          .mul(factors)
          .add(floats(ys, yFrom + k))
          .intoMemorySegment(ys, yFrom + k, ORDER);
    }
  }

  private static FloatVector floats(MemorySegment memory, long offset) {
    return FloatVector.fromMemorySegment(FLOATS, memory, offset, ORDER);
  }

  @Override
  public void tile(Doubles rows, long aAt, long bAt, long stride, int length, double[] out) {
    tileLanes(rows, aAt, bAt, stride, length, out);
    for (int product = 0; product < TILE * TILE; product++) {
      double sum = 0;
      for (int lane = 0; lane < COUNT; lane += 2) {
        sum += out[COUNT * product + lane] + out[COUNT * product + lane + 1];
      }
      out[product] = sum;
    }
  }

  /**
   * Nine sums fit the registers of AVX2. The mask keeps C2 from unrolling, which would spill them.
   */
  private static void tileLanes(
      Doubles rows, long aAt, long bAt, long stride, int length, double[] out) {
    MemorySegment memory = rows.memory();
    long a0At = rows.offset(aAt);
    long a1At = rows.offset(aAt + stride);
    long a2At = rows.offset(aAt + 2 * stride);
    long b0At = rows.offset(bAt);
    long b1At = rows.offset(bAt + stride);
    long b2At = rows.offset(bAt + 2 * stride);
    DoubleVector s00 = DoubleVector.zero(SPECIES);
    DoubleVector s01 = s00;
    DoubleVector s02 = s00;
    DoubleVector s10 = s00;
    DoubleVector s11 = s00;
    DoubleVector s12 = s00;
    DoubleVector s20 = s00;
    DoubleVector s21 = s00;
    DoubleVector s22 = s00;
    for (long k = 0; k < 8L * length; k = (k + 8L * COUNT) & Memory.ADDRESS) {
      DoubleVector b0 = DoubleVector.fromMemorySegment(SPECIES, memory, b0At + k, ORDER);
      DoubleVector b1 = DoubleVector.fromMemorySegment(SPECIES, memory, b1At + k, ORDER);
      DoubleVector b2 = DoubleVector.fromMemorySegment(SPECIES, memory, b2At + k, ORDER);
      DoubleVector a = DoubleVector.fromMemorySegment(SPECIES, memory, a0At + k, ORDER);
      s00 = FMA ? a.fma(b0, s00) : a.mul(b0).add(s00);
      s01 = FMA ? a.fma(b1, s01) : a.mul(b1).add(s01);
      s02 = FMA ? a.fma(b2, s02) : a.mul(b2).add(s02);
      a = DoubleVector.fromMemorySegment(SPECIES, memory, a1At + k, ORDER);
      s10 = FMA ? a.fma(b0, s10) : a.mul(b0).add(s10);
      s11 = FMA ? a.fma(b1, s11) : a.mul(b1).add(s11);
      s12 = FMA ? a.fma(b2, s12) : a.mul(b2).add(s12);
      a = DoubleVector.fromMemorySegment(SPECIES, memory, a2At + k, ORDER);
      s20 = FMA ? a.fma(b0, s20) : a.mul(b0).add(s20);
      s21 = FMA ? a.fma(b1, s21) : a.mul(b1).add(s21);
      s22 = FMA ? a.fma(b2, s22) : a.mul(b2).add(s22);
    }
    s00.intoArray(out, 0);
    s01.intoArray(out, COUNT);
    s02.intoArray(out, 2 * COUNT);
    s10.intoArray(out, 3 * COUNT);
    s11.intoArray(out, 4 * COUNT);
    s12.intoArray(out, 5 * COUNT);
    s20.intoArray(out, 6 * COUNT);
    s21.intoArray(out, 7 * COUNT);
    s22.intoArray(out, 8 * COUNT);
  }
}
