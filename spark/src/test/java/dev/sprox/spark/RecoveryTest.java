package dev.sprox.spark;

import static dev.sprox.spark.LocalSpark.CONTEXT;
import static dev.sprox.spark.LocalSpark.frame;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sprox.parallel.Workspace;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.spark.SparkEnv;
import org.apache.spark.SparkException;
import org.apache.spark.TaskContext;
import org.junit.jupiter.api.Test;

class RecoveryTest {
  private static final Sample SAMPLE = Sample.of(3, 200, 5, true);
  private static final Input INPUT = new Input("x", "y", "s", true);
  private static final Terms TERMS = Sample.terms(true, 0.01, 0.01, true, false);

  /** Native memory that failing tasks held. In local mode they run in this JVM. */
  private static final List<MemorySegment> HELD = new CopyOnWriteArrayList<>();

  /** Does the work of partition 1, and then fails, in its first attempts. */
  private record Failing(Cluster.Task task, int attempts) implements Cluster.Task {
    @Override
    public double[] run(Iterator<Block> blocks, double[] message, Workspace workspace) {
      MemorySegment held = workspace.bytes(8);
      double[] result = task.run(blocks, message, workspace);
      if (TaskContext.getPartitionId() == 1 && TaskContext.get().attemptNumber() < attempts) {
        HELD.add(held);
        throw new IllegalStateException("a planned failure");
      }
      return result;
    }
  }

  /**
   * Fails tasks in the rounds from 2 to 4, which include a local solve. Before round 3 it also
   * drops every cached block.
   */
  private static Driver.Result fit(int failingAttempts) {
    HELD.clear();
    try (SparkCluster spark = new SparkCluster(frame(SAMPLE, 3), INPUT)) {
      Cluster troubled =
          new Cluster() {
            private int round = 1;

            @Override
            public RowStatistics statistics() {
              return spark.statistics();
            }

            @Override
            public double[] sum(Task task, double[] message, int length) {
              if (++round == 3 && failingAttempts > 0) {
                CONTEXT
                    .getPersistentRDDs()
                    .keySet()
                    .forEach(SparkEnv.get().blockManager()::removeRdd);
              }
              boolean fails = round <= 4;
              return spark.sum(fails ? new Failing(task, failingAttempts) : task, message, length);
            }
          };
      return Driver.fit(troubled, INPUT, TERMS, 1e-6, 500);
    }
  }

  @Test
  void failedTasksAndLostBlocksChangeNoBit() {
    int jobs = CONTEXT.sc().dagScheduler().numTotalJobs();
    Driver.Result calm = fit(0);
    assertThat(CONTEXT.sc().dagScheduler().numTotalJobs() - jobs)
        .isEqualTo(calm.summary().rounds());
    Driver.Result disturbed = fit(1);
    assertThat(HELD).hasSize(3).noneMatch(memory -> memory.scope().isAlive());
    assertThat(disturbed.weights()).isEqualTo(calm.weights());
    assertThat(disturbed.summary()).isEqualTo(calm.summary());
  }

  @Test
  void aFitThatFailsFreesItsMemory() {
    List<Integer> cached = new ArrayList<>(CONTEXT.getPersistentRDDs().keySet());
    assertThatThrownBy(() -> fit(2))
        .isInstanceOf(SparkException.class)
        .hasRootCauseMessage("a planned failure");
    assertThat(HELD).hasSize(2).noneMatch(memory -> memory.scope().isAlive());
    assertThat(CONTEXT.getPersistentRDDs().keySet()).isSubsetOf(cached);
  }

  private record Weigh() implements Cluster.Task {
    @Override
    public double[] run(Iterator<Block> blocks, double[] message, Workspace workspace) {
      return new double[] {message[0] * RowStatistics.of(blocks).moments.weight()};
    }
  }

  @Test
  void manyPartitionsAreAddedInATree() {
    double weight = SAMPLE.totalWeight();
    try (SparkCluster spark = new SparkCluster(frame(SAMPLE, 40), INPUT)) {
      assertThat(spark.sum(new Weigh(), new double[] {2}, 1)).containsExactly(2 * weight);
      RowStatistics statistics = spark.statistics();
      assertThat(statistics.moments.weight()).isEqualTo(weight);
      assertThat(statistics.rows)
          .isEqualTo(SAMPLE.points().stream().filter(p -> p.weight() > 0).count());
    }
  }
}
