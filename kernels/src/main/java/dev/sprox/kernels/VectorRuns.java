package dev.sprox.kernels;

import static dev.sprox.kernels.Lanes.COUNT;
import static dev.sprox.kernels.Lanes.SPECIES;
import static dev.sprox.kernels.Lanes.fma;
import static dev.sprox.kernels.Lanes.load;
import static dev.sprox.kernels.Lanes.store;
import static dev.sprox.kernels.Lanes.total;
import static dev.sprox.kernels.Lanes.widen;

import jdk.incubator.vector.DoubleVector;

/**
 * The loops of {@link VectorRows} over whole vectors of stored values, once for doubles and once
 * for floats.
 */
final class VectorRuns {
  private VectorRuns() {}

  static double dot(Doubles x, long start, int end, Doubles dense) {
    DoubleVector even = DoubleVector.zero(SPECIES);
    DoubleVector odd = even;
    for (long j = 0; j < end; j += 2 * COUNT) {
      even = fma(load(x, start + j), load(dense, j), even);
      odd = fma(load(x, start + j + COUNT), load(dense, j + COUNT), odd);
    }
    return total(even.add(odd));
  }

  static double dot(Floats x, long start, int end, Doubles dense) {
    DoubleVector even = DoubleVector.zero(SPECIES);
    DoubleVector odd = even;
    for (long j = 0; j < end; j += 2 * COUNT) {
      even = fma(widen(x, start + j), load(dense, j), even);
      odd = fma(widen(x, start + j + COUNT), load(dense, j + COUNT), odd);
    }
    return total(even.add(odd));
  }

  static void axpy(Doubles x, long start, int end, double factor, Doubles dense) {
    DoubleVector factors = DoubleVector.broadcast(SPECIES, factor);
    for (long j = 0; j < end; j += COUNT) {
      store(fma(load(x, start + j), factors, load(dense, j)), dense, j);
    }
  }

  static void axpy(Floats x, long start, int end, double factor, Doubles dense) {
    DoubleVector factors = DoubleVector.broadcast(SPECIES, factor);
    for (long j = 0; j < end; j += COUNT) {
      store(fma(widen(x, start + j), factors, load(dense, j)), dense, j);
    }
  }

  static void addSquares(Doubles x, long start, int end, double factor, Doubles dense) {
    DoubleVector factors = DoubleVector.broadcast(SPECIES, factor);
    for (long j = 0; j < end; j += COUNT) {
      DoubleVector values = load(x, start + j);
      store(fma(values.mul(values), factors, load(dense, j)), dense, j);
    }
  }

  static void addSquares(Floats x, long start, int end, double factor, Doubles dense) {
    DoubleVector factors = DoubleVector.broadcast(SPECIES, factor);
    for (long j = 0; j < end; j += COUNT) {
      DoubleVector values = widen(x, start + j);
      store(fma(values.mul(values), factors, load(dense, j)), dense, j);
    }
  }

  static double squares(Doubles x, long start, int end) {
    DoubleVector sum = DoubleVector.zero(SPECIES);
    for (long j = 0; j < end; j += COUNT) {
      DoubleVector values = load(x, start + j);
      sum = fma(values, values, sum);
    }
    return total(sum);
  }

  static double squares(Floats x, long start, int end) {
    DoubleVector sum = DoubleVector.zero(SPECIES);
    for (long j = 0; j < end; j += COUNT) {
      DoubleVector values = widen(x, start + j);
      sum = fma(values, values, sum);
    }
    return total(sum);
  }

  /** Writes the dot products of four rows to {@code out}, from {@code at} on. */
  static void dots(Doubles x, long start, long columns, Doubles dense, Doubles out, long at) {
    DoubleVector a = DoubleVector.zero(SPECIES);
    DoubleVector b = a;
    DoubleVector c = a;
    DoubleVector d = a;
    for (long j = 0; j <= columns - COUNT; j += COUNT) {
      DoubleVector weights = load(dense, j);
      a = fma(load(x, start + j), weights, a);
      b = fma(load(x, start + columns + j), weights, b);
      c = fma(load(x, start + 2 * columns + j), weights, c);
      d = fma(load(x, start + 3 * columns + j), weights, d);
    }
    out.set(at, total(a));
    out.set(at + 1, total(b));
    out.set(at + 2, total(c));
    out.set(at + 3, total(d));
  }

  static void dots(Floats x, long start, long columns, Doubles dense, Doubles out, long at) {
    DoubleVector a = DoubleVector.zero(SPECIES);
    DoubleVector b = a;
    DoubleVector c = a;
    DoubleVector d = a;
    for (long j = 0; j <= columns - COUNT; j += COUNT) {
      DoubleVector weights = load(dense, j);
      a = fma(widen(x, start + j), weights, a);
      b = fma(widen(x, start + columns + j), weights, b);
      c = fma(widen(x, start + 2 * columns + j), weights, c);
      d = fma(widen(x, start + 3 * columns + j), weights, d);
    }
    out.set(at, total(a));
    out.set(at + 1, total(b));
    out.set(at + 2, total(c));
    out.set(at + 3, total(d));
  }

  /** Adds four rows, each times the scale and its factor from {@code at} on. */
  static void axpys(
      Doubles x, long start, long columns, double scale, Doubles factors, long at, Doubles dense) {
    DoubleVector a = DoubleVector.broadcast(SPECIES, scale * factors.get(at));
    DoubleVector b = DoubleVector.broadcast(SPECIES, scale * factors.get(at + 1));
    DoubleVector c = DoubleVector.broadcast(SPECIES, scale * factors.get(at + 2));
    DoubleVector d = DoubleVector.broadcast(SPECIES, scale * factors.get(at + 3));
    for (long j = 0; j <= columns - COUNT; j += COUNT) {
      DoubleVector sum = fma(load(x, start + j), a, load(dense, j));
      sum = fma(load(x, start + columns + j), b, sum);
      sum = fma(load(x, start + 2 * columns + j), c, sum);
      store(fma(load(x, start + 3 * columns + j), d, sum), dense, j);
    }
  }

  static void axpys(
      Floats x, long start, long columns, double scale, Doubles factors, long at, Doubles dense) {
    DoubleVector a = DoubleVector.broadcast(SPECIES, scale * factors.get(at));
    DoubleVector b = DoubleVector.broadcast(SPECIES, scale * factors.get(at + 1));
    DoubleVector c = DoubleVector.broadcast(SPECIES, scale * factors.get(at + 2));
    DoubleVector d = DoubleVector.broadcast(SPECIES, scale * factors.get(at + 3));
    for (long j = 0; j <= columns - COUNT; j += COUNT) {
      DoubleVector sum = fma(widen(x, start + j), a, load(dense, j));
      sum = fma(widen(x, start + columns + j), b, sum);
      sum = fma(widen(x, start + 2 * columns + j), c, sum);
      store(fma(widen(x, start + 3 * columns + j), d, sum), dense, j);
    }
  }
}
