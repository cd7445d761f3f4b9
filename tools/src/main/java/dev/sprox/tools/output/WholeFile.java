package dev.sprox.tools.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sprox.SafeFiles;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Path;

/** {@link SafeFiles} for text. Ctrl-C during a write leaves no temporary file. */
public final class WholeFile {
  private WholeFile() {}

  /** Something that writes text. */
  public interface Content {
    void writeTo(Writer out) throws IOException;
  }

  public static void requireWritable(Path file) {
    SafeFiles.requireWritable(file);
  }

  public static void write(Path file, Content content) {
    writeBytes(
        file,
        bytes -> {
          Writer text = new BufferedWriter(new OutputStreamWriter(bytes, UTF_8));
          try {
            content.writeTo(text);
          } catch (UncheckedIOException e) {
            throw e.getCause();
          }
          text.flush();
        });
  }

  public static void writeBytes(Path file, SafeFiles.Content content) {
    requireWritable(file);
    SafeFiles.write(file, content, temporary -> temporary.toFile().deleteOnExit());
  }
}
