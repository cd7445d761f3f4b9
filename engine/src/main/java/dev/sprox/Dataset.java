package dev.sprox;

import dev.sprox.data.AtomicFile;
import dev.sprox.data.DatasetFile;
import dev.sprox.data.Dialect;
import dev.sprox.data.FileFaults;
import dev.sprox.data.LibsvmReader;
import dev.sprox.data.Limits;
import dev.sprox.data.Load;
import dev.sprox.data.LoadRecording;
import dev.sprox.data.Loaded;
import dev.sprox.data.RowCollector;
import dev.sprox.data.RowFaults;
import dev.sprox.data.Storage;
import dev.sprox.data.WrappedRows;
import dev.sprox.parallel.Workers;
import dev.sprox.scoring.internal.HashWidth;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Labelled rows, sparse or dense, held off the heap. Immutable, and safe to share between threads
 * and solves. Its owner must close it. Rows and columns count from 0, whatever the source file did.
 *
 * {@snippet :
 * try (Dataset data = Dataset.read(Path.of("clicks.svm.gz"))) {
 *   Fit fit = Sprox.solve(Problem.logistic(data).l2(1e-6));
 * }
 * }
 *
 * <p>Bad data, a failed read and the memory budget throw {@link SproxException}; a cancellation and
 * the time limit throw {@link StoppedException}. None leaves anything allocated.
 */
public final class Dataset implements AutoCloseable {
  /** The most columns that a dataset or a model may have. */
  public static final int MAX_COLUMNS = Limits.COLUMNS;

  final Storage storage;
  final Loaded loaded;

  private Dataset(Loaded loaded) {
    storage = loaded.storage();
    this.loaded = loaded;
  }

  /**
   * Reads LIBSVM text, plain or gzip, or maps a file that {@link #save} wrote. Text is taken as
   * one-based unless it has a column 0.
   */
  public static Dataset read(Path path) {
    return read(path, Options.defaults());
  }

  /** As {@link #read(Path)}, within the options' threads, memory budget and time limit. */
  public static Dataset read(Path path, Options options) {
    return read(path, options, Dialect.GUESSED);
  }

  /**
   * Reads text with a known index base, such as that of a model's {@link Schema}. With base 1, a
   * column 0 is left out, as the model cannot know it. A saved dataset keeps its own base.
   */
  public static Dataset read(Path path, Options options, int indexBase) {
    return read(path, options, new Dialect(indexBase, false, true));
  }

  /** Reads LIBSVM text, plain or gzip, and leaves the stream open. The name is for messages. */
  public static Dataset read(InputStream in, String name, Options options) {
    return load(name, options, load -> LibsvmReader.read(in, Dialect.GUESSED, load));
  }

  /** Reads a stream with a known index base, as {@link #read(Path, Options, int)} does a file. */
  public static Dataset read(InputStream in, String name, Options options, int indexBase) {
    Dialect dialect = new Dialect(indexBase, false, true);
    return load(name, options, load -> LibsvmReader.read(in, dialect, load));
  }

  /**
   * Reads LIBSVM text, plain or gzip, in which a row may have several labels ({@code 3,17 5:1}) or
   * none. It also maps a file that {@link #save} wrote.
   */
  public static Dataset readMultiLabel(Path path) {
    return read(path, Options.defaults(), Dialect.GUESSED.withLabelLists());
  }

  /** Reads such text from a stream, and guesses its index base unless one is given. */
  public static Dataset readMultiLabel(
      InputStream in, String name, Options options, OptionalInt indexBase) {
    Dialect dialect = new Dialect(indexBase.orElse(1), indexBase.isEmpty(), true, true);
    return load(name, options, load -> LibsvmReader.read(in, dialect, load));
  }

  /**
   * Reads LIBSVM text of any length in constant memory. The sink gets about a megabyte of text at a
   * time, or the lines that have arrived if the stream is slow, until it returns false. Each batch
   * is closed when the sink returns. A line without a label gets the label NaN, and a line may list
   * several.
   */
  public static void readBatches(
      InputStream in, String name, int indexBase, Predicate<? super Dataset> sink) {
    readBatches(in, indexBase, new Load(name, Long.MAX_VALUE), sink);
  }

  /**
   * Reads batches until a cancellation or the time limit, which throw {@link StoppedException}
   * between two batches. The memory budget holds for each batch. It uses the calling thread alone.
   */
  public static void readBatches(
      InputStream in,
      String name,
      Options options,
      int indexBase,
      Predicate<? super Dataset> sink) {
    try (Workers workers = options.threads(1).cpus().spec.openWorkers()) {
      readBatches(in, indexBase, new Load(name, options.spec.memoryBudget).on(workers), sink);
    }
  }

  private static void readBatches(
      InputStream in, int indexBase, Load load, Predicate<? super Dataset> sink) {
    LibsvmReader.readBatches(
        in,
        indexBase,
        load,
        loaded -> {
          try (Dataset batch = new Dataset(loaded)) {
            return sink.test(batch);
          }
        });
  }

  private static Dataset read(Path path, Options options, Dialect dialect) {
    return load(path.toString(), options, load -> DatasetFile.openOrRead(path, dialect, load));
  }

  private static Dataset load(String name, Options options, Function<Load, Loaded> reader) {
    LoadRecording recording = new LoadRecording();
    try (Workers workers = options.spec.openWorkers()) {
      Loaded loaded = reader.apply(new Load(name, options.spec.memoryBudget).on(workers));
      recording.finish(name, loaded.storage());
      return new Dataset(loaded);
    }
  }

  /** Starts a dataset that is given row by row. */
  public static Builder builder() {
    return builder(Options.defaults());
  }

  /** As {@link #builder()}. The memory budget holds throughout, and the other options in build. */
  public static Builder builder(Options options) {
    return new Builder(options);
  }

  /**
   * Copies compressed sparse rows. Row i has the entries from {@code starts[i]} to {@code starts[i
   * + 1]}, in any order of column.
   */
  public static Dataset ofCsr(
      int columns, long[] starts, int[] columnIndices, double[] values, double[] labels) {
    int entries = columnIndices.length;
    Arguments.require(
        starts.length == labels.length + 1, "starts", "one longer than labels", starts.length);
    Arguments.require(
        values.length == entries, "values", "as long as columnIndices", values.length);
    try (Builder builder = builder().columns(columns)) {
      for (int row = 0; row < labels.length; row++) {
        long from = starts[row];
        long to = starts[row + 1];
        if (from < 0 || to < from || to > entries) {
          throw RowFaults.at(row, RowFaults.extent(from, to, entries));
        }
        builder.open().add(labels[row], columnIndices, values, (int) from, (int) to, columns);
      }
      return builder.build();
    }
  }

  /**
   * Copies dense rows of one length. They are stored without indices, unless most cells are zero.
   */
  public static Dataset ofDense(double[][] rows, double[] labels) {
    Arguments.require(labels.length == rows.length, "labels", "as long as rows", labels.length);
    try (Builder builder = builder()) {
      for (int row = 0; row < rows.length; row++) {
        if (rows[row].length != rows[0].length) {
          throw RowFaults.at(
              row, "it has " + rows[row].length + " columns, but row 0 has " + rows[0].length);
        }
        builder.add(labels[row], rows[row]);
      }
      return builder.build();
    }
  }

  /**
   * Uses the caller's off-heap arrays without a copy. They are checked once, here, and <b>must not
   * change</b> afterwards. They stay the caller's to free. Closing their arena during a solve makes
   * either that close or the solve throw {@link IllegalStateException}.
   *
   * @param starts one long for each row and one more, from 0 to the number of entries
   * @param columnIndices an int for each entry, strictly ascending within a row
   * @param values a double or a float for each entry, or {@link MemorySegment#NULL} if all are 1
   * @param labels a double for each row
   */
  public static Dataset wrap(
      int columns,
      MemorySegment starts,
      MemorySegment columnIndices,
      MemorySegment values,
      MemorySegment labels) {
    requireColumns(columns);
    return new Dataset(
        new Loaded(
            WrappedRows.wrap(columns, starts, columnIndices, values, labels), Schema.plain()));
  }

  static void requireColumns(int columns) {
    Arguments.require(columns >= 0, "columns", "from 0 to " + MAX_COLUMNS, columns);
  }

  /** The number of rows. */
  public int rows() {
    return storage.rows();
  }

  /** The number of columns. */
  public int columns() {
    return storage.columns();
  }

  /** The number of entries. Only {@link #wrap wrapped} rows can have entries that are zero. */
  public long nonzeros() {
    return storage.nonzeros();
  }

  /** The memory that the rows take off the heap, or in a mapped file. */
  public long bytes() {
    return storage.bytes();
  }

  /** The index base and names of the source. */
  public Schema schema() {
    return loaded.schema();
  }

  /** Whether any row has several labels, or none. Only one against the rest trains on such rows. */
  public boolean multiLabel() {
    return storage.multiLabel();
  }

  /** All of one row's labels. */
  public double[] labels(int row) {
    try (var _ = storage.enter()) {
      return storage.labels(row);
    }
  }

  /** One row's label; NaN if it has several, or none. */
  public double label(int row) {
    try (var _ = storage.enter()) {
      return storage.label(row);
    }
  }

  /** A copy of all the labels. */
  public double[] labels() {
    try (var _ = storage.enter()) {
      return storage.labels().toArray();
    }
  }

  /** The number of entries in one row. */
  public int rowLength(int row) {
    try (var _ = storage.enter()) {
      return storage.rowLength(row);
    }
  }

  /** Copies one row's entries in ascending order of column, and returns how many there are. */
  public int copyRow(int row, int[] columns, double[] values) {
    try (var _ = storage.enter()) {
      int length = storage.rowLength(row);
      Objects.checkFromIndexSize(0, length, Math.min(columns.length, values.length));
      storage.copyRow(row, columns, values);
      return length;
    }
  }

  /**
   * Writes a file that {@link #read(Path)} maps at once, and that may be larger than memory. An
   * existing file is replaced whole or not at all.
   */
  public void save(Path path) {
    try (var _ = storage.enter()) {
      AtomicFile.write(path, out -> DatasetFile.save(storage, schema(), out));
    }
  }

  /** Writes the bytes of that file, and leaves the stream open. */
  public void save(OutputStream out) {
    try (var _ = storage.enter()) {
      DatasetFile.save(storage, schema(), out);
    } catch (IOException e) {
      throw FileFaults.writing("the dataset", e);
    }
  }

  /**
   * Frees the rows. Any later use of them throws {@link IllegalStateException}. Closing twice does
   * nothing.
   *
   * @throws IllegalStateException if a solve is using the dataset, which then stays open
   */
  @Override
  public void close() {
    storage.close();
  }

  @Override
  public String toString() {
    return "Dataset[" + rows() + " rows, " + columns() + " columns, " + nonzeros() + " nonzeros]";
  }

  /**
   * Collects rows off the heap, on one thread at a time. A refused row is not added, and the
   * builder stays usable.
   *
   * {@snippet :
   * try (Dataset.Builder builder = Dataset.builder()) {
   *   builder.add(1, new int[] {3, 17}, new double[] {0.5, 1}, 2);
   *   builder.add(0, new double[] {0, 2.5});
   *   Dataset data = builder.build();
   * }
   * }
   */
  public static final class Builder implements AutoCloseable {
    private final Options options;
    private final Load load;
    private final LoadRecording recording = new LoadRecording();
    private @Nullable RowCollector rows;
    private @Nullable DoubleUnaryOperator relabel;
    private Schema schema = Schema.plain();
    private int hashWidth;

    private Builder(Options options) {
      this.options = options;
      load = new Load("the dataset", options.spec.memoryBudget);
      rows = new RowCollector(load);
    }

    /**
     * Adds the first {@code count} entries as a row, in any order of column. The arrays of a {@link
     * HashedRow} also give the dataset that row's width.
     */
    public Builder add(double label, int[] columns, double[] values, int count) {
      Objects.checkFromIndexSize(0, count, Math.min(columns.length, values.length));
      int width = hashWidth(columns, count);
      open().add(label, columns, values, 0, count, MAX_COLUMNS);
      return hashedTo(width);
    }

    /** The same for a row with any number of labels. */
    public Builder add(double[] labels, int[] columns, double[] values, int count) {
      Objects.checkFromIndexSize(0, count, Math.min(columns.length, values.length));
      int width = hashWidth(columns, count);
      open().add(labels, columns, values, count);
      return hashedTo(width);
    }

    private int hashWidth(int[] columns, int count) {
      int width = HashWidth.of(columns, count);
      if (width != 0 && hashWidth != 0 && width != hashWidth) {
        throw new IllegalArgumentException(
            "this row was hashed to " + width + " columns, but those before it to " + hashWidth);
      }
      return width;
    }

    private Builder hashedTo(int width) {
      hashWidth = Math.max(hashWidth, width);
      return columns(width);
    }

    /** Adds a dense row, leaving out its zeros. */
    public Builder add(double label, double[] row) {
      open().add(label, row);
      return this;
    }

    /** Gives the dataset at least this many columns, even if no row uses the last of them. */
    public Builder columns(int atLeast) {
      requireColumns(atLeast);
      open().widen(atLeast);
      return this;
    }

    /** Sets the schema. If it names columns, the dataset has exactly those. */
    public Builder schema(Schema schema) {
      this.schema = Objects.requireNonNull(schema);
      return this;
    }

    /**
     * Changes every label at {@link #build}, for labels whose numbers are known only at the end.
     */
    public Builder relabel(DoubleUnaryOperator change) {
      relabel = Objects.requireNonNull(change);
      return this;
    }

    /** Makes the dataset, which the caller must close, and closes this builder. */
    public Dataset build() {
      int names = schema.columnNames().size();
      RowCollector collector = columns(names).open();
      try (Workers workers = options.spec.openWorkers()) {
        load.on(workers);
        Storage storage = collector.finish(names, relabel);
        recording.finish("memory", storage);
        return new Dataset(new Loaded(storage, schema));
      } finally {
        close();
      }
    }

    /** Frees the rows of a dataset that was never built. */
    @Override
    public void close() {
      if (rows != null) {
        rows.close();
        rows = null;
      }
    }

    private RowCollector open() {
      if (rows == null) {
        throw new IllegalStateException("the builder is closed, or has built its dataset");
      }
      return rows;
    }
  }
}
