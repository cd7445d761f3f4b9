package dev.sprox.tools.command;

import dev.sprox.SproxException;
import dev.sprox.scoring.Measure;
import dev.sprox.tools.input.Inputs;
import dev.sprox.tools.input.RowSink;
import dev.sprox.tools.input.ScoringRows;
import dev.sprox.tools.input.SideFile;
import dev.sprox.tools.output.Figures;
import dev.sprox.tools.output.Json;
import dev.sprox.tools.output.Table;
import dev.sprox.tools.report.Diagnostics;
import dev.sprox.tools.report.Page;
import dev.sprox.tools.report.ProblemText;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description =
        "Measure a model on labelled rows: accuracy, log loss and AUC; RMSE, MAE and R2, with the deviance or the pinball loss; or concordance.",
    footer = {
      "  sprox eval churn.sprox held-out.csv",
      "  sprox eval liblinear.model test.svm.gz --json"
    })
final class EvalCommand implements Action {
  @Option(names = "--json", description = "Print the result as one JSON object.")
  boolean json;

  @Option(
      names = "--events",
      paramLabel = "FILE",
      description = "For a Cox model: 1 for each row whose time is an event, 0 if it is censored.")
  @Nullable String eventFile;

  @Option(
      names = "--report",
      paramLabel = "FILE",
      description = "Write an HTML page with ROC and calibration, or residuals.")
  @Nullable Path report;

  @Option(
      names = "--top",
      paramLabel = "K",
      split = ",",
      description = "Measure precision at each K. A multi-label model gets 1,3,5.")
  List<Integer> depths = new ArrayList<>();

  @Mixin ScoringFlags flags = new ScoringFlags();

  @Override
  public int run(Terminal terminal) throws IOException {
    JobFlags.requireOutput(report, flags.model, flags.data);
    Inputs inputs = terminal.inputs(flags.input);
    Scorer scorer = new Scorer(flags, inputs);
    if (scorer.model().isMultiLabel() || !depths.isEmpty()) {
      return measurePrecision(scorer, inputs, terminal);
    }
    Metrics metrics = Metrics.of(scorer);
    Diagnostics diagnostics = new Diagnostics(scorer.model());
    boolean needsEvents =
        Metrics.Regression.lossOf(scorer.model()).measures(0).contains(Measure.CONCORDANCE);
    ProblemFlags.refuse(eventFile != null && !needsEvents, "--events needs a Cox model");
    double[] events =
        eventFile == null
            ? new double[0]
            : SideFile.read(eventFile, inputs).numbers(SideFile.Range.ZERO_OR_ONE);
    try (var _ = ProgressBar.start(terminal, "scoring " + flags.data)) {
      ScoringRows.read(
          flags.data,
          inputs,
          scorer.model(),
          true,
          new RowSink() {
            private double columnEvent = Double.NaN;
            private long rows;

            @Override
            public void annotate(double offset, double event, List<String> kept) {
              scorer.offsetBy(offset);
              columnEvent = event;
            }

            @Override
            public void accept(double label, int[] columns, double[] values, int count) {
              if (Double.isNaN(label)) {
                throw new SproxException(flags.data + ": a row has no label, which eval needs");
              }
              scorer.score(columns, values, count);
              double event =
                  eventFile == null ? columnEvent : rows < events.length ? events[(int) rows] : 0;
              ProblemFlags.refuse(
                  needsEvents && Double.isNaN(event),
                  "a Cox model is measured on times and events; give --events, or the event column");
              metrics.add(label, event == 1);
              if (report != null) {
                scorer.addTo(diagnostics, label);
              }
              rows++;
            }
          });
    }
    scorer.requireAllOffsetsUsed();
    Map<String, Number> results = metrics.results();
    long scored = results.getOrDefault("rows", 0).longValue();
    if (eventFile != null && events.length != scored) {
      throw new SproxException(
          eventFile + " has " + events.length + " numbers, but the data has " + scored + " rows");
    }
    print(results, terminal);
    if (report != null) {
      Page page =
          new Page(flags.model + " on " + flags.data, terminal::note)
              .problem(ProblemText.of(scorer.model()))
              .facts(toText(results));
      diagnostics.charts().forEach(page::chart);
      page.save(report);
    }
    return 0;
  }

  private int measurePrecision(Scorer scorer, Inputs inputs, Terminal terminal) throws IOException {
    ProblemFlags.refuse(
        report != null || eventFile != null, "precision at k takes neither --report nor --events");
    int classes = scorer.model().classes().length;
    Precision precision =
        new Precision(
            scorer,
            depths.isEmpty()
                ? Precision.USUAL.stream().filter(k -> k <= classes).toList()
                : depths);
    try (var _ = ProgressBar.start(terminal, "scoring " + flags.data)) {
      ScoringRows.read(flags.data, inputs, scorer.model(), true, precision);
    }
    scorer.requireAllOffsetsUsed();
    print(precision.results(), terminal);
    return 0;
  }

  private void print(Map<String, Number> results, Terminal terminal) throws IOException {
    if (json) {
      Json.write(results, terminal.out());
    } else {
      terminal.out().write(Table.pairs(toText(results)));
    }
  }

  private static Map<String, String> toText(Map<String, Number> results) {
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
    return text;
  }
}
