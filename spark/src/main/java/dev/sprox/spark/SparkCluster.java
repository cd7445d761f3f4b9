package dev.sprox.spark;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;

import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.spark.HashPartitioner;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Dataset;
import org.apache.spark.storage.StorageLevel;
import scala.Function2;
import scala.Tuple2;
import scala.jdk.javaapi.CollectionConverters;
import scala.reflect.ClassTag;

/** A DataFrame's partitions, cached as blocks until this is closed. A round is one Spark job. */
final class SparkCluster implements Cluster, AutoCloseable {
  /** About the most numbers that the driver, or one adding task, receives in a round. */
  private static final int RECEIVED = 1 << 24;

  private static final int LEAST_FAN_IN = 4;

  /**
   * A message up to this long travels with its job, which saves a broadcast. Spark warns at 1 MB.
   */
  static final int LONGEST_ENCLOSED = 120_000;

  private final JavaSparkContext context;
  private final Input input;
  private final JavaRDD<Block> blocks;

  SparkCluster(Dataset<?> frame, Input input) {
    this.input = input;
    context = JavaSparkContext.fromSparkContext(frame.sparkSession().sparkContext());
    blocks =
        frame
            .select(
                col(input.featuresCol()),
                col(input.labelCol()).cast("double"),
                input.weightCol().isEmpty() ? lit(1.0) : col(input.weightCol()).cast("double"))
            .queryExecution()
            .toRdd()
            .toJavaRDD()
            .mapPartitions(rows -> new BlockReader(rows, input))
            .setName("sprox blocks")
            .persist(StorageLevel.MEMORY_AND_DISK());
  }

  @Override
  public RowStatistics statistics() {
    Input names = input;
    // The number of columns is not known yet, so the tree is that for the most.
    return add(
        new Count(), RowStatistics.class, LEAST_FAN_IN, parts -> RowStatistics.total(parts, names));
  }

  @Override
  public double[] sum(Task task, double[] message, int length) {
    int fanIn = Math.clamp(RECEIVED / length, LEAST_FAN_IN, 32);
    Adder<double[]> adder = parts -> Cluster.add(parts, length);
    if (message.length <= LONGEST_ENCLOSED) {
      return add(new Enclosed(task, message), double[].class, fanIn, adder);
    }
    Broadcast<double[]> sent = context.broadcast(message);
    try {
      return add(new Broadcasted(task, sent), double[].class, fanIn, adder);
    } finally {
      if (!context.sc().isStopped()) {
        sent.destroy(false);
      }
    }
  }

  /** A partition's work. No lambda, as Spark would parse the class files around one in each job. */
  private interface Work<T>
      extends Function2<TaskContext, scala.collection.Iterator<Block>, T>, Serializable {
    T run(Iterator<Block> part);

    @Override
    default T apply(TaskContext context, scala.collection.Iterator<Block> part) {
      return run(CollectionConverters.asJava(part));
    }
  }

  private record Count() implements Work<RowStatistics> {
    @Override
    public RowStatistics run(Iterator<Block> part) {
      return RowStatistics.of(part);
    }
  }

  @SuppressWarnings("ArrayRecordComponent")
  private record Enclosed(Task task, double[] message) implements Work<double[]> {
    @Override
    public double[] run(Iterator<Block> part) {
      return task.runOn(part, message);
    }
  }

  private record Broadcasted(Task task, Broadcast<double[]> message) implements Work<double[]> {
    @Override
    public double[] run(Iterator<Block> part) {
      return task.runOn(part, message.value());
    }
  }

  private interface Adder<T> extends Serializable {
    T add(Iterable<T> parts);
  }

  /** Runs one job. Spark's own trees add in order of arrival, so their sums do not repeat. */
  @SuppressWarnings("unchecked")
  private <T> T add(Work<T> work, Class<T> type, int fanIn, Adder<T> adder) {
    if (blocks.getNumPartitions() <= fanIn) {
      return adder.add(
          List.of((T[]) context.sc().runJob(blocks.rdd(), work, ClassTag.apply(type))));
    }
    JavaRDD<T> parts = blocks.mapPartitions(part -> List.of(work.run(part)).iterator());
    while (parts.getNumPartitions() > fanIn) {
      parts = addGroups(parts, fanIn, adder);
    }
    return adder.add(parts.collect());
  }

  private static <T> JavaRDD<T> addGroups(JavaRDD<T> parts, int fanIn, Adder<T> adder) {
    int groups = Math.ceilDiv(parts.getNumPartitions(), fanIn);
    // An Integer key hashes to itself, so group g gets the parts g, g + groups, and so on.
    return JavaPairRDD.fromJavaRDD(
            parts.mapPartitionsWithIndex(
                (index, part) -> List.of(new Tuple2<>(index, part.next())).iterator(), false))
        .partitionBy(new HashPartitioner(groups))
        .mapPartitions(
            group -> {
              Map<Integer, T> ordered = new TreeMap<>();
              group.forEachRemaining(part -> ordered.put(part._1(), part._2()));
              return List.of(adder.add(ordered.values())).iterator();
            });
  }

  @Override
  public void close() {
    if (!context.sc().isStopped()) {
      blocks.unpersist(false);
    }
  }
}
