package dev.sprox.tools.command;

import dev.sprox.Model;
import dev.sprox.tools.input.InputOptions;
import dev.sprox.tools.input.ModelFiles;
import dev.sprox.tools.output.LiblinearWriter;
import dev.sprox.tools.output.WeightTables;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Print a model's nonzero weights, or export it.",
    footer = {
      "  sprox weights churn.sprox",
      "  sprox weights churn.sprox --format csv --output weights.csv",
      "  sprox weights clicks.sprox --format liblinear --output clicks.model"
    })
final class WeightsCommand implements Action {
  /** The values of --format. */
  enum Form {
    TEXT,
    CSV,
    JSON,
    LIBLINEAR
  }

  @Parameters(index = "0", paramLabel = "MODEL", description = "A sprox or LIBLINEAR model.")
  String modelFile = "";

  @Option(
      names = "--format",
      paramLabel = "NAME",
      description = "text (default), csv, json or liblinear.")
  Form form = Form.TEXT;

  @Option(
      names = "--output",
      paramLabel = "FILE",
      description = "Write here, not to standard output.")
  @Nullable Path output;

  @Override
  public int run(Terminal terminal) throws IOException {
    JobFlags.requireOutput(output, modelFile);
    Model model = ModelFiles.load(modelFile, terminal.inputs(new InputOptions()));
    terminal.write(
        output,
        out -> {
          switch (form) {
            case TEXT -> {
              if (output == null
                  && terminal.outputIsSeen()
                  && !model.schema().columnNames().isEmpty()) {
                out.write(WeightTables.named(model).toText());
              } else {
                WeightTables.writeText(model, out);
              }
            }
            case CSV -> WeightTables.writeCsv(model, out);
            case JSON -> WeightTables.writeJson(model, out);
            case LIBLINEAR -> LiblinearWriter.write(model, out, terminal::note);
          }
        });
    return 0;
  }
}
