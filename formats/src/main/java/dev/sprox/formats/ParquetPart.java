package dev.sprox.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.hardwood.HardwoodContext;
import dev.hardwood.InputFile;
import dev.hardwood.metadata.CompressionCodec;
import dev.hardwood.reader.ParquetFileReader;
import dev.hardwood.schema.ColumnSchema;
import dev.sprox.SproxException;
import dev.sprox.tables.source.Limits;
import dev.sprox.tables.source.Source;
import dev.sprox.tables.text.Words;
import java.io.IOException;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.xerial.snappy.Snappy;
import org.xerial.snappy.SnappyError;

/** One open Parquet file, read by Hardwood. */
final class ParquetPart implements AutoCloseable {
  private static final String MAGIC = "PAR1";
  private static final int SEARCHED_AT_ONCE = 1 << 20;

  final ParquetFileReader file;
  final List<ColumnSchema> columns;
  final ArrowTypes arrow;
  private final String name;

  ParquetPart(InputFile input, String name, Source source, HardwoodContext threads) {
    this.name = name;
    try {
      file = ParquetFileReader.open(input, threads);
    } catch (IOException | RuntimeException e) {
      throw damaged(e);
    } catch (StackOverflowError _) {
      throw tooDeep();
    }
    try {
      List<ColumnSchema> all = file.getFileSchema().getColumns();
      if (all.stream()
          .anyMatch(column -> column.fieldPath().elements().size() > Limits.PARQUET_DEPTH)) {
        throw tooDeep();
      }
      columns = all.stream().filter(ParquetPart::isFlat).toList();
      List<String> nested =
          all.stream()
              .filter(column -> !isFlat(column))
              .map(column -> Words.tidy(column.fieldPath().topLevelName()))
              .distinct()
              .toList();
      if (!nested.isEmpty()) {
        source.note("lists, maps and structs are left out: " + Words.some(nested));
      }
      requireOneFile(input);
      requireCodecs();
      arrow = ArrowTypes.of(file.getFileMetaData().keyValueMetadata(), source);
    } catch (IOException | RuntimeException e) {
      close();
      throw e instanceof SproxException refusal ? refusal : damaged(e);
    }
  }

  private static boolean isFlat(ColumnSchema column) {
    return column.maxRepetitionLevel() == 0 && column.fieldPath().elements().size() == 1;
  }

  private SproxException tooDeep() {
    return new SproxException(
        name
            + ": its columns are nested deeper than the limit of "
            + Limits.PARQUET_DEPTH
            + " levels");
  }

  /**
   * Joined files keep only the last footer. The joint then lies within as many bytes as that footer
   * does not account for.
   */
  private void requireOneFile(InputFile input) throws IOException {
    long footer = input.readRange(input.length() - 8, 4).order(ByteOrder.LITTLE_ENDIAN).getInt();
    long pages =
        file.getFileMetaData().rowGroups().stream()
            .flatMap(group -> group.columns().stream())
            .mapToLong(chunk -> chunk.metaData().totalCompressedSize())
            .sum();
    long end = Math.min(input.length() - footer - pages, input.length());
    for (long from = 0; from < end; from += SEARCHED_AT_ONCE) {
      int length = (int) Math.min(SEARCHED_AT_ONCE + 2L * MAGIC.length(), end - from);
      if (ISO_8859_1
          .decode(input.readRange(from, length))
          .toString()
          .contains("\0" + MAGIC + MAGIC)) {
        throw new SproxException(
            name
                + " is several Parquet files end to end, and only one could be read; give the folder that holds them");
      }
    }
  }

  /** On Hardwood's own threads, a library that does not load would pass for a damaged page. */
  private void requireCodecs() {
    Set<CompressionCodec> codecs =
        file.getFileMetaData().rowGroups().stream()
            .flatMap(group -> group.columns().stream())
            .map(chunk -> chunk.metaData().codec())
            .collect(Collectors.toSet());
    if (codecs.contains(CompressionCodec.BROTLI)) {
      throw new SproxException(
          name + ": its pages are compressed with Brotli; save it with Snappy, zstd, gzip or LZ4");
    }
    try {
      if (codecs.contains(CompressionCodec.SNAPPY)) {
        Snappy.maxCompressedLength(1);
      }
      if (codecs.contains(CompressionCodec.ZSTD)) {
        com.github.luben.zstd.util.Native.load();
      }
    } catch (LinkageError | SnappyError e) {
      throw new SproxException(name + ": " + Formats.nativeFailure(e));
    }
  }

  long rows() {
    return file.getFileMetaData().numRows();
  }

  List<String> names() {
    return columns.stream().map(column -> Words.tidy(column.name())).toList();
  }

  SproxException damaged(Exception failure) {
    Throwable cause = failure;
    while (cause.getCause() != null) {
      cause = cause.getCause();
    }
    if (cause instanceof OutOfMemoryError full) {
      throw full;
    }
    return new SproxException(
        name
            + ": the Parquet file is cut off, damaged or of a kind that cannot be read ("
            + Words.tidy(String.valueOf(cause.getMessage()))
            + ")");
  }

  @Override
  public void close() {
    try {
      file.close();
    } catch (IOException e) {
      throw damaged(e);
    }
  }
}
