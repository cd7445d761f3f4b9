package dev.sprox.tools.command;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.sprox.Model;
import dev.sprox.Options;
import dev.sprox.Schema;
import dev.sprox.SproxException;
import dev.sprox.tables.encode.Purpose;
import dev.sprox.tools.input.DataFiles;
import dev.sprox.tools.input.FeatureOptions;
import dev.sprox.tools.input.InputOptions;
import dev.sprox.tools.input.Inputs;
import dev.sprox.tools.input.ModelFiles;
import dev.sprox.tools.input.ScoringRows;
import dev.sprox.tools.input.SideFile;
import java.io.ByteArrayInputStream;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/**
 * A Jazzer target for the parsers of this module; tools/fuzz runs it. Any input must load or be
 * refused, as data, as a list of labels, as rows for a model, and as a model.
 */
public final class ParserFuzzer {
  private static final Model TABLE_MODEL =
      Model.of("logistic", new double[] {0, 1}, new double[] {1, 2}, new double[] {0})
          .withSchema(
              Schema.plain()
                  .columnNames(List.of("x", "c=u"))
                  .labelNames(Map.of(0.0, "no", 1.0, "yes"))
                  .metadata(
                      Map.of("csv.kinds", "ntl", "csv.names", "x\nc\ny", "csv.header", "true")));

  /** A matrix that truly declares a hundred million rows is valid, and merely slow. */
  private static final Pattern HUGE_SIZE =
      Pattern.compile("(?is).*(matrixmarket|NUMPY).*(\\d{6}|\\d\\.?[ed]\\+?\\d|\\d[ ']\\d{3}).*");

  private ParserFuzzer() {}

  public static void fuzzerTestOneInput(byte[] bytes) {
    if (HUGE_SIZE.matcher(new String(bytes, ISO_8859_1)).matches()) {
      return;
    }
    attempt(
        bytes,
        inputs ->
            DataFiles.load(
                    "-",
                    inputs,
                    new FeatureOptions().toSpec(Purpose.DESCRIBE),
                    Options.defaults().threads(1))
                .data()
                .close());
    attempt(
        bytes,
        inputs ->
            DataFiles.load(
                    "-",
                    inputs,
                    new FeatureOptions().toSpec(Purpose.FIT),
                    Options.defaults().threads(1))
                .data()
                .close());
    attempt(
        bytes,
        inputs -> ScoringRows.read("-", inputs, TABLE_MODEL, true, List.of(), (_, _, _, _) -> {}));
    attempt(bytes, inputs -> SideFile.read("-", inputs).numbers(SideFile.Range.FINITE));
    attempt(bytes, inputs -> SideFile.read("-", inputs).bounds());
    attempt(bytes, inputs -> ModelFiles.load("-", inputs));
  }

  private static void attempt(byte[] bytes, Consumer<Inputs> read) {
    try {
      read.accept(new Inputs(new InputOptions(), new ByteArrayInputStream(bytes), _ -> {}, true));
    } catch (SproxException _) {
      // A refusal is a right answer.
    }
  }
}
