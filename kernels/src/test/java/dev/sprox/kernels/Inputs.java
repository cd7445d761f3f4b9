package dev.sprox.kernels;

import java.lang.foreign.Arena;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;

/** Seeded arrays for every kernel, with extreme values mixed in. Kernels write only to the outs. */
final class Inputs {
  static final int LENGTH = 600;
  static final int MOST_OUTPUTS = 19;

  /** Around the multiples of every vector length. */
  static final int[] AWKWARD = {0, 1, 2, 3, 4, 5, 7, 8, 9, 15, 16, 17, 31, 33, 63, 65, 129, 513};

  /**
   * Dense rows of doubles and of floats, then rows with gaps in all three ways of storing values.
   */
  static final Csr[] MATRICES = {
    matrix(0, 1), matrix(1, 1), matrix(0, 3), matrix(1, 3), matrix(2, 3)
  };

  /** Doubles and floats in turn, at widths that leave each kind of tail. */
  static final DenseMatrix[] DENSE = {
    dense(3, false),
    dense(8, true),
    dense(21, false),
    dense(47, true),
    dense(64, false),
    dense(1, true),
    dense(110, true)
  };

  private static final double[] EXTREME_MARGINS = {0, -0.0, 1e-300, 37, -37, 700, -700, 1e6, -1e6};

  private final SplittableRandom random;
  final Doubles x;
  final Doubles y;
  final Doubles labels;
  final Doubles weights;
  final Doubles margins;
  final Doubles duals;
  final Doubles exponents;
  final Doubles positives;
  final Doubles out;
  final Doubles secondOut;
  final Doubles scratch;
  final LossKernels.Rows rows;
  final LossKernels.Rows amounts;
  final double[][] intercepts = new double[MOST_OUTPUTS + 1][];

  Inputs(long seed) {
    random = new SplittableRandom(seed);
    x = fill(LENGTH * MOST_OUTPUTS, () -> rarely() ? 0 : random.nextGaussian());
    y = fill(LENGTH, random::nextGaussian);
    labels = fill(LENGTH, () -> random.nextBoolean() ? 1 : -1);
    weights = fill(LENGTH, () -> rarely() ? 0 : random.nextDouble());
    margins =
        fill(
            LENGTH,
            () ->
                rarely()
                    ? EXTREME_MARGINS[random.nextInt(EXTREME_MARGINS.length)]
                    : 3 * random.nextGaussian());
    duals = fill(LENGTH, () -> rarely() ? random.nextInt(2) : random.nextDouble(-0.1, 1.2));
    for (int row = 0; row < LENGTH; row++) {
      duals.set(row, -labels.get(row) * weights.get(row) * duals.get(row));
    }
    exponents = fill(LENGTH, () -> rarely() ? random.nextDouble(-700, 700) : random.nextGaussian());
    positives = fill(LENGTH, () -> Math.exp(random.nextGaussian() * (rarely() ? 100 : 0.1)));
    out = fill(LENGTH * MOST_OUTPUTS, () -> 0);
    secondOut = fill(LENGTH, () -> 0);
    scratch = fill(LENGTH, () -> 0);
    rows = new LossKernels.Rows(labels, weights, margins, out, secondOut);
    // Far from their means, so that no slope is a small difference of large terms.
    Doubles sizes = fill(LENGTH, () -> rarely() ? 0 : random.nextDouble(200, 900));
    amounts = new LossKernels.Rows(sizes, weights, y, out, secondOut);
    for (int outputs = 1; outputs <= MOST_OUTPUTS; outputs++) {
      intercepts[outputs] = random.doubles(outputs).toArray();
    }
  }

  /** Gives the outs known values, so that a write outside a kernel's range shows. */
  void reset() {
    out.copyFrom(x, 0, out.length());
    secondOut.copyFrom(y, 0, LENGTH);
  }

  private boolean rarely() {
    return random.nextInt(8) == 0;
  }

  private static Doubles fill(int length, DoubleSupplier values) {
    Doubles array = Doubles.of(Arena.ofAuto().allocate(8L * length, 8));
    array.copyFrom(DoubleStream.generate(values).limit(length).toArray());
    return array;
  }

  private static DenseMatrix dense(int columns, boolean narrow) {
    SplittableRandom random = new SplittableRandom(columns);
    int entries = LENGTH * columns;
    Doubles doubles = fill(entries, () -> random.nextInt(8) == 0 ? 0 : random.nextGaussian());
    Floats floats = Floats.of(Arena.global().allocate(4L * entries, 4));
    for (int entry = 0; entry < entries; entry++) {
      floats.set(entry, (float) doubles.get(entry));
    }
    return narrow
        ? DenseMatrix.ofFloats(LENGTH, columns, floats, 0.01)
        : DenseMatrix.ofDoubles(LENGTH, columns, doubles);
  }

  /** Large and full enough for {@link Csr} to take its dense rows as vectors. */
  private static Csr matrix(int storage, int longestGap) {
    SplittableRandom random = new SplittableRandom(storage);
    int rows = 1200;
    int columns = 110 * longestGap;
    Longs starts = Longs.of(Arena.global().allocate(8L * (rows + 1), 8));
    for (int row = 0; row < rows; row++) {
      starts.set(row + 1, starts.get(row) + (row % 11 == 3 ? row % 2 : random.nextInt(20, 106)));
    }
    long entries = starts.get(rows);
    Ints indices = Ints.of(Arena.global().allocate(4 * entries, 4));
    Floats floats = Floats.of(Arena.global().allocate(4 * entries, 4));
    Doubles doubles = Doubles.of(Arena.global().allocate(8 * entries, 8));
    for (int row = 0; row < rows; row++) {
      int column = random.nextInt(4);
      for (long entry = starts.get(row); entry < starts.get(row + 1); entry++) {
        indices.set(entry, column);
        doubles.set(entry, random.nextGaussian());
        floats.set(entry, (float) doubles.get(entry));
        column += 1 + random.nextInt(longestGap);
      }
    }
    return switch (storage) {
      case 0 -> Csr.ofDoubles(rows, columns, starts, indices, doubles);
      case 1 -> Csr.ofFloats(rows, columns, starts, indices, floats, 0.01);
      default -> Csr.uniform(rows, columns, starts, indices, 0.3);
    };
  }
}
