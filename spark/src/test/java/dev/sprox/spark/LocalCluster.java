package dev.sprox.spark;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ObjIntConsumer;

/** Partitions in this process, so that the method can be tested without Spark. */
final class LocalCluster implements Cluster {
  final List<Task> tasks = new ArrayList<>();

  /** What the steps that the local solves propose are multiplied by. */
  double localFactor = 1;

  private final Input input;
  private final List<List<Block>> partitions = new ArrayList<>();

  /** Deals the rows in order. Of several partitions, the first stays empty. */
  LocalCluster(boolean binary, int rows, int count, ObjIntConsumer<BlockBuilder> addRow) {
    input = new Input("features", "label", "weight", binary);
    for (int part = 0; part < count; part++) {
      partitions.add(new ArrayList<>());
    }
    int filled = Math.max(1, count - 1);
    for (int part = 0; part < filled; part++) {
      BlockBuilder builder = new BlockBuilder(input);
      int end = (part + 1) * rows / filled;
      for (int row = part * rows / filled; row < end && !builder.failed(); row++) {
        addRow.accept(builder, row);
        if (builder.full() || row == end - 1) {
          partitions.get(count - filled + part).add(builder.take());
        }
      }
    }
  }

  Driver.Result fit(Terms terms, double tolerance, int maxIter) {
    return Driver.fit(this, input, terms, tolerance, maxIter);
  }

  @Override
  public RowStatistics statistics() {
    return RowStatistics.total(
        partitions.stream().map(blocks -> RowStatistics.of(blocks.iterator())).toList(), input);
  }

  @Override
  public double[] sum(Task task, double[] message, int length) {
    tasks.add(task);
    double[] sums =
        Cluster.add(
            partitions.stream().map(blocks -> task.runOn(blocks.iterator(), message)).toList(),
            length);
    for (int j = 0; task instanceof LocalSolver && j < length - 1; j++) {
      sums[j] *= localFactor;
    }
    return sums;
  }
}
