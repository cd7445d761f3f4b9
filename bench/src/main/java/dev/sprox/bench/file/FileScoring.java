package dev.sprox.bench.file;

import dev.sprox.Dataset;
import dev.sprox.Model;
import dev.sprox.Sprox;
import dev.sprox.bench.Compiled;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.BenchmarkParams;

/** The time to predict one of the file's rows with the problem's model, alone or in a batch. */
@OutputTimeUnit(TimeUnit.NANOSECONDS)
public class FileScoring extends FileState {
  private static final int BATCH = 64;

  /** So many rows take turns, unless the file or a million entries end sooner. */
  private static final int MOST_BATCHES = 256;

  private static final int MOST_ENTRIES = 1 << 20;

  @SuppressWarnings("ArrayRecordComponent")
  private record Rows(int[] starts, int[] columns, double[] values) {}

  private final List<Rows> singles = new ArrayList<>();
  private final List<Rows> batches = new ArrayList<>();
  private final double[] predictions = new double[BATCH];
  private Model model;
  private int turn;

  @Setup
  public void setUp(BenchmarkParams params) throws IOException {
    load("");
    model = Sprox.solve(job.problem(), job.options()).model();
    int most = Math.min(MOST_BATCHES, Math.ceilDiv(job.data().rows(), BATCH));
    for (long entries = 0; batches.size() < most && entries < MOST_ENTRIES; ) {
      batches.add(copy(singles.size(), BATCH));
      entries += batches.getLast().columns().length;
      for (int row = 0; row < BATCH; row++) {
        singles.add(copy(singles.size(), 1));
      }
    }
    Compiled.await(params, method(params).equals("row") ? this::row : this::batch);
  }

  /** Past the last row it goes on from the first. */
  private Rows copy(int first, int count) {
    Dataset rows = job.data();
    int[] starts = new int[count + 1];
    for (int k = 0; k < count; k++) {
      starts[k + 1] = starts[k] + rows.rowLength((first + k) % rows.rows());
    }
    Rows copy = new Rows(starts, new int[starts[count]], new double[starts[count]]);
    int[] columns = new int[starts[count]];
    double[] values = new double[starts[count]];
    for (int k = 0; k < count; k++) {
      int length = rows.copyRow((first + k) % rows.rows(), columns, values);
      System.arraycopy(columns, 0, copy.columns(), starts[k], length);
      System.arraycopy(values, 0, copy.values(), starts[k], length);
    }
    return copy;
  }

  private Rows next(List<Rows> choices) {
    turn = turn + 1 < choices.size() ? turn + 1 : 0;
    return choices.get(turn);
  }

  @Benchmark
  public double row() {
    Rows row = next(singles);
    return model.predict(row.columns(), row.values(), row.columns().length);
  }

  @Benchmark
  @OperationsPerInvocation(BATCH)
  public double[] batch() {
    Rows batch = next(batches);
    model.predictBatch(batch.starts(), batch.columns(), batch.values(), BATCH, predictions);
    return predictions;
  }

  @TearDown
  public void close() {
    job.close();
  }
}
