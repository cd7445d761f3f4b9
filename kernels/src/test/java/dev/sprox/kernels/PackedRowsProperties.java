package dev.sprox.kernels;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

/** Packed rows against plain sums over the source's entries. */
class PackedRowsProperties {
  private static final int ROWS = 12;
  private static final int COLUMNS = 90;

  @Property(tries = 30, seed = "1")
  void theyActAsTheKeptEntriesDo(
      @ForAll long seed, @ForAll @IntRange(max = 2) int kind, @ForAll boolean exactSize) {
    SplittableRandom random = new SplittableRandom(seed);
    try (Arena arena = Arena.ofConfined()) {
      Csr matrix = matrix(random, kind, arena);
      // A third of the columns are left out, and the rest lie on both sides of 16 bits.
      Ints places = Ints.of(arena.allocate(4L * COLUMNS));
      int length = PackedRows.COMMON + COLUMNS / 2;
      Doubles z = Doubles.of(arena.allocate(8L * length));
      Doubles shape = Doubles.of(arena.allocate(16L * length));
      for (int j = 0; j < COLUMNS; j++) {
        int place = j == 1 ? 0 : length - 1 - j;
        places.set(j, j % 3 == 0 ? 0 : 1 + place);
        z.set(place, random.nextGaussian());
        shape.set(2L * place, random.nextDouble());
        shape.set(2L * place + 1, random.nextDouble());
      }
      long size = 0;
      for (int row = 0; row < ROWS; row++) {
        size += PackedRows.size(matrix, row, exactSize ? places : null);
      }
      assertThat(size).isLessThanOrEqualTo(PackedRows.bound(matrix));
      MemorySegment memory = arena.allocate(size);
      Longs starts = Longs.of(arena.allocate(8L * ROWS));
      PackedRows writer = new PackedRows(matrix, places, true, starts, memory, 0);
      PackedRows reader = new PackedRows(matrix, places, true, starts, memory, size);
      for (int row = 0; row < ROWS; row++) {
        writer.add(row);
      }
      for (int row = 0; row < ROWS; row++) {
        check(reader, matrix, row, places, z, shape);
      }
    }
  }

  private static void check(
      PackedRows packed, Csr matrix, int row, Ints places, Doubles z, Doubles shape) {
    double[] moved = z.toArray();
    double dot = 0;
    double squares = 0;
    double thresholded = 0;
    double curvature = 0;
    int kept = 0;
    for (long k = matrix.start(row); k < matrix.start(row + 1); k++) {
      int place = places.get(matrix.column(k)) - 1;
      if (place >= 0) {
        double value = matrix.value(k);
        double excess = Math.max(0, Math.abs(z.get(place)) - shape.get(2L * place + 1));
        dot += value * z.get(place);
        squares += value * value;
        thresholded += value * shape.get(2L * place) * Math.copySign(excess, z.get(place));
        curvature += value * value * shape.get(2L * place);
        moved[place] += 0.5 * value;
        kept++;
      }
    }
    packed.touch(row); // These must stay within the memory, which is checked here.
    packed.touchRare(row, z);
    assertThat(packed.seek(row)).isEqualTo(kept);
    assertThat(packed.dot(z)).isCloseTo(dot, within(1e-12));
    assertThat(packed.curvature()).isCloseTo(squares, within(1e-12));
    assertThat(packed.dot(z, shape)).isCloseTo(thresholded, within(1e-12));
    assertThat(packed.curvature()).isCloseTo(curvature, within(1e-12));
    assertThat(packed.omittedSquares()).isCloseTo(matrix.squaredNorm(row) - squares, within(1e-12));
    packed.axpy(0.5, z);
    double error = 0;
    for (int place = 0; place < moved.length; place++) {
      error += Math.abs(z.get(place) - moved[place]);
    }
    assertThat(error).isLessThan(1e-12);
  }

  /** The first row is empty and the last is full. */
  private static Csr matrix(SplittableRandom random, int kind, Arena arena) {
    Longs starts = Longs.of(arena.allocate(8L * (ROWS + 1)));
    Ints indices = Ints.of(arena.allocate(4L * ROWS * COLUMNS));
    Floats floats = Floats.of(arena.allocate(4L * ROWS * COLUMNS));
    Doubles doubles = Doubles.of(arena.allocate(8L * ROWS * COLUMNS));
    long next = 0;
    for (int row = 0; row < ROWS; row++) {
      for (int column = 0; column < COLUMNS; column++) {
        if (random.nextInt(ROWS - 1) < row) {
          indices.set(next, column);
          floats.set(next, (float) random.nextGaussian());
          doubles.set(next++, random.nextGaussian());
        }
      }
      starts.set(row + 1L, next);
    }
    return switch (kind) {
      case 0 -> Csr.uniform(ROWS, COLUMNS, starts, indices, 0.7);
      case 1 -> Csr.ofFloats(ROWS, COLUMNS, starts, indices, floats, 0.3);
      default -> Csr.ofDoubles(ROWS, COLUMNS, starts, indices, doubles);
    };
  }
}
