package dev.sprox.tools.input;

import dev.hardwood.HardwoodContext;
import dev.hardwood.InputFile;
import dev.hardwood.metadata.CompressionCodec;
import dev.hardwood.reader.ColumnReaders;
import dev.hardwood.reader.ParquetFileReader;
import dev.hardwood.schema.ColumnProjection;
import dev.hardwood.schema.ColumnSchema;
import dev.sprox.SproxException;
import dev.sprox.scoring.table.Key;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The flat columns of a Parquet file, read by Hardwood. */
final class ParquetTable implements TableFile {
  /** Cells in a batch of all columns together, which bounds the heap that reading takes. */
  private static final int BATCH_CELLS = 1 << 17;

  private static final int LEAST_BATCH = 64;

  /** Hardwood tells standard error of its set-up. The level lasts while the logger is held. */
  private static final Logger LIBRARY_LOG = Logger.getLogger("dev.hardwood");

  private final Source source;
  private final HardwoodContext threads;
  private final ParquetFileReader file;
  private final List<ColumnSchema> columns;
  private final Headings headings;

  ParquetTable(Source source) {
    this.source = source;
    LIBRARY_LOG.setLevel(Level.OFF);
    InputFile input =
        source
            .fileForEngine()
            .map(InputFile::of)
            .orElseGet(() -> new Spooled(source.spool(), source.name()));
    threads = source.inputs().oneThread() ? HardwoodContext.create(1) : HardwoodContext.create();
    try {
      file = ParquetFileReader.open(input, threads);
    } catch (IOException | RuntimeException e) {
      threads.close();
      throw damaged(e);
    }
    List<ColumnSchema> all = file.getFileSchema().getColumns();
    columns = all.stream().filter(ParquetTable::isFlat).toList();
    headings =
        new Headings(true, columns.stream().map(column -> Words.tidy(column.name())).toList());
    List<String> nested =
        all.stream()
            .filter(column -> !isFlat(column))
            .map(column -> Words.tidy(column.fieldPath().topLevelName()))
            .distinct()
            .toList();
    if (!nested.isEmpty()) {
      source.note("lists, maps and structs are left out: " + Words.some(nested));
    }
    if (columns.isEmpty()
        || columns.size() > Limits.PARQUET_COLUMNS
        || file.getFileMetaData().numRows() == 0) {
      close();
      throw source.error(
          columns.size() > Limits.PARQUET_COLUMNS
              ? "has more columns than the limit of " + Limits.PARQUET_COLUMNS
              : columns.isEmpty() ? "has no flat column" : "has no rows");
    }
  }

  private static boolean isFlat(ColumnSchema column) {
    return column.maxRepetitionLevel() == 0 && column.fieldPath().elements().size() == 1;
  }

  private SproxException damaged(Exception failure) {
    Throwable cause = failure;
    while (cause.getCause() != null) {
      cause = cause.getCause();
    }
    if (cause instanceof OutOfMemoryError full) {
      throw full;
    } else if (String.valueOf(cause.getMessage()).contains(CompressionCodec.BROTLI.name())) {
      return source.error(
          "its pages are compressed with Brotli; save it with Snappy, zstd, gzip or LZ4");
    }
    return source.error(
        "the Parquet file is cut off, damaged or of a kind that cannot be read ("
            + Words.tidy(String.valueOf(cause.getMessage()))
            + ")");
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
    Numbers.Mark stated = source.inputs().flags().decimal;
    return stated == null
        ? Numbers.POINT
        : stated == Numbers.Mark.POINT ? Numbers.GROUPED_POINT : Numbers.GROUPED_COMMA;
  }

  @Override
  public Cells head() {
    return new Rows(_ -> true, Math.min(HEAD_ROWS, file.getFileMetaData().numRows()));
  }

  @Override
  public Cells rows(IntPredicate wanted, Faults faults) {
    return new Rows(wanted, file.getFileMetaData().numRows());
  }

  @Override
  public String place(long line) {
    return "row " + line;
  }

  @Override
  public void close() {
    try (threads) {
      file.close();
    } catch (IOException e) {
      throw damaged(e);
    }
  }

  private final class Rows implements Cells {
    private final ParquetColumn[] readers = new ParquetColumn[columns.size()];
    private final ColumnReaders batches;
    private final int[] fields;
    private final long rows;
    private final Set<Long> skippedRows = source.inputs().flags().skippedLines;
    private long row;
    private int at;
    private int batchSize;

    Rows(IntPredicate wanted, long rows) {
      this.rows = rows;
      fields = IntStream.range(0, readers.length).filter(wanted).toArray();
      String[] names =
          IntStream.of(fields).mapToObj(field -> columns.get(field).name()).toArray(String[]::new);
      // A projection would take a name with a dot for a path.
      boolean all = names.length == 0 || Stream.of(names).anyMatch(name -> name.contains("."));
      int width = all ? file.getFileSchema().getColumnCount() : names.length;
      try {
        batches =
            file.buildColumnReaders(all ? ColumnProjection.all() : ColumnProjection.columns(names))
                .batchSize((int) Math.min(rows, Math.max(BATCH_CELLS / width, LEAST_BATCH)))
                .build();
        for (int place = 0; place < fields.length; place++) {
          int index = all ? columns.get(fields[place]).columnIndex() : place;
          readers[fields[place]] = new ParquetColumn(batches.getColumnReader(index), numbers());
        }
      } catch (RuntimeException e) {
        throw damaged(e);
      }
    }

    @Override
    public boolean next() {
      while (row++ < rows) {
        if (++at >= batchSize) {
          nextBatch();
        }
        if (skippedRows.isEmpty() || !skippedRows.contains(row)) {
          return true;
        }
      }
      return false;
    }

    private void nextBatch() {
      at = 0;
      try {
        if (!batches.nextBatch()) {
          throw new IOException("it has fewer rows than it declares");
        }
        batchSize = batches.getRecordCount();
        for (int field : fields) {
          readers[field].takeBatch(batchSize);
        }
      } catch (IOException | RuntimeException e) {
        throw damaged(e);
      }
    }

    @Override
    public long line() {
      return row;
    }

    @Override
    public double number(int field) {
      return readers[field].number(at);
    }

    @Override
    public Key text(int field, Key into) {
      return readers[field].text(at, into);
    }

    @Override
    public String text(int field) {
      return readers[field].text(at);
    }

    @Override
    public void close() {
      batches.close();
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
