package dev.sprox.tools.command;

import dev.sprox.SproxException;
import dev.sprox.tools.input.Inputs;
import dev.sprox.tools.input.RowSink;
import dev.sprox.tools.input.ScoringRows;
import dev.sprox.tools.output.Figures;
import dev.sprox.tools.output.Json;
import dev.sprox.tools.output.Table;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description =
        "Measure a model on labelled rows: accuracy, log loss and AUC, or RMSE, MAE and R2.",
    footer = {
      "  sprox eval churn.sprox held-out.csv",
      "  sprox eval liblinear.model test.svm.gz --json"
    })
final class EvalCommand implements Action {
  @Option(names = "--json", description = "Print the result as one JSON object.")
  boolean json;

  @Mixin ScoringFlags flags = new ScoringFlags();

  @Override
  public int run(Terminal terminal) throws IOException {
    Inputs inputs = terminal.inputs(flags.input);
    Scorer scorer = new Scorer(flags, inputs);
    Metrics metrics = Metrics.of(scorer);
    try (var _ = ProgressBar.start(terminal, "scoring " + flags.data)) {
      ScoringRows.read(
          flags.data,
          inputs,
          scorer.model(),
          true,
          new RowSink() {
            @Override
            public void annotate(double offset, double event, List<String> kept) {
              scorer.offsetBy(offset);
            }

            @Override
            public void accept(double label, int[] columns, double[] values, int count) {
              if (Double.isNaN(label)) {
                throw new SproxException(flags.data + ": a row has no label, which eval needs");
              }
              scorer.score(columns, values, count);
              metrics.add(label);
            }
          });
    }
    scorer.requireAllOffsetsUsed();
    Map<String, Number> results = metrics.results();
    if (json) {
      Json.write(results, terminal.out());
      return 0;
    }
    Map<String, String> text = new LinkedHashMap<>();
    results.forEach(
        (name, value) ->
            text.put(
                name.replace('_', ' '),
                value instanceof Long rows
                    ? Figures.count(rows)
                    : Double.isNaN(value.doubleValue())
                        ? "undefined"
                        : Figures.rounded(value.doubleValue(), 6)));
    terminal.out().write(Table.pairs(text));
    return 0;
  }
}
