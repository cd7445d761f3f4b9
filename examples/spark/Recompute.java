package example;

import dev.sprox.SproxException;
import dev.sprox.spark.FitSummary;
import dev.sprox.spark.SproxClassifier;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.SplittableRandom;
import org.apache.spark.SparkEnv;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerJobEnd;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.storage.RDDBlockId;

/**
 * Drops a cached partition during a fit, from a source that then gives other rows. Each such fit
 * must end with an error. With the same rows in another order, it must reach the same optimum.
 */
public final class Recompute {
  private static final int LOST_PARTITION = 1;

  private enum Change {
    NONE,
    ORDER,
    OTHER_ROWS,
    NAN
  }

  private Recompute() {}

  public static void main(String[] arguments) {
    SparkSession spark = SparkSession.builder().appName("sprox recomputed rows").getOrCreate();
    boolean passed = true;
    try {
      FitSummary calm = fit(spark, Change.NONE);
      FitSummary reordered = fit(spark, Change.ORDER);
      System.out.println("NONE: " + calm + "\nORDER: " + reordered);
      passed &=
          Math.abs(calm.objective() - reordered.objective())
              <= Math.max(calm.gap().orElseThrow(), reordered.gap().orElseThrow()) + 1e-14;
      for (Change change : List.of(Change.OTHER_ROWS, Change.NAN)) {
        try {
          System.out.println(change + ": a false result, " + fit(spark, change));
          passed = false;
        } catch (SproxException refusal) {
          System.out.println(change + ": " + refusal.getMessage());
          passed &= refusal.getMessage().startsWith("the rows changed");
        }
      }
    } finally {
      spark.stop();
    }
    System.exit(passed ? 0 : 1);
  }

  private static FitSummary fit(SparkSession spark, Change change) {
    JavaSparkContext context = JavaSparkContext.fromSparkContext(spark.sparkContext());
    JavaRDD<Integer> parts = context.parallelize(List.of(0, 1, 2, 3), 4);
    // Stages are numbered in order, so the fit's first round is the one after this.
    int firstStage = parts.map(_ -> TaskContext.get().stageId()).first() + 1;
    JavaRDD<Row> rows =
        parts.flatMap(
            part ->
                generate(part, TaskContext.get().stageId() > firstStage ? change : Change.NONE));
    StructType schema =
        new StructType().add("label", "double").add("features", SQLDataTypes.VectorType());
    SparkListener dropper =
        new SparkListener() {
          @Override
          public void onJobEnd(SparkListenerJobEnd job) {
            for (int cached : context.getPersistentRDDs().keySet()) {
              SparkEnv.get()
                  .blockManager()
                  .master()
                  .removeBlock(new RDDBlockId(cached, LOST_PARTITION));
            }
          }
        };
    spark.sparkContext().addSparkListener(dropper);
    try {
      return new SproxClassifier()
          .setRegParam(1e-3)
          .setTol(1e-9)
          .fit(spark.createDataFrame(rows, schema))
          .summary();
    } finally {
      spark.sparkContext().removeSparkListener(dropper);
    }
  }

  private static Iterator<Row> generate(int part, Change change) {
    SplittableRandom random = new SplittableRandom(change == Change.OTHER_ROWS ? 100 + part : part);
    List<Row> rows = new ArrayList<>();
    for (int row = 0; row < 500; row++) {
      double[] values = random.doubles(10, -1, 1).toArray();
      double label = 2 * values[0] - values[1] + random.nextGaussian() > 0 ? 1 : 0;
      if (change == Change.NAN && row == 250) {
        values[3] = Double.NaN;
      }
      rows.add(RowFactory.create(label, Vectors.dense(values)));
    }
    return (change == Change.ORDER ? rows.reversed() : rows).iterator();
  }
}
