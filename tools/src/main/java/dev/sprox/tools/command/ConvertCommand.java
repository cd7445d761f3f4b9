package dev.sprox.tools.command;

import dev.sprox.Dataset;
import dev.sprox.Options;
import dev.sprox.tables.encode.Purpose;
import dev.sprox.tools.input.DataFiles;
import dev.sprox.tools.input.FeatureOptions;
import dev.sprox.tools.input.InputOptions;
import dev.sprox.tools.output.WholeFile;
import java.io.IOException;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    description = "Write data as a binary file that opens at once, and may be larger than memory.",
    footer = {"  sprox convert clicks.svm.gz clicks.data", "  sprox train clicks.data --l2 1e-6"})
final class ConvertCommand implements Action {
  @Parameters(
      index = "0",
      paramLabel = "DATA",
      description = "A data file, - for standard input, or 'example' for built-in rows.")
  String source = "";

  @Parameters(index = "1", paramLabel = "OUTPUT", description = "The dataset file to write.")
  String target = "";

  @Mixin FeatureOptions features = new FeatureOptions();

  @Mixin InputOptions input = new InputOptions();

  @Override
  public int run(Terminal terminal) throws IOException {
    Path file = Path.of(target);
    JobFlags.requireOutput(file, source);
    ProblemFlags.refuse(
        !features.roles().isEmpty(),
        "a dataset file holds no weights, offsets, events or folds; leave their columns out with --ignore-columns");
    String shape;
    try (var _ = ProgressBar.start(terminal, "converting " + source);
        Dataset data =
            DataFiles.load(
                    source,
                    terminal.inputs(input),
                    features.toSpec(Purpose.TRAIN),
                    Options.defaults().withinFreeMemory())
                .data()) {
      WholeFile.writeBytes(file, data::save);
      shape = Job.shape(data);
    }
    terminal.out().write(target + ": " + shape + "\n");
    return 0;
  }
}
