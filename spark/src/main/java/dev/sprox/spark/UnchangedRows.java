package dev.sprox.spark;

import dev.sprox.SproxException;
import dev.sprox.parallel.Workspace;
import java.util.Arrays;
import java.util.Iterator;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/**
 * Checks that every round sees the rows that the statistics saw. Spark recomputes a lost partition
 * from its source, which may have changed or be random, and an objective and a bound from different
 * rows make a false gap. Rows may change their order or their partition.
 */
final class UnchangedRows implements Cluster {
  private final Cluster cluster;
  private final RowStatistics first;

  /** Gathers the statistics. */
  UnchangedRows(Cluster cluster) {
    this.cluster = cluster;
    first = cluster.statistics();
  }

  @Override
  public RowStatistics statistics() {
    return first;
  }

  @Override
  public double[] sum(Task task, double[] message, int length) {
    double[] sums =
        cluster.sum(new Fingerprinted(task, first.columns, length), message, length + 2);
    if (((long) sums[length] << Integer.SIZE) + (long) sums[length + 1] != first.fingerprint) {
      String fault = cluster.statistics().fault;
      throw new SproxException(
          "the rows changed during the fit, when Spark recomputed a partition"
              + (fault.isEmpty() ? "" : " (" + fault + ")")
              + "; checkpoint the DataFrame, or write it out and read it back");
    }
    return Arrays.copyOf(sums, length);
  }

  /** Appends the two halves of the fingerprint, which doubles add exactly for 2²¹ partitions. */
  private record Fingerprinted(Task task, int columns, int length) implements Task {
    @Override
    public double[] run(Iterator<Block> blocks, double[] message, Workspace workspace) {
      Screened screened = new Screened(blocks, columns);
      double[] result = screened.hasNext() ? task.run(screened, message, workspace) : new double[0];
      screened.forEachRemaining(_ -> {});
      result = Arrays.copyOf(result, length + 2);
      result[length] = (double) (screened.fingerprint >>> Integer.SIZE);
      result[length + 1] = (double) (screened.fingerprint & 0xFFFF_FFFFL);
      return result;
    }
  }

  /** Counts every block, but hides one of another width: the kernels do not check indices. */
  private static final class Screened implements Iterator<Block> {
    long fingerprint;
    private final Iterator<Block> blocks;
    private final int columns;
    private @Nullable Block next;

    Screened(Iterator<Block> blocks, int columns) {
      this.blocks = blocks;
      this.columns = columns;
    }

    @Override
    public boolean hasNext() {
      while (next == null && blocks.hasNext()) {
        Block block = blocks.next();
        fingerprint += block.fingerprint;
        next = block.columns == columns ? block : null;
      }
      return next != null;
    }

    @Override
    public Block next() {
      Block block = hasNext() ? next : null;
      if (block == null) {
        throw new NoSuchElementException();
      }
      next = null;
      return block;
    }
  }
}
