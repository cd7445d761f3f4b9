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
    MemorySegment memory = dense.memory();
    long at = dense.offset(first);
    DoubleVector even = DoubleVector.zero(SPECIES);
    DoubleVector odd = even;
    double rest = 0;
    long j = 0;
    if (doubles != null) {
      assert from + length <= doubles.length() : "values end at " + doubles.length();
      MemorySegment stored = doubles.memory();
      long storedAt = doubles.offset(from);
      for (; j <= length - 2L * COUNT; j = (j + 2L * COUNT) & Memory.INDEX) {
        even = fma(load(stored, storedAt + 8 * j), load(memory, at + 8 * j), even);
        odd =
            fma(
                load(stored, storedAt + 8 * j + 8L * COUNT),
                load(memory, at + 8 * j + 8L * COUNT),
                odd);
      }
      for (; j < length; j++) {
        rest += doubles.get(from + j) * dense.get(first + j);
      }
    } else if (floats != null) {
      assert from + length <= floats.length() : "values end at " + floats.length();
      MemorySegment stored = floats.memory();
      long storedAt = floats.offset(from);
      for (; j <= length - 2L * COUNT; j = (j + 2L * COUNT) & Memory.INDEX) {
        even = fma(widen(stored, storedAt + 4 * j), load(memory, at + 8 * j), even);
        odd =
            fma(
                widen(stored, storedAt + 4 * j + 4L * COUNT),
                load(memory, at + 8 * j + 8L * COUNT),
                odd);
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
    MemorySegment memory = dense.memory();
    long at = dense.offset(first);
    double scaled = factor * matrix.scale();
    DoubleVector factors = DoubleVector.broadcast(SPECIES, scaled);
    long j = 0;
    if (doubles != null) {
      assert from + length <= doubles.length() : "values end at " + doubles.length();
      MemorySegment stored = doubles.memory();
      long storedAt = doubles.offset(from);
      for (; j <= length - COUNT; j = (j + COUNT) & Memory.INDEX) {
        store(
            fma(load(stored, storedAt + 8 * j), factors, load(memory, at + 8 * j)),
            memory,
            at + 8 * j);
      }
      for (; j < length; j++) {
        dense.add(first + j, scaled * doubles.get(from + j));
      }
    } else if (floats != null) {
      assert from + length <= floats.length() : "values end at " + floats.length();
      MemorySegment stored = floats.memory();
      long storedAt = floats.offset(from);
      for (; j <= length - COUNT; j = (j + COUNT) & Memory.INDEX) {
        store(
            fma(widen(stored, storedAt + 4 * j), factors, load(memory, at + 8 * j)),
            memory,
            at + 8 * j);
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
    MemorySegment memory = dense.memory();
    long at = dense.offset(0);
    double scaled = factor * matrix.scale() * matrix.scale();
    DoubleVector factors = DoubleVector.broadcast(SPECIES, scaled);
    long j = 0;
    if (doubles != null) {
      assert from + length <= doubles.length() : "values end at " + doubles.length();
      MemorySegment stored = doubles.memory();
      long storedAt = doubles.offset(from);
      for (; j <= length - COUNT; j = (j + COUNT) & Memory.INDEX) {
        DoubleVector values = load(stored, storedAt + 8 * j);
        store(fma(values.mul(values), factors, load(memory, at + 8 * j)), memory, at + 8 * j);
      }
      for (; j < length; j++) {
        dense.add(j, scaled * doubles.get(from + j) * doubles.get(from + j));
      }
    } else if (floats != null) {
      assert from + length <= floats.length() : "values end at " + floats.length();
      MemorySegment stored = floats.memory();
      long storedAt = floats.offset(from);
      for (; j <= length - COUNT; j = (j + COUNT) & Memory.INDEX) {
        DoubleVector values = widen(stored, storedAt + 4 * j);
        store(fma(values.mul(values), factors, load(memory, at + 8 * j)), memory, at + 8 * j);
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
      MemorySegment stored = doubles.memory();
      long storedAt = doubles.offset(from);
      for (; j <= length - COUNT; j = (j + COUNT) & Memory.INDEX) {
        DoubleVector values = load(stored, storedAt + 8 * j);
        sum = fma(values, values, sum);
      }
      for (; j < length; j++) {
        double value = doubles.get(from + j);
        rest += value * value;
      }
    } else if (floats != null) {
      assert from + length <= floats.length() : "values end at " + floats.length();
      MemorySegment stored = floats.memory();
      long storedAt = floats.offset(from);
      for (; j <= length - COUNT; j = (j + COUNT) & Memory.INDEX) {
        DoubleVector values = widen(stored, storedAt + 4 * j);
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
