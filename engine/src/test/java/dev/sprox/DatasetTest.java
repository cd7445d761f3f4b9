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
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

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
      assertThat(lease.matrix().value(1)).isEqualTo(0.25);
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

  @Test
  void loadingFitsInTwiceTheStatedSize() {
    int rows = 60_000;
    String row = "1 1:0.1234567891 2:3 3:4 4:5 5:6 6:7 7:8 8:9 9:1 10:2\n";
    byte[] text = row.repeat(rows).getBytes(StandardCharsets.US_ASCII);
    long stated = 12L * 10 * rows + 24L * rows;
    Options options = Options.defaults().memoryBudget(2 * stated);
    try (Dataset data = Dataset.read(new ByteArrayInputStream(text), "text", options)) {
      assertThat(data.storage.bytes()).isBetween(stated * 9 / 10, stated);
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
