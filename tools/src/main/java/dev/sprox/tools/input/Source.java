package dev.sprox.tools.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sprox.SproxException;
import java.io.ByteArrayInputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.SequenceInputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** An open file or standard input: unpacked, with its encoding and format told from its start. */
public final class Source implements AutoCloseable {
  public static final String STANDARD_INPUT = "-";

  private static final int HEAD_BYTES = 1 << 16;

  private final String name;
  private final Inputs inputs;
  private final @Nullable Path file;
  private final Compression compression;
  private final boolean live;
  private final byte[] head;
  private final Charset charset;
  private final Format format;
  private InputStream bytes;
  private @Nullable Spool spool;

  private Source(
      String name, @Nullable Path file, InputStream raw, Inputs inputs, boolean streaming)
      throws IOException {
    this.name = name;
    this.file = file;
    this.inputs = inputs;
    byte[] start = peek(raw, streaming && file == null);
    compression = Compression.of(start);
    live = streaming && file == null && compression == Compression.NONE;
    InputStream rest = raw;
    if (compression != Compression.NONE) {
      String container = compression.name().toLowerCase(Locale.ROOT);
      rest =
          new Expansion(
              join(start, raw), compression::open, name, container, inputs.flags().maxExpansion);
      start = peek(rest, false);
    }
    head = start;
    bytes = join(head, rest);
    charset = Decoder.charsetOf(head, inputs.flags().encoding);
    format = Format.of(head, charset, inputs.flags().format);
  }

  /** Opens a path, or standard input for "-". */
  public static Source open(String path, Inputs inputs) {
    return open(path, inputs, false);
  }

  /** As {@link #open}, but a pipe is judged by the lines that have come so far. */
  public static Source openStreaming(String path, Inputs inputs) {
    return open(path, inputs, true);
  }

  private static Source open(String path, Inputs inputs, boolean streaming) {
    try {
      if (path.equals(STANDARD_INPUT)) {
        return new Source("standard input", null, inputs.standardInput(), inputs, streaming);
      }
      Path file = Path.of(path);
      if (Files.isDirectory(file)) {
        throw new SproxException(path + " is a folder, not a file");
      } else if (!Files.exists(file)) {
        throw new SproxException(path + ": no such file" + Spelling.suggestFile(file));
      }
      InputStream raw = new FileInputStream(path);
      try {
        return new Source(path, Files.isRegularFile(file) ? file : null, raw, inputs, streaming);
      } catch (IOException | RuntimeException e) {
        raw.close();
        throw e;
      }
    } catch (IOException | InvalidPathException e) {
      throw new SproxException("cannot read " + path + ": " + e.getMessage());
    }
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

  Inputs inputs() {
    return inputs;
  }

  /** Lets {@link #again} work on a pipe too. Nothing may have been read yet. */
  void makeRepeatable() {
    if (file == null) {
      spool();
    }
  }

  /** All the bytes, unpacked. Nothing may have been read yet. */
  Spool spool() {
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
  Source again() {
    try {
      return file == null
          ? new Source(name, null, spool().from(0), inputs, false)
          : open(name, inputs);
    } catch (IOException e) {
      throw error("cannot read: " + e.getMessage());
    }
  }

  /** Whether more input may be long in coming, so that what is here should be answered now. */
  boolean isLive() {
    return live;
  }

  /** The path, if the engine can read the file as it lies on disk. */
  Optional<Path> fileForEngine() {
    boolean readable =
        compression == Compression.NONE
            || (compression == Compression.GZIP && format == Format.LIBSVM);
    return readable && charset.equals(UTF_8) ? Optional.ofNullable(file) : Optional.empty();
  }

  /** The text, for a format whose words are never shown or matched. */
  Reader text() {
    return new Decoder(this, charset, false);
  }

  /** The text, for a format whose words matter. */
  Reader exactText() {
    return new Decoder(this, charset, true);
  }

  InputStream utf8() {
    return charset.equals(UTF_8) ? bytes : new Utf8Bytes(text());
  }

  public SproxException error(String cause) {
    return new SproxException(name + ": " + cause);
  }

  SproxException error(long line, String cause) {
    return new SproxException(name + ", line " + line + ": " + cause);
  }

  /** The refusal of a file that is not of the wanted kind. */
  SproxException notA(String wanted) {
    return new SproxException(
        name
            + " is "
            + format.description()
            + (format == Format.EMPTY ? "" : ", not " + wanted)
            + format.advice());
  }

  void note(String note) {
    inputs.notes().accept(name + ": " + note);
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
