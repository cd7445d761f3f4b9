package dev.sprox.tools.command;

import dev.sprox.tools.input.FeatureOptions;
import dev.sprox.tools.input.InputOptions;
import dev.sprox.tools.output.WholeFile;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The arguments of every command that solves. */
final class JobFlags {
  @Parameters(
      index = "0",
      paramLabel = "DATA",
      description = "A data file, - for standard input, or 'example' for built-in rows.")
  String data = "";

  @Option(names = "--json", description = "Print the result as one JSON object.")
  boolean json;

  @Option(names = "--report", paramLabel = "FILE", description = "Write an HTML page with charts.")
  @Nullable Path report;

  @Mixin ProblemFlags problem = new ProblemFlags();

  @Mixin RunFlags run = new RunFlags();

  @Mixin FeatureOptions features = new FeatureOptions();

  @Mixin InputOptions input = new InputOptions();

  /** Fails before any long work if the file cannot be written, or is the data itself. */
  static void requireOutput(@Nullable Path file, String... inputs) throws IOException {
    if (file == null) {
      return;
    }
    WholeFile.requireWritable(file);
    for (String input : inputs) {
      boolean same =
          Files.isRegularFile(file)
              && new File(input).isFile()
              && Files.isSameFile(file, Path.of(input));
      ProblemFlags.refuse(same, "writing " + file + " would overwrite the input");
    }
  }
}
