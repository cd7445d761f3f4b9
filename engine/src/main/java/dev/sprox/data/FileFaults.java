package dev.sprox.data;

import dev.sprox.SproxException;
import dev.sprox.scoring.internal.InputFiles;
import java.io.IOException;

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
}
