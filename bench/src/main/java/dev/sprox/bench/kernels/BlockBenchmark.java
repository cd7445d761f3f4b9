package dev.sprox.bench.kernels;

import dev.sprox.kernels.BlockKernels;
import dev.sprox.kernels.Doubles;
import dev.sprox.kernels.Floats;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Setup;

/** The kernels of Gram matrices, factors and coordinate steps, in nanoseconds a multiply-add. */
@OperationsPerInvocation(KernelState.LENGTH)
public class BlockBenchmark extends KernelState {
  private static final int TILE_LENGTH = 256;

  private final Doubles x = uniform(2 * LENGTH, -1, 1);
  private final Floats floats = Floats.of(arena.allocate(8L * LENGTH, 64));
  private final double[] sums = BlockKernels.newTile();
  private BlockKernels blocks = BlockKernels.chosen(0);

  @Setup
  public void chooseBlocks() {
    blocks = BlockKernels.chosen(sizeThatPicksTheBackend());
  }

  @Benchmark
  public double dot() {
    return blocks.dot(x, 0, x, LENGTH, LENGTH);
  }

  @Benchmark
  public void axpy() {
    blocks.axpy(1e-9, x, 0, x, LENGTH, LENGTH);
  }

  @Benchmark
  public float floatDot() {
    return blocks.dot(floats, 0, floats, LENGTH, LENGTH);
  }

  @Benchmark
  public void floatAxpy() {
    blocks.axpy(0.5f, floats, 0, floats, LENGTH, LENGTH);
  }

  @Benchmark
  @OperationsPerInvocation(BlockKernels.TILE * BlockKernels.TILE * TILE_LENGTH)
  public void tile() {
    blocks.tile(x, 0, LENGTH, TILE_LENGTH + 8, TILE_LENGTH, sums);
  }
}
