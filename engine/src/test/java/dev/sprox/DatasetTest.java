package dev.sprox;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_FLOAT;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DatasetTest {
  private static final List<String> ROWS = List.of("1.0 0:0.5 2:-2.0", "0.0", "1.0 1:7.0");
  private static final double[] LABELS = {1, 0, 1};
  private static final long[] STARTS = {0, 2, 2, 3};

  @Test
  void arraysGiveTheSameRowsInEveryForm() {
    double[][] dense = {{0.5, 0, -2}, {0, 0, 0}, {0, 7, 0}};
    assertThat(Rows.linesAndClose(Dataset.ofDense(dense, LABELS))).isEqualTo(ROWS);
    assertThat(
            Rows.linesAndClose(
                Dataset.ofCsr(3, STARTS, new int[] {2, 0, 1}, new double[] {-2, 0.5, 7}, LABELS)))
        .isEqualTo(ROWS);
    try (Arena arena = Arena.ofShared()) {
      assertThat(Rows.lines(wrap(arena, STARTS, 0, 2, 1))).isEqualTo(ROWS);
    }
  }

  @Test
  void theBuilderHoldsManyRowsAsTheReaderDoes() {
    try (Dataset read = Rows.parse(Rows.text(9_000));
        Dataset.Builder builder = Dataset.builder()) {
      int[] columns = new int[10];
      double[] values = new double[10];
      for (int row = 0; row < read.rows(); row++) {
        builder.add(read.label(row), columns, values, read.copyRow(row, columns, values));
      }
      assertThat(Rows.linesAndClose(builder.build())).isEqualTo(Rows.lines(read));
      assertThatIllegalStateException().isThrownBy(builder::build);
    }
  }

  @Test
  void aRefusedRowIsNamedAndLeavesNoTrace() {
    try (Dataset.Builder builder = Dataset.builder().add(1, new double[] {4})) {
      double[] ones = {1, 1};
      assertThatThrownBy(() -> builder.add(1, new int[] {9, 9}, ones, 2))
          .hasMessage("row 1: column 9 appears twice");
      assertThatThrownBy(() -> builder.add(1, new int[] {9, -1}, ones, 2))
          .hasMessageStartingWith("row 1: column -1 is negative");
      assertThatThrownBy(() -> builder.add(1, new double[] {1, Double.NaN}))
          .hasMessageStartingWith("row 1: the value of column 1 is NaN");
      assertThatThrownBy(() -> builder.add(Double.NEGATIVE_INFINITY, ones))
          .hasMessageStartingWith("row 1: the label is -Infinity");
      try (Dataset data = builder.build()) {
        assertThat(Rows.lines(data)).containsExactly("1.0 0:4.0");
        assertThat(data.columns()).isOne();
      }
    }
  }

  @Test
  void namesAndNewLabelsReachTheDataset() {
    Schema schema = Schema.plain().columnNames(List.of("a", "b")).labelNames(Map.of(5.0, "yes"));
    try (Dataset data =
        Dataset.builder().schema(schema).relabel(x -> 5 * x).add(1, new double[] {1}).build()) {
      assertThat(data.columns()).isEqualTo(2);
      assertThat(data.labels()).containsExactly(5);
      assertThat(data.loaded.describeColumn(1)).isEqualTo("column 'b'");
      assertThat(data.loaded.describeLabel(5)).isEqualTo("yes");
      assertThat(data.loaded.describeLabel(-1)).isEqualTo("-1");
    }
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Dataset.builder().schema(schema).add(1, new double[3]).build());
  }

  @Test
  void aDatasetMayBeEmpty() {
    try (Dataset data = Dataset.builder().columns(4).build();
        var lease = data.loaded.lease(() -> {})) {
      assertThat(lease.matrix().nonzeros()).isZero();
      assertThat(data).hasToString("Dataset[0 rows, 4 columns, 0 nonzeros]");
    }
  }

  @Test
  void segmentsAreCheckedOnce() {
    try (Arena arena = Arena.ofShared();
        Arena confined = Arena.ofConfined()) {
      assertThatThrownBy(() -> wrap(arena, STARTS, 2, 0, 1)).hasMessageContaining("must ascend");
      assertThatThrownBy(() -> wrap(arena, STARTS, 0, 2, 3))
          .hasMessageContaining("row 2: column 3");
      for (long[] starts : new long[][] {{1, 2, 2, 3}, {0, 2, 1, 3}, {0, 2, 9, 3}, {0, 2, 2, 2}}) {
        assertThatThrownBy(() -> wrap(arena, starts, 0, 2, 1)).isInstanceOf(SproxException.class);
      }
      assertThatIllegalArgumentException().isThrownBy(() -> wrap(arena, new long[3], 0, 2, 1));
      assertThatIllegalArgumentException().isThrownBy(() -> wrap(arena, STARTS, 0, 2));
      assertThatIllegalArgumentException()
          .isThrownBy(() -> wrap(confined, STARTS, 0, 2, 1))
          .withMessageContaining("shared");
    }
  }

  @Test
  void wrappedRowsAreNotCopiedAndEndWithTheirArena() {
    Dataset data;
    try (Arena arena = Arena.ofShared()) {
      MemorySegment indices = arena.allocateFrom(JAVA_INT, 0, 2, 1);
      MemorySegment starts = arena.allocateFrom(JAVA_LONG, STARTS);
      MemorySegment labels = arena.allocateFrom(JAVA_DOUBLE, LABELS);
      data = Dataset.wrap(3, starts, indices, MemorySegment.NULL, labels);
      assertThat(Rows.lines(data)).containsExactly("1.0 0:1.0 2:1.0", "0.0", "1.0 1:1.0");
      try (var lease = data.loaded.lease(() -> {})) {
        assertThat(lease.matrix().compressed(null).indices().segment().address())
            .isEqualTo(indices.address());
      }
    }
    assertThatIllegalStateException()
        .isThrownBy(() -> data.loaded.lease(() -> {}))
        .withMessageContaining("arena");
    data.close();
  }

  @Test
  void aLeaseHoldsTheRowsOpenAndNothingReadsThemAfterClose() {
    Dataset data = Rows.parse("1 2:0.1 3:0.25");
    try (var lease = data.loaded.lease(() -> {})) {
      assertThatIllegalStateException().isThrownBy(data::close).withMessageContaining("in use");
      assertThat(lease.matrix().value(2)).isEqualTo(0.25);
    }
    data.close();
    data.close();
    assertThatIllegalStateException()
        .isThrownBy(() -> data.loaded.lease(() -> {}))
        .withMessageContaining("closed");
    assertThatIllegalStateException().isThrownBy(data::labels);
    assertThatIllegalStateException().isThrownBy(() -> data.copyRow(0, new int[2], new double[2]));
  }

  @Test
  void theHostCanEndAnEndlessLoad() {
    Options options = Options.defaults();
    AtomicInteger polls = new AtomicInteger();
    assertEndsWith(options.cancelWhen(() -> polls.incrementAndGet() > 5), "cancelled");
    assertEndsWith(options.timeLimit(Duration.ofMillis(20)), "time limit");
    assertEndsWith(options.memoryBudget(4 << 20), "memory budget");
    Thread.currentThread().interrupt();
    assertEndsWith(options, "cancelled");
    assertThat(Thread.interrupted()).isTrue();
  }

  @ParameterizedTest
  @CsvSource({"0.1234567891, 99, 144", "0.1234567891, 10, 88", "0.25, 10, 48"})
  void loadingFitsInTwiceTheStatedSize(String value, int lastColumn, long bytesPerRow) {
    int rows = 120_000;
    String row = "1 1:" + value + " 2:3 3:4 4:5 5:6 6:7 7:8 8:9 9:1 " + lastColumn + ":2\n";
    byte[] text = row.repeat(rows).getBytes(StandardCharsets.US_ASCII);
    long stated = bytesPerRow * rows;
    Options options = Options.defaults().memoryBudget(2 * stated + (4 << 20));
    try (Dataset data = Dataset.read(new ByteArrayInputStream(text), "text", options)) {
      assertThat(data.loaded.storage().bytes()).isBetween(stated * 9 / 10, stated);
    }
  }

  /** Runs of rows from empty to full, so that pieces and the whole choose their layouts apart. */
  @ParameterizedTest
  @CsvSource({"0.05, 0.6, false", "0.3, 1, true", "0.9, 0.9, true"})
  void everyLayoutGivesBackItsRows(double early, double late, boolean dense) {
    SplittableRandom random = new SplittableRandom(1);
    double[][] rows = new double[3000][37];
    long nonzeros = 0;
    for (int row = 0; row < rows.length; row++) {
      for (int column = 1; column < 37; column++) {
        if (random.nextDouble() < (row < 1500 ? early : late)) {
          rows[row][column] = row < 1500 ? 0.5 : random.nextGaussian();
          nonzeros++;
        }
      }
    }
    try (Dataset data = Dataset.ofDense(rows, new double[rows.length]);
        var lease = data.loaded.lease(() -> {})) {
      assertThat(lease.matrix().dense()).isEqualTo(dense);
      assertThat(data.nonzeros()).isEqualTo(nonzeros);
      int[] columns = new int[37];
      double[] values = new double[37];
      for (int row = 0; row < rows.length; row++) {
        double[] found = new double[37];
        for (int at = data.copyRow(row, columns, values) - 1; at >= 0; at--) {
          assertThat(values[at] != 0).isTrue();
          found[columns[at]] = values[at];
        }
        assertThat(Arrays.equals(found, rows[row])).as("row %d", row).isTrue();
      }
    }
  }

  @Test
  void rowsMayListTheirLabels() {
    String text = "3,17 1:1\n5 2:1\n 1:2\n2,-1,0.5\t2:3\n4,4\n".repeat(30_000);
    double[][] expected = {{3, 17}, {5}, {}, {2, -1, 0.5}, {4, 4}};
    try (Dataset data = Rows.parseMultiLabel(text)) {
      assertThat(data.multiLabel()).isTrue();
      for (int row = 0; row < data.rows(); row += 1003) {
        assertThat(data.labels(row)).containsExactly(expected[row % 5]);
      }
    }
    try (Dataset plain = Rows.parseMultiLabel("3 1:1\n5 2:1")) {
      assertThat(plain.multiLabel()).isFalse();
    }
    for (String bad : new String[] {"3, 1:1", "3,x 1:1", "3,,4 1:1", "3,nan 1:1", "3,4:1"}) {
      assertThatThrownBy(() -> Rows.parseMultiLabel("1,2 1:1\n" + bad))
          .hasMessageStartingWith("text, line 2: ");
    }
    try (Dataset.Builder builder = Dataset.builder()) {
      assertThatThrownBy(() -> builder.add(expected[0], new int[] {-1}, new double[] {1}, 1))
          .hasMessageStartingWith("row 0");
      for (double[] labels : expected) {
        builder.add(labels, new int[] {0}, new double[] {1}, 1);
      }
      try (Dataset data = builder.relabel(label -> label + 1).build()) {
        assertThat(data.labels(0)).containsExactly(4, 18);
        assertThat(data.labels(1)).containsExactly(6);
        assertThat(data.labels(2)).isEmpty();
      }
    }
  }

  private static void assertEndsWith(Options options, String cause) {
    assertThatThrownBy(() -> Dataset.read(Rows.endless("1 1:1 2:3\n"), "text", options))
        .isInstanceOf(SproxException.class)
        .hasMessageContaining(cause);
  }

  private static Dataset wrap(Arena arena, long[] starts, int... columns) {
    return Dataset.wrap(
        3,
        arena.allocateFrom(JAVA_LONG, starts),
        arena.allocateFrom(JAVA_INT, columns),
        arena.allocateFrom(JAVA_FLOAT, 0.5f, -2, 7),
        arena.allocateFrom(JAVA_DOUBLE, LABELS));
  }
}
