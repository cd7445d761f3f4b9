package dev.sprox.data;

import dev.sprox.SproxException;
import dev.sprox.scoring.internal.InputFiles;
import java.io.IOException;
import java.util.function.Supplier;

/** Puts failures of input and output into words that name the file and the cause. */
public final class FileFaults {
  private FileFaults() {}

  public static SproxException reading(Object name, IOException cause) {
    return new SproxException(name + ": " + InputFiles.reason(cause, "no such file"), cause);
  }

  public static SproxException writing(Object name, IOException cause) {
    return new SproxException(
        "cannot write " + name + ": " + InputFiles.reason(cause, "no such folder"), cause);
  }

  /** The JVM reports a read past the end of a mapped file as an error of its own. */
  public static <T> T whileMapped(Supplier<T> work) {
    try {
      return work.get();
    } catch (InternalError e) {
      if (String.valueOf(e.getMessage()).contains("unsafe memory access")) {
        throw new SproxException(
            "the dataset's mapped file was cut short, or failed, while it was in use", e);
      }
      throw e;
    }
  }
}
