package dev.sprox.tables;

import dev.sprox.Model;
import dev.sprox.Options;
import dev.sprox.scoring.table.MissingValues;
import dev.sprox.tables.cells.Headings;
import dev.sprox.tables.cells.MarkedGaps;
import dev.sprox.tables.cells.ObjectTable;
import dev.sprox.tables.cells.TableFile;
import dev.sprox.tables.encode.FeatureSpec;
import dev.sprox.tables.encode.Loaded;
import dev.sprox.tables.encode.ModelRows;
import dev.sprox.tables.encode.RowSink;
import dev.sprox.tables.encode.TableFiles;
import dev.sprox.tables.encode.TableScoring;
import dev.sprox.tables.encode.TableTraining;
import dev.sprox.tables.source.ReadSpec;
import dev.sprox.tables.source.Source;
import dev.sprox.tables.text.Numbers;
import dev.sprox.tables.text.Words;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Named columns, and how to read them. It holds no open file, and each use reads the rows again.
 * Immutable: each setting returns a changed copy.
 *
 * {@snippet :
 * try (EncodedTable rows = Table.read(java.nio.file.Path.of("churn.csv")).encode(Features.label("churned"))) {
 *   dev.sprox.Model model = ModelSearch.defaults().run(rows).model();
 * }
 * }
 *
 * <p>What no setting states is told from the content. A table that can't be read throws {@link
 * dev.sprox.SproxException}, which names the place.
 */
public final class Table {
  private final Function<ReadSpec, Source> source;
  private final TableScoring.Opener opener;
  private final ReadSpec reading;

  private Table(Function<ReadSpec, Source> source, TableScoring.Opener opener, ReadSpec reading) {
    this.source = source;
    this.opener = opener;
    this.reading = reading;
  }

  /**
   * Delimited text, plain or gzip. With {@code sprox-formats}, also Parquet, a folder of Parquet
   * parts, bzip2, xz and zstd.
   */
  public static Table read(Path path) {
    Objects.requireNonNull(path);
    return new Table(
        reading -> Source.open(path, reading, false), TableFiles::open, new ReadSpec());
  }

  /**
   * The program's own rows, which are iterated more than once and not copied. A cell is a number,
   * text, a boolean, a date, time or duration of {@code java.time}, or null for a gap. Anything
   * else counts as its {@code toString}.
   */
  public static Table of(
      List<String> names, Iterable<? extends List<? extends @Nullable Object>> rows) {
    if (names.isEmpty()) {
      throw new IllegalArgumentException("a table needs a column");
    }
    Headings headings = new Headings(true, names.stream().map(Words::tidy).toList());
    return new Table(
        reading -> Source.named("the table", reading),
        (source, _) -> MarkedGaps.over(new ObjectTable(source, headings, rows)),
        new ReadSpec());
  }

  /** Copies the remaining rows of a query to the heap, and leaves the result open. */
  public static Table of(ResultSet result) throws SQLException {
    List<String> names = new ArrayList<>();
    for (int column = 1; column <= result.getMetaData().getColumnCount(); column++) {
      names.add(result.getMetaData().getColumnLabel(column));
    }
    List<List<@Nullable Object>> rows = new ArrayList<>();
    while (result.next()) {
      List<@Nullable Object> row = new ArrayList<>(names.size());
      for (int column = 1; column <= names.size(); column++) {
        Object cell = result.getObject(column);
        row.add(cell instanceof java.sql.Clob ? result.getString(column) : cell);
      }
      rows.add(row);
    }
    return of(names, rows);
  }

  /** Whether the first line of text names the columns. */
  public Table header(boolean present) {
    return with(r -> r.header = present);
  }

  /** What stands between the fields of text. */
  public Table separator(char separator) {
    return with(r -> r.separator = String.valueOf(separator));
  }

  /** A point or a comma. The other may then set off thousands. */
  public Table decimalMark(char mark) {
    if (mark != '.' && mark != ',') {
      throw new IllegalArgumentException(
          "the decimal mark must be a point or a comma, not " + mark);
    }
    return with(r -> r.decimal = mark == '.' ? Numbers.Mark.POINT : Numbers.Mark.COMMA);
  }

  /** Whether 01/02/2024 is in February. */
  public Table dayFirst(boolean first) {
    return with(r -> r.dayFirst = first);
  }

  /** The code page of text that has no byte-order mark. */
  public Table encoding(Charset charset) {
    return with(r -> r.encoding = Objects.requireNonNull(charset));
  }

  /** Lines to pass over, or rows where there are no lines, counting from 1. */
  public Table skipLines(long... lines) {
    return with(
        r -> r.skippedLines = LongStream.of(lines).boxed().collect(Collectors.toUnmodifiableSet()));
  }

  /**
   * Further words or numbers that mean a gap, such as "unknown" or "-999". A model remembers them.
   */
  public Table missingValues(String... values) {
    return with(r -> r.missingValues = new MissingValues(List.of(values)));
  }

  /** Whether a missing number is 0, and not its column's mean with a mark. */
  public Table missingAsZero(boolean zero) {
    return with(r -> r.missingAsZero = zero);
  }

  /**
   * How many times its size a compressed file may expand to, past its first GiB. The default is
   * 1100.
   */
  public Table maxExpansion(long times) {
    return with(r -> r.maxExpansion = times);
  }

  /**
   * Hears what was assumed or left out, a sentence at a time. An {@link EncodedTable} also keeps
   * its own.
   */
  public Table onNote(Consumer<String> listener) {
    return with(r -> r.notes = Objects.requireNonNull(listener));
  }

  private Table with(Consumer<ReadSpec> change) {
    return new Table(source, opener, reading.with(change));
  }

  /** Encodes with the {@link Options#defaults default options}. */
  public EncodedTable encode(Features features) {
    return encode(features, Options.defaults());
  }

  /**
   * Surveys the columns, and encodes the rows for training, within the options' threads and memory
   * budget.
   */
  public EncodedTable encode(Features features, Options options) {
    return encode(
        options,
        source -> {
          source.makeRepeatable();
          try (TableFile table = opener.open(source, Set.of())) {
            return TableTraining.read(table, features.spec, options);
          }
        });
  }

  /** Encodes with the {@link Options#defaults default options}. */
  public EncodedTable encodeFor(Model model) {
    return encodeFor(model, Options.defaults());
  }

  /**
   * Encodes labelled rows as the model's own were, to measure it or to train with it as a prior.
   * Columns match by name, and new categories get columns after the model's.
   */
  public EncodedTable encodeFor(Model model, Options options) {
    return encode(
        options, source -> ModelRows.read(source, opener, model, new FeatureSpec(), options));
  }

  private EncodedTable encode(Options options, Function<Source, Loaded> read) {
    Set<String> notes = new LinkedHashSet<>();
    try (Source opened = open(notes, options.threads().orElse(0) == 1)) {
      return new EncodedTable(read.apply(opened), List.copyOf(notes));
    }
  }

  /** A table may be read twice, and each note is told once. */
  private Source open(Set<String> notes, boolean oneThread) {
    return source.apply(
        reading.with(
            r -> {
              r.oneThread = oneThread;
              r.notes =
                  note -> {
                    synchronized (notes) {
                      if (notes.add(note)) {
                        reading.notes.accept(note);
                      }
                    }
                  };
            }));
  }

  /** Each row's {@link Model#predict prediction}, with its offset. The rows need no label. */
  public double[] predict(Model model) {
    return score(
        model,
        (columns, values, count, offset, into) ->
            into.add(model.predict(columns, values, count, offset)));
  }

  /** Every {@link Model#probabilities probability}, at {@code row * classes + class}. */
  public double[] probabilities(Model model) {
    double[] row = new double[model.classes().length];
    return score(
        model,
        (columns, values, count, offset, into) -> {
          model.probabilities(columns, values, count, offset, row);
          DoubleStream.of(row).forEach(into);
        });
  }

  private interface RowScore {
    void add(int[] columns, double[] values, int count, double offset, DoubleStream.Builder into);
  }

  private double[] score(Model model, RowScore score) {
    DoubleStream.Builder scores = DoubleStream.builder();
    try (Source opened = open(new HashSet<>(), false)) {
      TableScoring.read(
          opened,
          opener,
          model,
          new FeatureSpec(),
          TableScoring.Use.PREDICT,
          new RowSink() {
            private double offset;

            @Override
            public void annotate(double rowOffset, double event, double weight, List<String> kept) {
              offset = rowOffset;
            }

            @Override
            public void accept(double label, int[] columns, double[] values, int count) {
              score.add(columns, values, count, offset, scores);
            }
          });
    }
    return scores.build().toArray();
  }
}
