package dev.sprox.spark;

import dev.sprox.parallel.Workspace;
import java.io.Serializable;
import java.util.Iterator;

/** The partitions as the driver sees them. Each call is one round of communication. */
interface Cluster {
  /**
   * What a partition does in a round. Its result depends on nothing but the blocks and the message,
   * so it may run again anywhere.
   */
  interface Task extends Serializable {
    double[] run(Iterator<Block> blocks, double[] message, Workspace workspace);

    /** Runs with native memory that ends with the call. An empty partition yields no numbers. */
    default double[] runOn(Iterator<Block> blocks, double[] message) {
      try (Workspace workspace = new Workspace(Long.MAX_VALUE)) {
        return blocks.hasNext() ? run(blocks, message, workspace) : new double[0];
      }
    }
  }

  /** The statistics of all the partitions. */
  RowStatistics statistics();

  /** Sends the message to every partition, and adds up their results of {@code length} numbers. */
  double[] sum(Task task, double[] message, int length);

  /** Adds in the order given, so that a retry or a slow task changes no bit. */
  static double[] add(Iterable<double[]> parts, int length) {
    double[] total = new double[length];
    for (double[] part : parts) {
      for (int j = 0; j < part.length; j++) {
        total[j] += part[j];
      }
    }
    return total;
  }
}
