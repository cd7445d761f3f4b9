package dev.sprox.tools.input;

import dev.sprox.SproxException;
import dev.sprox.tables.encode.FeatureSpec;
import dev.sprox.tables.source.ReadSpec;
import dev.sprox.tables.source.Source;
import java.io.InputStream;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.function.Consumer;

/**
 * What every reader needs from its surroundings.
 *
 * @param notes receives what was assumed about a file, a line at a time
 * @param oneThread whether a reader must do without a second thread
 */
public record Inputs(
    InputOptions flags, InputStream standardInput, Consumer<String> notes, boolean oneThread) {
  private static final String STANDARD_INPUT = "-";

  public Inputs onOneThread(boolean one) {
    return new Inputs(flags, standardInput, notes, one);
  }

  Source open(String path) {
    return open(path, false);
  }

  /** When {@code streaming}, a pipe is judged by the lines that have come so far. */
  Source open(String path, boolean streaming) {
    ReadSpec reading =
        flags
            .toSpec()
            .with(
                r -> {
                  r.notes = notes;
                  r.oneThread = oneThread;
                });
    try {
      return path.equals(STANDARD_INPUT)
          ? Source.of("standard input", standardInput, reading, streaming)
          : Source.open(Path.of(path), reading, streaming);
    } catch (InvalidPathException e) {
      throw new SproxException("cannot read " + path + ": " + e.getMessage());
    }
  }

  /** With what the input's flags say of a table's columns. */
  FeatureSpec complete(FeatureSpec features, boolean needsLabels) {
    String labelPath = needsLabels ? flags.labelFile : null;
    return features.with(
        f -> {
          f.label = flags.label;
          f.categories = flags.textColumns;
          f.ignored = flags.ignoredColumns;
          f.otherLabels =
              labelPath == null
                  ? null
                  : (table, names, rows) -> new LabelFile(table, labelPath, this, names, rows);
        });
  }
}
