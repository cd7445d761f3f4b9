package dev.sprox.formats;

import dev.hardwood.HardwoodContext;
import dev.hardwood.InputFile;
import dev.hardwood.reader.ColumnReaders;
import dev.hardwood.schema.ColumnProjection;
import dev.sprox.scoring.table.Key;
import dev.sprox.tables.cells.Cells;
import dev.sprox.tables.cells.Faults;
import dev.sprox.tables.cells.Headings;
import dev.sprox.tables.cells.TableFile;
import dev.sprox.tables.source.Limits;
import dev.sprox.tables.source.Source;
import dev.sprox.tables.source.Spool;
import dev.sprox.tables.text.Numbers;
import dev.sprox.tables.text.Words;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The flat columns of a Parquet file, or of a folder of parts, which are opened one at a time. */
final class ParquetTable implements TableFile {
  /** Cells in a batch of all columns together, which bounds the heap that reading takes. */
  private static final int BATCH_CELLS = 1 << 17;

  private static final int LEAST_BATCH = 64;

  /** Hardwood tells standard error of its set-up. The level lasts while the logger is held. */
  private static final Logger LIBRARY_LOG = Logger.getLogger("dev.hardwood");

  private final Source source;
  private final @Nullable Path folder;
  private final List<Path> parts;
  private final HardwoodContext threads;

  /** The columns inside the files, which those of the folders' names follow. */
  private final List<String> stored;

  private final Headings headings;

  ParquetTable(Source source) {
    this.source = source;
    LIBRARY_LOG.setLevel(Level.OFF);
    folder = source.fileForEngine().filter(Files::isDirectory).orElse(null);
    parts = folder == null ? List.of() : PartFolder.parts(folder, source);
    threads = source.reading().oneThread ? HardwoodContext.create(1) : HardwoodContext.create();
    try (ParquetPart first = open(0)) {
      stored = first.names();
      if (stored.isEmpty()
          || stored.size() > Limits.PARQUET_COLUMNS
          || (folder == null && first.rows() == 0)) {
        throw source.error(
            stored.size() > Limits.PARQUET_COLUMNS
                ? "has more columns than the limit of " + Limits.PARQUET_COLUMNS
                : stored.isEmpty() ? "has no flat column" : "has no rows");
      } else if (source.reading().firstVersion && !first.arrow.equals(ArrowTypes.NONE)) {
        source.note(
            "the model's encoding has version 1, so times are read in UTC, and durations in the file's own unit");
      }
      headings =
          new Headings(
              true, Stream.concat(stored.stream(), partitions(0).keySet().stream()).toList());
    } catch (RuntimeException e) {
      threads.close();
      throw e;
    }
  }

  private ParquetPart open(int part) {
    if (folder != null) {
      return new ParquetPart(
          InputFile.of(parts.get(part)), parts.get(part).toString(), source, threads);
    }
    InputFile input =
        source
            .fileForEngine()
            .map(InputFile::of)
            .orElseGet(() -> new Spooled(source.spool(), source.name()));
    return new ParquetPart(input, source.name(), source, threads);
  }

  private Map<String, String> partitions(int part) {
    Map<String, String> values =
        folder == null ? new HashMap<>() : PartFolder.partitions(folder, parts.get(part));
    stored.forEach(values::remove);
    return values;
  }

  @Override
  public Source source() {
    return source;
  }

  @Override
  public Headings headings() {
    return headings;
  }

  @Override
  public void inferNumbers(IntPredicate fields, Faults faults) {}

  /** For numbers that are stored as text. */
  @Override
  public Numbers numbers() {
    return Numbers.stated(source.reading().decimal);
  }

  @Override
  public Cells head() {
    return new Rows(_ -> true, HEAD_ROWS);
  }

  @Override
  public Cells rows(IntPredicate wanted, Faults faults) {
    return new Rows(wanted, Long.MAX_VALUE);
  }

  @Override
  public String place(long line) {
    return "row " + line;
  }

  @Override
  public void close() {
    threads.close();
  }

  private final class Rows implements Cells {
    private final ParquetColumn[] readers = new ParquetColumn[stored.size()];
    private final int[] fields;
    private final long mostRows;
    private final Set<Long> skippedRows = source.reading().skippedLines;
    private List<String> partitionValues = List.of();
    private @Nullable ParquetPart part;
    private @Nullable ColumnReaders batches;
    private int nextPart;
    private long unread;
    private long row;
    private int at;
    private int batchSize;

    Rows(IntPredicate wanted, long mostRows) {
      this.mostRows = mostRows;
      fields = IntStream.range(0, readers.length).filter(wanted).toArray();
    }

    @Override
    public boolean next() {
      while (row < mostRows && (++at < batchSize || nextBatch())) {
        row++;
        if (skippedRows.isEmpty() || !skippedRows.contains(row)) {
          return true;
        }
      }
      return false;
    }

    private boolean nextBatch() {
      while (unread <= 0) {
        close();
        if (nextPart == Math.max(1, parts.size())) {
          return false;
        }
        openPart(nextPart++);
      }
      try {
        if (batches == null || !batches.nextBatch()) {
          throw new IOException("it has fewer rows than it declares");
        }
        at = 0;
        batchSize = (int) Math.min(unread, batches.getRecordCount());
        unread -= batchSize;
        for (int field : fields) {
          readers[field].takeBatch(batchSize);
        }
        return true;
      } catch (IOException | RuntimeException e) {
        throw Objects.requireNonNull(part).damaged(e);
      }
    }

    private void openPart(int number) {
      ParquetPart opened = open(number);
      part = opened;
      Map<String, String> partitions = partitions(number);
      List<String> all =
          Stream.concat(opened.names().stream(), partitions.keySet().stream()).toList();
      if (!all.equals(headings.names())) {
        throw source.error(
            parts.get(number).getFileName()
                + " has the columns "
                + Words.some(all)
                + ", but the first part has "
                + Words.some(headings.names()));
      }
      partitionValues = List.copyOf(partitions.values());
      unread = opened.rows();
      try {
        if (unread > 0) {
          project(opened);
        }
      } catch (RuntimeException e) {
        throw opened.damaged(e);
      }
    }

    private void project(ParquetPart opened) {
      String[] names =
          IntStream.of(fields)
              .mapToObj(field -> opened.columns.get(field).name())
              .toArray(String[]::new);
      // A projection would take a name with a dot for a path.
      boolean all = names.length == 0 || Stream.of(names).anyMatch(name -> name.contains("."));
      int width = all ? opened.file.getFileSchema().getColumnCount() : names.length;
      batches =
          opened
              .file
              .buildColumnReaders(all ? ColumnProjection.all() : ColumnProjection.columns(names))
              .batchSize(
                  (int)
                      Math.min(
                          Math.min(unread, mostRows), Math.max(BATCH_CELLS / width, LEAST_BATCH)))
              .build();
      for (int place = 0; place < fields.length; place++) {
        int index = all ? opened.columns.get(fields[place]).columnIndex() : place;
        readers[fields[place]] =
            new ParquetColumn(
                batches.getColumnReader(index),
                numbers(),
                opened.arrow,
                source.reading().firstVersion);
      }
    }

    @Override
    public long line() {
      return row;
    }

    @Override
    public double number(int field) {
      return field < readers.length ? readers[field].number(at) : numbers().parse(text(field));
    }

    @Override
    public Key text(int field, Key into) {
      return field < readers.length ? readers[field].text(at, into) : into.set(text(field));
    }

    @Override
    public String text(int field) {
      return field < readers.length
          ? readers[field].text(at)
          : partitionValues.get(field - readers.length);
    }

    @Override
    public void close() {
      try (var _ = part;
          var _ = batches) {
        part = null;
        batches = null;
      }
    }
  }

  /** A file that came through a pipe, or was compressed as a whole. */
  private record Spooled(Spool bytes, String name) implements InputFile {
    @Override
    public void open() {}

    @Override
    public ByteBuffer readRange(long offset, int length) throws IOException {
      if (offset < 0 || length < 0 || offset + length > bytes.length()) {
        throw new IOException("a part lies outside the file");
      }
      return ByteBuffer.wrap(bytes.from(offset).readNBytes(length));
    }

    @Override
    public long length() {
      return bytes.length();
    }

    @Override
    public void close() {}
  }
}
