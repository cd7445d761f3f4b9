package dev.sprox.kernels;

import static dev.sprox.kernels.Memory.UNSIGNED;
import static dev.sprox.kernels.Memory.doubleAt;
import static dev.sprox.kernels.Memory.floatAt;
import static dev.sprox.kernels.Memory.intAt;
import static dev.sprox.kernels.Memory.put;

import java.lang.foreign.MemorySegment;
import org.jspecify.annotations.Nullable;

/**
 * The scalar loops over compressed rows, for each way of storing values. They walk by byte offsets
 * from addresses that are found once, which takes half the instructions of the arrays' own methods.
 *
 * <p>Each product is kept longer than 325 bytes of bytecode, and a test sees to it. C2 then never
 * inlines one, and gives its accesses a budget of their own; inlined into a solver's step they ran
 * at half speed, in some runs and not in others.
 */
final class SparseLoops {

  private SparseLoops() {}

  /** Writes x_row·dense + intercept for these rows to {@code out}, if given. Returns the last. */
  static double dots(
      Csr matrix, int from, int to, Doubles dense, double intercept, @Nullable Doubles out) {
    Floats floats = matrix.floats();
    Doubles doubles = matrix.doubles();
    Longs starts = matrix.starts();
    MemorySegment columns = matrix.indices().memory();
    MemorySegment memory = dense.memory();
    long columnsAt = matrix.indices().offset(0);
    long base = dense.offset(0);
    double result = 0;
    for (long row = from; row < to; row = (row + 1) & Memory.INDEX) {
      long k = 4 * (starts.get(row) & Memory.INDEX);
      long end = 4 * (starts.get(row + 1) & Memory.INDEX);
      double even = 0;
      double odd = 0;
      if (floats != null) {
        MemorySegment values = floats.memory();
        long valuesAt = floats.offset(0);
        for (; k < end - 4; k = (k + 8) & Memory.ADDRESS) {
          even +=
              floatAt(values, valuesAt + k)
                  * doubleAt(memory, base + 8 * (intAt(columns, columnsAt + k) & UNSIGNED));
          odd +=
              floatAt(values, valuesAt + k + 4)
                  * doubleAt(memory, base + 8 * (intAt(columns, columnsAt + k + 4) & UNSIGNED));
        }
        if (k < end) {
          even +=
              floatAt(values, valuesAt + k)
                  * doubleAt(memory, base + 8 * (intAt(columns, columnsAt + k) & UNSIGNED));
        }
      } else if (doubles != null) {
        MemorySegment values = doubles.memory();
        long valuesAt = doubles.offset(0);
        for (; k < end - 4; k = (k + 8) & Memory.ADDRESS) {
          even +=
              doubleAt(values, valuesAt + 2 * k)
                  * doubleAt(memory, base + 8 * (intAt(columns, columnsAt + k) & UNSIGNED));
          odd +=
              doubleAt(values, valuesAt + 2 * k + 8)
                  * doubleAt(memory, base + 8 * (intAt(columns, columnsAt + k + 4) & UNSIGNED));
        }
        if (k < end) {
          even +=
              doubleAt(values, valuesAt + 2 * k)
                  * doubleAt(memory, base + 8 * (intAt(columns, columnsAt + k) & UNSIGNED));
        }
      } else {
        for (; k < end - 4; k = (k + 8) & Memory.ADDRESS) {
          even += doubleAt(memory, base + 8 * (intAt(columns, columnsAt + k) & UNSIGNED));
          odd += doubleAt(memory, base + 8 * (intAt(columns, columnsAt + k + 4) & UNSIGNED));
        }
        if (k < end) {
          even += doubleAt(memory, base + 8 * (intAt(columns, columnsAt + k) & UNSIGNED));
        }
      }
      result = matrix.scale() * (even + odd) + intercept;
      if (out != null) {
        out.set(row, result);
      }
    }
    return result;
  }

  /** dense += Σ factor·x_row over these rows, with each row's own factor if those are given. */
  static void axpys(
      Csr matrix, int from, int to, double factor, @Nullable Doubles factors, Doubles dense) {
    Floats floats = matrix.floats();
    Doubles doubles = matrix.doubles();
    Longs starts = matrix.starts();
    MemorySegment columns = matrix.indices().memory();
    MemorySegment memory = dense.memory();
    long columnsAt = matrix.indices().offset(0);
    long base = dense.offset(0);
    for (long row = from; row < to; row = (row + 1) & Memory.INDEX) {
      double scaled = (factors == null ? factor : factors.get(row)) * matrix.scale();
      if (scaled == 0) {
        continue;
      }
      long k = 4 * (starts.get(row) & Memory.INDEX);
      long end = 4 * (starts.get(row + 1) & Memory.INDEX);
      double last = 1;
      if (floats != null) {
        MemorySegment values = floats.memory();
        long valuesAt = floats.offset(0);
        for (; k < end - 4; k = (k + 8) & Memory.ADDRESS) {
          long first = base + 8 * (intAt(columns, columnsAt + k) & UNSIGNED);
          long second = base + 8 * (intAt(columns, columnsAt + k + 4) & UNSIGNED);
          put(memory, first, doubleAt(memory, first) + scaled * floatAt(values, valuesAt + k));
          put(
              memory,
              second,
              doubleAt(memory, second) + scaled * floatAt(values, valuesAt + k + 4));
        }
        last = k < end ? floatAt(values, valuesAt + k) : 0;
      } else if (doubles != null) {
        MemorySegment values = doubles.memory();
        long valuesAt = doubles.offset(0);
        for (; k < end - 4; k = (k + 8) & Memory.ADDRESS) {
          long first = base + 8 * (intAt(columns, columnsAt + k) & UNSIGNED);
          long second = base + 8 * (intAt(columns, columnsAt + k + 4) & UNSIGNED);
          put(memory, first, doubleAt(memory, first) + scaled * doubleAt(values, valuesAt + 2 * k));
          put(
              memory,
              second,
              doubleAt(memory, second) + scaled * doubleAt(values, valuesAt + 2 * k + 8));
        }
        last = k < end ? doubleAt(values, valuesAt + 2 * k) : 0;
      } else {
        for (; k < end - 4; k = (k + 8) & Memory.ADDRESS) {
          long first = base + 8 * (intAt(columns, columnsAt + k) & UNSIGNED);
          long second = base + 8 * (intAt(columns, columnsAt + k + 4) & UNSIGNED);
          put(memory, first, doubleAt(memory, first) + scaled);
          put(memory, second, doubleAt(memory, second) + scaled);
        }
      }
      if (k < end) {
        long at = base + 8 * (intAt(columns, columnsAt + k) & UNSIGNED);
        put(memory, at, doubleAt(memory, at) + scaled * last);
      }
    }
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
}
