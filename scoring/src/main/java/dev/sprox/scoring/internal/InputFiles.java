package dev.sprox.scoring.internal;

import java.io.FileInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Opens files, and puts the causes of failure into words. */
public final class InputFiles {
  private InputFiles() {}

  /** Opens a file or a pipe. An interrupt does not close the stream, as it would a channel. */
  public static InputStream open(Path path) throws IOException {
    if (!path.getFileSystem().equals(FileSystems.getDefault())) {
      return Files.newInputStream(path);
    }
    try {
      return new FileInputStream(path.toFile());
    } catch (FileNotFoundException e) {
      if (Files.isDirectory(path)) {
        throw new IOException("this is a folder, not a file", e);
      }
      Files.newInputStream(path).close(); // Its exceptions tell the causes apart.
      throw e;
    }
  }

  /** The cause without the name of the file, and {@code missing} if there is no such file. */
  public static String reason(IOException cause, String missing) {
    if (cause instanceof NoSuchFileException) {
      return missing;
    }
    if (cause instanceof AccessDeniedException) {
      return "permission denied";
    }
    String reason = cause instanceof FileSystemException e ? e.getReason() : cause.getMessage();
    return reason == null ? cause.getClass().getSimpleName() : reason;
  }
}
