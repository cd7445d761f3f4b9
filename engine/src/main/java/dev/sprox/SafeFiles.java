package dev.sprox;

import dev.sprox.data.AtomicFile;
import dev.sprox.data.Gzip;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.function.Consumer;

/** The library's ways to write a file and to read gzip without losing data, for other content. */
public final class SafeFiles {
  private SafeFiles() {}

  /** What goes into a file. */
  @FunctionalInterface
  public interface Content {
    /** Writes all the bytes, and leaves the stream open. */
    void writeTo(OutputStream out) throws IOException;
  }

  /** Throws {@link SproxException} at once, before any long work, if the file cannot be written. */
  public static void requireWritable(Path file) {
    AtomicFile.requireWritable(file);
  }

  /**
   * Replaces a file whole or not at all, as {@link Model#save(Path)} does. Its mode stays, and so
   * does its owner where the system allows. Symbolic links are followed. A device, a pipe or an
   * open descriptor such as {@code /dev/stdout} is written through.
   *
   * @param onTemporary hears the temporary file's name, so that a program can delete it if it exits
   *     during the write
   * @throws SproxException if the write fails
   */
  public static void write(Path file, Content content, Consumer<Path> onTemporary) {
    AtomicFile.write(file, content::writeTo, onTemporary);
  }

  /**
   * Inflates every member of a gzip stream, however large, and closes that stream when it is
   * closed. Reading throws if any member is cut off or damaged, where the JDK's stream may just
   * end.
   */
  public static InputStream gunzip(InputStream packed) {
    return new Gzip(packed, false);
  }
}
