package dev.sprox.tools.command;

import com.fasterxml.jackson.jr.ob.JSON;
import dev.sprox.Model;
import dev.sprox.tools.input.InputOptions;
import dev.sprox.tools.input.ModelFiles;
import dev.sprox.tools.output.LiblinearWriter;
import dev.sprox.tools.output.NumpyWriter;
import dev.sprox.tools.output.WeightTables;
import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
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
      description =
          "Write here, not to standard output. A name that ends in .npy gets a NumPy array, with the intercept last.")
  @Nullable Path output;

  @Override
  public int run(Terminal terminal) throws IOException {
    JobFlags.requireOutput(output, modelFile);
    Model model = ModelFiles.load(modelFile, terminal.inputs(new InputOptions()));
    if (output != null && NumpyWriter.isMeant(output)) {
      ProblemFlags.refuse(
          form != Form.TEXT, "a .npy file is a NumPy array, so it takes no --format");
      DoubleStream rows =
          IntStream.rangeClosed(0, model.columns())
              .boxed()
              .flatMapToDouble(
                  column ->
                      IntStream.range(0, model.outputs())
                          .mapToDouble(
                              k ->
                                  column < model.columns()
                                      ? model.weight(column, k)
                                      : model.intercept(k)));
      NumpyWriter.write(output, model.columns() + 1L, model.outputs(), rows);
      return 0;
    }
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
