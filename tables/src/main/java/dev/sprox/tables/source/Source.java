package dev.sprox.tables.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sprox.SproxException;
import dev.sprox.scoring.internal.InputFiles;
import dev.sprox.scoring.table.Encoding;
import dev.sprox.scoring.table.MissingValues;
import dev.sprox.tables.text.Spelling;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.SequenceInputStream;
import java.nio.charset.Charset;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An open file or standard input: unpacked, with its encoding and format told from its start. */
public final class Source implements AutoCloseable {

  private static final int HEAD_BYTES = 1 << 16;

  private final String name;
  private ReadSpec reading;
  private final @Nullable Path file;
  private final Compression compression;
  private final boolean live;
  private final byte[] head;
  private final Charset charset;
  private final Format format;
  private InputStream bytes;
  private @Nullable Spool spool;

  private Source(
      String name, @Nullable Path file, InputStream raw, ReadSpec reading, boolean streaming)
      throws IOException {
    this.name = name;
    this.file = file;
    this.reading = reading;
    byte[] start = peek(raw, streaming && file == null);
    compression = Compression.of(start);
    live = streaming && file == null && compression == Compression.NONE;
    InputStream rest = raw;
    if (compression != Compression.NONE) {
      rest = new Expansion(join(start, raw), compression, name, reading.maxExpansion);
      start = peek(rest, false);
    }
    head = start;
    bytes = join(head, rest);
    charset = Decoder.charsetOf(head, reading.encoding);
    format =
        file != null && Files.isDirectory(file)
            ? Format.PARQUET
            : Format.of(head, charset, reading.textFormat);
  }

  /**
   * A folder is taken for the parts of a Parquet table. When {@code streaming}, a pipe is judged by
   * the lines that have come so far.
   */
  public static Source open(Path file, ReadSpec reading, boolean streaming) {
    if (!Files.exists(file)) {
      throw new SproxException(file + ": no such file" + Spelling.suggestFile(file));
    }
    try {
      InputStream raw =
          Files.isDirectory(file) ? InputStream.nullInputStream() : InputFiles.open(file);
      boolean onDisk =
          file.getFileSystem().equals(FileSystems.getDefault())
              && (Files.isRegularFile(file) || Files.isDirectory(file));
      try {
        return new Source(file.toString(), onDisk ? file : null, raw, reading, streaming);
      } catch (IOException | RuntimeException e) {
        raw.close();
        throw e;
      }
    } catch (IOException e) {
      throw new SproxException("cannot read " + file + ": " + InputFiles.reason(e, "no such file"));
    }
  }

  public static Source of(String name, InputStream in, ReadSpec reading, boolean streaming) {
    try {
      return new Source(name, null, in, reading, streaming);
    } catch (IOException e) {
      throw new SproxException("cannot read " + name + ": " + e.getMessage());
    }
  }

  /** For rows that come from no file. */
  public static Source named(String name, ReadSpec reading) {
    return of(name, InputStream.nullInputStream(), reading, false);
  }

  private static byte[] peek(InputStream in, boolean live) throws IOException {
    byte[] head = new byte[HEAD_BYTES];
    int length = 0;
    while (length < head.length) {
      int count = in.read(head, length, head.length - length);
      if (count < 0) {
        break;
      }
      length += count;
      if (live
          && length > 0
          && head[length - 1] == '\n'
          && in.available() == 0
          && Format.canTell(new String(head, 0, length, ISO_8859_1))) {
        break;
      }
    }
    return Arrays.copyOf(head, length);
  }

  private static InputStream join(byte[] head, InputStream rest) {
    return new SequenceInputStream(new ByteArrayInputStream(head), rest);
  }

  public String name() {
    return name;
  }

  public Format format() {
    return format;
  }

  public InputStream bytes() {
    return bytes;
  }

  public ReadSpec reading() {
    return reading;
  }

  /** Before any row is read: takes on the way that a model's own table was read. */
  public void readAs(Encoding encoding) {
    reading =
        reading.with(
            r -> {
              r.firstVersion = encoding.isFirstVersion();
              r.missingValues =
                  new MissingValues(
                      Stream.concat(
                              encoding.missingValues().spellings().stream(),
                              r.missingValues.spellings().stream())
                          .toList());
            });
  }

  /** Lets {@link #again} work on a pipe too. Nothing may have been read yet. */
  public void makeRepeatable() {
    if (file == null) {
      spool();
    }
  }

  /** All the bytes, unpacked. Nothing may have been read yet. */
  public Spool spool() {
    if (spool == null) {
      spool = new Spool();
      try (InputStream original = bytes) {
        spool.takeAll(original);
      } catch (IOException e) {
        throw error("cannot read: " + e.getMessage());
      }
      bytes = spool.from(0);
    }
    return spool;
  }

  /** The same bytes from their start, to be closed before this source is. */
  public Source again() {
    return file == null ? of(name, spool().from(0), reading, false) : open(file, reading, false);
  }

  /** Whether more input may be long in coming, so that what is here should be answered now. */
  public boolean isLive() {
    return live;
  }

  /** The path, if the engine can read the file as it lies on disk. */
  public Optional<Path> fileForEngine() {
    boolean readable =
        compression == Compression.NONE
            || (compression == Compression.GZIP && format == Format.LIBSVM);
    return readable && charset.equals(UTF_8) ? Optional.ofNullable(file) : Optional.empty();
  }

  /** The text, for a format whose words are never shown or matched. */
  public Reader text() {
    return new Decoder(this, charset, false);
  }

  /** The text, for a format whose words matter. */
  public Reader exactText() {
    return new Decoder(this, charset, true);
  }

  public InputStream utf8() {
    return charset.equals(UTF_8) ? bytes : new Utf8Bytes(text());
  }

  public SproxException error(String cause) {
    return new SproxException(name + ": " + cause);
  }

  public SproxException error(long line, String cause) {
    return new SproxException(name + ", line " + line + ": " + cause);
  }

  /** The refusal of a file that is not of the wanted kind. */
  public SproxException notA(String wanted) {
    if (file != null && Files.isDirectory(file)) {
      return new SproxException(name + " is a folder, not a file");
    }
    return new SproxException(
        name
            + " is "
            + format.description()
            + (format == Format.EMPTY ? "" : ", not " + wanted)
            + format.advice());
  }

  public void note(String note) {
    reading.notes.accept(name + ": " + note);
  }

  @Override
  public void close() {
    try (Spool _ = spool) {
      bytes.close();
    } catch (IOException e) {
      throw error("cannot close: " + e.getMessage());
    }
  }
}
