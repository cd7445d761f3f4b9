package dev.sprox.kernels;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.lang.foreign.Arena;
import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

/** Both versions of the block kernels, and scaled columns, against sums written out. */
class BlockProperties {
  private static final List<BlockKernels> TWINS = List.of(new ScalarBlocks(), new VectorBlocks());
  private final Arena arena = Arena.ofAuto();

  private Doubles doubles(double[] values) {
    Doubles array = Doubles.of(arena.allocate(8L * values.length, 64));
    array.copyFrom(values);
    return array;
  }

  private static double dot(double[] x, int first, int second, int length) {
    double sum = 0;
    for (int k = 0; k < length; k++) {
      sum += x[first + k] * x[second + k];
    }
    return sum;
  }

  @Property(tries = 40, seed = "1")
  void productsOfRuns(@ForAll @IntRange(max = 70) int length, @ForAll long seed) {
    double[] x = new SplittableRandom(seed).doubles(700, -1, 1).toArray();
    int aligned = BlockKernels.aligned(length);
    for (BlockKernels kernels : TWINS) {
      Doubles array = doubles(x);
      assertThat(kernels.dot(array, 1, array, 103, length))
          .isCloseTo(dot(x, 1, 103, length), within(1e-13));
      double[] tile = BlockKernels.newTile();
      kernels.tile(array, 2, 305, 97, aligned, tile);
      for (int k = 0; k < 9; k++) {
        assertThat(tile[k])
            .isCloseTo(dot(x, 2 + 97 * (k / 3), 305 + 97 * (k % 3), aligned), within(1e-13));
      }
      kernels.axpy(3, array, 1, array, 103, length);
      for (int k = 0; k <= length; k++) {
        assertThat(array.get(103 + k))
            .isCloseTo(x[103 + k] + (k < length ? 3 * x[1 + k] : 0), within(1e-15));
      }
    }
  }

  @Property(tries = 20, seed = "2")
  void productsOfFloats(@ForAll @IntRange(max = 6) int vectors, @ForAll long seed) {
    double[] x = new SplittableRandom(seed).doubles(250, -1, 1).toArray();
    int length = vectors * BlockKernels.ALIGNMENT;
    for (BlockKernels kernels : TWINS) {
      Floats array = Floats.of(arena.allocate(4L * x.length, 64));
      for (int k = 0; k < x.length; k++) {
        array.set(k, (float) x[k]);
      }
      assertThat((double) kernels.dot(array, 1, array, 103, length))
          .isCloseTo(dot(x, 1, 103, length), within(1e-5));
      kernels.axpy(3f, array, 1, array, 103, length);
      for (int k = 0; k <= length; k++) {
        assertThat((double) array.get(103 + k))
            .isCloseTo(x[103 + k] + (k < length ? 3 * x[1 + k] : 0), within(1e-6));
      }
    }
  }

  @Property(tries = 40, seed = "3")
  void aSparseColumnKeepsItsScale(
      @ForAll @IntRange(min = 1, max = 19) int entries,
      @ForAll @IntRange(min = -60, max = 60) int power,
      @ForAll long seed) {
    int rows = 100;
    SplittableRandom random = new SplittableRandom(seed);
    double scale = Math.pow(10, power);
    double[] values = random.doubles(entries, scale, 2 * scale).toArray();
    double[] roots = random.doubles(rows).map(root -> root < 0.2 ? 0 : root).toArray();
    Longs starts = Longs.of(arena.allocate(16));
    Ints indices = Ints.of(arena.allocate(4L * entries));
    starts.set(1, entries);
    double squares = 0;
    for (int k = 0; k < entries; k++) {
      indices.set(k, 5 * k);
      squares += Math.pow(values[k] * roots[5 * k], 2);
    }
    ScaledColumns columns = new ScaledColumns(rows, 1, _ -> entries, arena::allocate);
    double[] sums = new double[2];
    columns.fillSparse(
        0, Csr.ofDoubles(1, rows, starts, indices, doubles(values)), 0, doubles(roots), sums);
    Floats residual = Floats.of(arena.allocate(4L * BlockKernels.aligned(rows)));
    columns.axpy(0, 1 / scale, residual);
    assertThat(sums[1]).isCloseTo(squares, within(1e-14 * squares));
    assertThat(columns.dot(0, residual) * scale).isCloseTo(squares, within(1e-5 * squares));
  }
}
