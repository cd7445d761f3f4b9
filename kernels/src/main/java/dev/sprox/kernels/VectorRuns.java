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
 * Loops over a run of stored values in adjacent columns, the lowest of which is {@code first}. Like
 * {@link SparseLoops}, each is too long to inline: in a caller's budget it would box its vectors.
 */
final class VectorRuns {
  private VectorRuns() {}

  static double dot(Matrix matrix, long from, int length, Doubles dense, long first) {
    Floats floats = matrix.floats();
    Doubles doubles = matrix.doubles();
    assert floats != null || doubles != null : "no stored values, but " + matrix.scale();
    assert from >= 0 && length >= 0 : "a run of " + length + " from " + from;
    assert first + length <= dense.length() : "a vector of " + dense.length();
    DoubleVector even = DoubleVector.zero(SPECIES);
    DoubleVector odd = even;
    double rest = 0;
    long j = 0;
    if (doubles != null) {
      assert from + length <= doubles.length() : "values end at " + doubles.length();
      for (; j <= length - 2L * COUNT; j += 2L * COUNT) {
        even = fma(load(doubles, from + j), load(dense, first + j), even);
        odd = fma(load(doubles, from + j + COUNT), load(dense, first + j + COUNT), odd);
      }
      for (; j < length; j++) {
        rest += doubles.get(from + j) * dense.get(first + j);
      }
    } else if (floats != null) {
      assert from + length <= floats.length() : "values end at " + floats.length();
      for (; j <= length - 2L * COUNT; j += 2L * COUNT) {
        even = fma(widen(floats, from + j), load(dense, first + j), even);
        odd = fma(widen(floats, from + j + COUNT), load(dense, first + j + COUNT), odd);
      }
      for (; j < length; j++) {
        rest += floats.get(from + j) * dense.get(first + j);
      }
    }
    return matrix.scale() * (total(even.add(odd)) + rest);
  }

  static void axpy(Matrix matrix, long from, int length, double factor, Doubles dense, long first) {
    Floats floats = matrix.floats();
    Doubles doubles = matrix.doubles();
    assert floats != null || doubles != null : "no stored values, but " + matrix.scale();
    assert from >= 0 && length >= 0 : "a run of " + length + " from " + from;
    assert first + length <= dense.length() : "a vector of " + dense.length();
    double scaled = factor * matrix.scale();
    DoubleVector factors = DoubleVector.broadcast(SPECIES, scaled);
    long j = 0;
    if (doubles != null) {
      assert from + length <= doubles.length() : "values end at " + doubles.length();
      for (; j <= length - COUNT; j += COUNT) {
        store(fma(load(doubles, from + j), factors, load(dense, first + j)), dense, first + j);
      }
      for (; j < length; j++) {
        dense.add(first + j, scaled * doubles.get(from + j));
      }
    } else if (floats != null) {
      assert from + length <= floats.length() : "values end at " + floats.length();
      for (; j <= length - COUNT; j += COUNT) {
        store(fma(widen(floats, from + j), factors, load(dense, first + j)), dense, first + j);
      }
      for (; j < length; j++) {
        dense.add(first + j, scaled * floats.get(from + j));
      }
    }
  }

  static void addSquares(Matrix matrix, long from, int length, double factor, Doubles dense) {
    Floats floats = matrix.floats();
    Doubles doubles = matrix.doubles();
    assert floats != null || doubles != null : "no stored values, but " + matrix.scale();
    assert from >= 0 && length >= 0 : "a run of " + length + " from " + from;
    assert length <= dense.length() : "a vector of " + dense.length();
    double scaled = factor * matrix.scale() * matrix.scale();
    DoubleVector factors = DoubleVector.broadcast(SPECIES, scaled);
    long j = 0;
    if (doubles != null) {
      assert from + length <= doubles.length() : "values end at " + doubles.length();
      for (; j <= length - COUNT; j += COUNT) {
        DoubleVector values = load(doubles, from + j);
        store(fma(values.mul(values), factors, load(dense, j)), dense, j);
      }
      for (; j < length; j++) {
        dense.add(j, scaled * doubles.get(from + j) * doubles.get(from + j));
      }
    } else if (floats != null) {
      assert from + length <= floats.length() : "values end at " + floats.length();
      for (; j <= length - COUNT; j += COUNT) {
        DoubleVector values = widen(floats, from + j);
        store(fma(values.mul(values), factors, load(dense, j)), dense, j);
      }
      for (; j < length; j++) {
        dense.add(j, scaled * floats.get(from + j) * floats.get(from + j));
      }
    }
  }

  static double squares(Matrix matrix, long from, int length) {
    Floats floats = matrix.floats();
    Doubles doubles = matrix.doubles();
    assert floats != null || doubles != null : "no stored values, but " + matrix.scale();
    assert from >= 0 && length >= 0 : "a run of " + length + " from " + from;
    DoubleVector sum = DoubleVector.zero(SPECIES);
    double rest = 0;
    long j = 0;
    if (doubles != null) {
      assert from + length <= doubles.length() : "values end at " + doubles.length();
      for (; j <= length - COUNT; j += COUNT) {
        DoubleVector values = load(doubles, from + j);
        sum = fma(values, values, sum);
      }
      for (; j < length; j++) {
        double value = doubles.get(from + j);
        rest += value * value;
      }
    } else if (floats != null) {
      assert from + length <= floats.length() : "values end at " + floats.length();
      for (; j <= length - COUNT; j += COUNT) {
        DoubleVector values = widen(floats, from + j);
        sum = fma(values, values, sum);
      }
      for (; j < length; j++) {
        double value = floats.get(from + j);
        rest += value * value;
      }
    }
    return matrix.scale() * matrix.scale() * (total(sum) + rest);
  }
}
