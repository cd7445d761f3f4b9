package dev.sprox.tools.input;

import dev.sprox.Dataset;
import dev.sprox.Schema;
import dev.sprox.tables.encode.RowSink;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Predicate;

/**
 * The built-in data set: sparse rows like word counts, labelled by a hidden sparse model and noise.
 */
final class Example {
  static final String NAME = "example";

  private static final int ROWS = 100_000;
  private static final int BATCH_ROWS = ROWS / 50;
  private static final int COLUMN_BITS = 16;
  private static final int DRAWS_PER_ROW = 50;
  private static final double SHARE_OF_USEFUL_COLUMNS = 0.1;

  private Example() {}

  /** A file of that name comes first. */
  static boolean isMeant(String path) {
    return path.equals(NAME) && !Files.isRegularFile(Path.of(NAME));
  }

  /** The same rows as a stream, until the sink returns false. */
  static void forEachBatch(Predicate<Dataset> sink) {
    @SuppressWarnings("ArrayRecordComponent")
    record Row(double label, int[] columns, double[] values) {}
    List<Row> rows = new ArrayList<>();
    boolean[] wanted = {true};
    forEachRow(
        (label, columns, values, count) -> {
          rows.add(new Row(label, Arrays.copyOf(columns, count), Arrays.copyOf(values, count)));
          if (rows.size() == BATCH_ROWS) {
            try (Dataset.Builder builder = Dataset.builder()) {
              rows.forEach(
                  row -> builder.add(row.label, row.columns, row.values, row.columns.length));
              try (Dataset batch = builder.schema(Schema.plain().indexBase(1)).build()) {
                wanted[0] = wanted[0] && sink.test(batch);
              }
            }
            rows.clear();
          }
        });
  }

  static void forEachRow(RowSink sink) {
    SplittableRandom random = new SplittableRandom(1);
    double[] truth = new double[1 << COLUMN_BITS];
    for (int column = 0; column < truth.length; column++) {
      truth[column] =
          random.nextDouble() < SHARE_OF_USEFUL_COLUMNS ? 16 * random.nextGaussian() : 0;
    }
    int[] columns = new int[DRAWS_PER_ROW];
    double[] values = new double[DRAWS_PER_ROW];
    for (int row = 0; row < ROWS; row++) {
      int count = 0;
      double margin = 0;
      for (int draw = 0; draw < DRAWS_PER_ROW; draw++) {
        // One draw from each slice of a log scale: Zipf's law, and the columns come in order.
        int column =
            (int) Math.pow(2, COLUMN_BITS * (draw + random.nextDouble()) / DRAWS_PER_ROW) - 1;
        if ((count == 0 || column > columns[count - 1]) && random.nextInt(4) > 0) {
          columns[count] = column;
          values[count] = (1 + random.nextInt(4)) / 16.0;
          margin += truth[column] * values[count++];
        }
      }
      sink.accept(
          random.nextDouble() * (1 + Math.exp(-margin)) < 1 ? 1 : -1, columns, values, count);
    }
  }
}
