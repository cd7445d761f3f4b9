package dev.sprox.kernels;

import static dev.sprox.kernels.Lanes.COUNT;
import static dev.sprox.kernels.Lanes.SPECIES;
import static dev.sprox.kernels.Lanes.fma;
import static dev.sprox.kernels.Lanes.load;
import static dev.sprox.kernels.Lanes.store;
import static dev.sprox.kernels.Lanes.total;
import static dev.sprox.kernels.Lanes.widen;

import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.DoubleVector;

/**
 * The products of {@link ScalarRows} on the Vector API. They take four rows at once, so that one
 * load of the weights, or one load and store of the gradient, serves them all. The loops over four
 * rows are too long to inline, as in {@link VectorRuns}.
 */
final class VectorRows {
  private static final int BLOCK = 4;

  private VectorRows() {}

  static void margins(
      DenseMatrix matrix, Doubles weights, double intercept, Doubles margins, int from, int to) {
    Floats floats = matrix.floats();
    Doubles doubles = matrix.doubles();
    int row = from;
    for (; row + BLOCK <= to; row += BLOCK) {
      if (doubles != null) {
        dots(doubles, matrix.columns(), 1, row, weights, intercept, margins);
      } else if (floats != null) {
        dots(floats, matrix.columns(), matrix.scale(), row, weights, intercept, margins);
      }
    }
    for (; row < to; row++) {
      margins.set(
          row, VectorRuns.dot(matrix, matrix.start(row), matrix.columns(), weights, 0) + intercept);
    }
  }

  static void gradient(DenseMatrix matrix, Doubles slopes, Doubles gradient, int from, int to) {
    Floats floats = matrix.floats();
    Doubles doubles = matrix.doubles();
    for (int row = from; row < to; ) {
      boolean whole = row + BLOCK <= to;
      for (int next = row; whole && next < row + BLOCK; next++) {
        whole = slopes.get(next) != 0;
      }
      if (whole && doubles != null) {
        axpys(doubles, matrix.columns(), 1, row, slopes, gradient);
      } else if (whole && floats != null) {
        axpys(floats, matrix.columns(), matrix.scale(), row, slopes, gradient);
      } else if (slopes.get(row) != 0) {
        VectorRuns.axpy(matrix, matrix.start(row), matrix.columns(), slopes.get(row), gradient, 0);
      }
      row += whole ? BLOCK : 1;
    }
  }

  private static void dots(
      Doubles x,
      long columns,
      double scale,
      long row,
      Doubles weights,
      double intercept,
      Doubles out) {
    long start = row * columns;
    DoubleVector a = DoubleVector.zero(SPECIES);
    DoubleVector b = a;
    DoubleVector c = a;
    DoubleVector d = a;
    MemorySegment values = x.memory();
    MemorySegment dense = weights.memory();
    long denseAt = weights.offset(0);
    long aAt = x.offset(start);
    long bAt = x.offset(start + columns);
    long cAt = x.offset(start + 2 * columns);
    long dAt = x.offset(start + 3 * columns);
    long j = 0;
    for (; j <= columns - COUNT; j = (j + COUNT) & Memory.INDEX) {
      DoubleVector some = load(dense, denseAt + 8 * j);
      a = fma(load(values, aAt + 8 * j), some, a);
      b = fma(load(values, bAt + 8 * j), some, b);
      c = fma(load(values, cAt + 8 * j), some, c);
      d = fma(load(values, dAt + 8 * j), some, d);
    }
    double first = total(a);
    double second = total(b);
    double third = total(c);
    double fourth = total(d);
    for (; j < columns; j++) {
      double weight = weights.get(j);
      first += weight * x.get(start + j);
      second += weight * x.get(start + columns + j);
      third += weight * x.get(start + 2 * columns + j);
      fourth += weight * x.get(start + 3 * columns + j);
    }
    out.set(row, scale * first + intercept);
    out.set(row + 1, scale * second + intercept);
    out.set(row + 2, scale * third + intercept);
    out.set(row + 3, scale * fourth + intercept);
  }

  private static void dots(
      Floats x,
      long columns,
      double scale,
      long row,
      Doubles weights,
      double intercept,
      Doubles out) {
    long start = row * columns;
    DoubleVector a = DoubleVector.zero(SPECIES);
    DoubleVector b = a;
    DoubleVector c = a;
    DoubleVector d = a;
    MemorySegment values = x.memory();
    MemorySegment dense = weights.memory();
    long denseAt = weights.offset(0);
    long aAt = x.offset(start);
    long bAt = x.offset(start + columns);
    long cAt = x.offset(start + 2 * columns);
    long dAt = x.offset(start + 3 * columns);
    long j = 0;
    for (; j <= columns - COUNT; j = (j + COUNT) & Memory.INDEX) {
      DoubleVector some = load(dense, denseAt + 8 * j);
      a = fma(widen(values, aAt + 4 * j), some, a);
      b = fma(widen(values, bAt + 4 * j), some, b);
      c = fma(widen(values, cAt + 4 * j), some, c);
      d = fma(widen(values, dAt + 4 * j), some, d);
    }
    double first = total(a);
    double second = total(b);
    double third = total(c);
    double fourth = total(d);
    for (; j < columns; j++) {
      double weight = weights.get(j);
      first += weight * x.get(start + j);
      second += weight * x.get(start + columns + j);
      third += weight * x.get(start + 2 * columns + j);
      fourth += weight * x.get(start + 3 * columns + j);
    }
    out.set(row, scale * first + intercept);
    out.set(row + 1, scale * second + intercept);
    out.set(row + 2, scale * third + intercept);
    out.set(row + 3, scale * fourth + intercept);
  }

  private static void axpys(
      Doubles x, long columns, double scale, long row, Doubles slopes, Doubles gradient) {
    long start = row * columns;
    assert start + BLOCK * columns <= x.length() : "values end at " + x.length();
    double first = scale * slopes.get(row);
    double second = scale * slopes.get(row + 1);
    double third = scale * slopes.get(row + 2);
    double fourth = scale * slopes.get(row + 3);
    DoubleVector a = DoubleVector.broadcast(SPECIES, first);
    DoubleVector b = DoubleVector.broadcast(SPECIES, second);
    DoubleVector c = DoubleVector.broadcast(SPECIES, third);
    DoubleVector d = DoubleVector.broadcast(SPECIES, fourth);
    MemorySegment values = x.memory();
    MemorySegment dense = gradient.memory();
    long denseAt = gradient.offset(0);
    long aAt = x.offset(start);
    long bAt = x.offset(start + columns);
    long cAt = x.offset(start + 2 * columns);
    long dAt = x.offset(start + 3 * columns);
    long j = 0;
    for (; j <= columns - COUNT; j = (j + COUNT) & Memory.INDEX) {
      DoubleVector sum = fma(load(values, aAt + 8 * j), a, load(dense, denseAt + 8 * j));
      sum = fma(load(values, bAt + 8 * j), b, sum);
      sum = fma(load(values, cAt + 8 * j), c, sum);
      store(fma(load(values, dAt + 8 * j), d, sum), dense, denseAt + 8 * j);
    }
    for (; j < columns; j++) {
      double sum = first * x.get(start + j) + second * x.get(start + columns + j);
      sum += third * x.get(start + 2 * columns + j) + fourth * x.get(start + 3 * columns + j);
      gradient.add(j, sum);
    }
  }

  private static void axpys(
      Floats x, long columns, double scale, long row, Doubles slopes, Doubles gradient) {
    long start = row * columns;
    assert start + BLOCK * columns <= x.length() : "values end at " + x.length();
    double first = scale * slopes.get(row);
    double second = scale * slopes.get(row + 1);
    double third = scale * slopes.get(row + 2);
    double fourth = scale * slopes.get(row + 3);
    DoubleVector a = DoubleVector.broadcast(SPECIES, first);
    DoubleVector b = DoubleVector.broadcast(SPECIES, second);
    DoubleVector c = DoubleVector.broadcast(SPECIES, third);
    DoubleVector d = DoubleVector.broadcast(SPECIES, fourth);
    MemorySegment values = x.memory();
    MemorySegment dense = gradient.memory();
    long denseAt = gradient.offset(0);
    long aAt = x.offset(start);
    long bAt = x.offset(start + columns);
    long cAt = x.offset(start + 2 * columns);
    long dAt = x.offset(start + 3 * columns);
    long j = 0;
    for (; j <= columns - COUNT; j = (j + COUNT) & Memory.INDEX) {
      DoubleVector sum = fma(widen(values, aAt + 4 * j), a, load(dense, denseAt + 8 * j));
      sum = fma(widen(values, bAt + 4 * j), b, sum);
      sum = fma(widen(values, cAt + 4 * j), c, sum);
      store(fma(widen(values, dAt + 4 * j), d, sum), dense, denseAt + 8 * j);
    }
    for (; j < columns; j++) {
      double sum = first * x.get(start + j) + second * x.get(start + columns + j);
      sum += third * x.get(start + 2 * columns + j) + fourth * x.get(start + 3 * columns + j);
      gradient.add(j, sum);
    }
  }
}
