package dev.sprox.kernels;

/**
 * The scalar loops over entries from (inclusive) to (exclusive), for each way of storing values.
 *
 * <p>Each method is kept longer than 325 bytes of bytecode, and a test sees to it. C2 then never
 * inlines one, and gives its array accesses a budget of their own; inlined into a solver's step
 * they ran at half speed, in some runs and not in others.
 */
final class SparseLoops {
  private SparseLoops() {}

  static double dot(Csr matrix, long from, long to, Doubles dense) {
    Ints indices = matrix.indices();
    Floats floats = matrix.floats();
    Doubles doubles = matrix.doubles();
    assert from <= to && to <= indices.length() : "entries " + from + " to " + to;
    assert from == to || indices.get(to - 1) < dense.length() : "a vector of " + dense.length();
    assert from >= 0 : "a negative entry, " + from;
    double sum = 0;
    if (doubles != null) {
      assert to <= doubles.length() : "values end at " + doubles.length();
      for (long k = from; k < to; k++) {
        sum += doubles.get(k) * dense.get(indices.get(k));
      }
    } else if (floats != null) {
      assert to <= floats.length() : "values end at " + floats.length();
      double odd = 0;
      long k = from;
      for (; k < to - 1; k = (k + 2) & Memory.INDEX) {
        sum += floats.get(k) * dense.get(indices.get(k));
        odd += floats.get(k + 1) * dense.get(indices.get(k + 1));
      }
      sum += k < to ? odd + floats.get(k) * dense.get(indices.get(k)) : odd;
    } else {
      for (long k = from; k < to; k++) {
        sum += dense.get(indices.get(k));
      }
    }
    return matrix.scale() * sum;
  }

  /** Σ value². It runs once for each row, so it may be inlined. */
  static double squares(Csr matrix, long from, long to) {
    Floats floats = matrix.floats();
    Doubles doubles = matrix.doubles();
    double sum = 0;
    if (doubles != null) {
      for (long k = from; k < to; k++) {
        sum += doubles.get(k) * doubles.get(k);
      }
    } else if (floats != null) {
      for (long k = from; k < to; k++) {
        double value = floats.get(k);
        sum += value * value;
      }
    }
    return matrix.scale() * matrix.scale() * sum;
  }

  static void axpy(Csr matrix, long from, long to, double factor, Doubles dense) {
    Ints indices = matrix.indices();
    Floats floats = matrix.floats();
    Doubles doubles = matrix.doubles();
    assert from <= to && to <= indices.length() : "entries " + from + " to " + to;
    assert from == to || indices.get(to - 1) < dense.length() : "a vector of " + dense.length();
    assert from >= 0 : "a negative entry, " + from;
    double scaled = factor * matrix.scale();
    if (doubles != null) {
      assert to <= doubles.length() : "values end at " + doubles.length();
      for (long k = from; k < to; k++) {
        dense.add(indices.get(k), scaled * doubles.get(k));
      }
    } else if (floats != null) {
      assert to <= floats.length() : "values end at " + floats.length();
      for (long k = from; k < to; k++) {
        dense.add(indices.get(k), scaled * floats.get(k));
      }
    } else {
      for (long k = from; k < to; k++) {
        dense.add(indices.get(k), scaled);
      }
    }
  }
}
