package dev.sprox.tools.command;

import dev.sprox.Evaluation;
import dev.sprox.Loss;
import dev.sprox.Model;
import dev.sprox.SproxException;
import dev.sprox.tables.encode.RowSink;
import dev.sprox.tables.text.Figures;
import dev.sprox.tools.input.Inputs;
import dev.sprox.tools.input.ScoringRows;
import dev.sprox.tools.input.SideFile;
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
import java.util.Objects;
import java.util.stream.Stream;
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
  /** The depths that papers on multi-label data report. */
  private static final List<Integer> USUAL_DEPTHS = List.of(1, 3, 5);

  @Option(names = "--json", description = "Print the result as one JSON object.")
  boolean json;

  @Option(
      names = "--events",
      paramLabel = "FILE",
      description = "For a Cox model: 1 for each row whose time is an event, 0 if it is censored.")
  @Nullable String eventFile;

  @Option(
      names = "--row-weights",
      paramLabel = "FILE",
      description = "A weight for each row, in place of the model's weight column.")
  @Nullable String weightFile;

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
    Model model = scorer.model();
    depths.forEach(scorer::requireRanks);
    List<Integer> ranks =
        depths.isEmpty() && model.isMultiLabel()
            ? USUAL_DEPTHS.stream().filter(k -> k <= model.classes().length).toList()
            : depths;
    ProblemFlags.refuse(
        !ranks.isEmpty() && (report != null || eventFile != null),
        "precision at k takes neither --report nor --events");
    Rows rows = new Rows(scorer, inputs, !ranks.isEmpty());
    try (var _ = ProgressBar.start(terminal, "scoring " + flags.data)) {
      ScoringRows.read(flags.data, inputs, model, true, List.of(), rows);
    }
    Evaluation evaluation = rows.finish();
    Map<String, Number> results = new LinkedHashMap<>();
    results.put("rows", evaluation.rows());
    results.putAll(ranks.isEmpty() ? evaluation.toMap() : Map.of());
    ranks.forEach(k -> results.put("precision_at_" + k, evaluation.precisionAt(k)));
    print(results, terminal);
    if (report != null) {
      Page page =
          terminal
              .page(flags.model + " on " + flags.data)
              .problem(ProblemText.of(model))
              .facts(toText(results));
      rows.diagnostics.charts().forEach(page::chart);
      page.save(report);
    }
    return 0;
  }

  /** Scores and measures the rows as they come. */
  private final class Rows implements RowSink {
    private final Scorer scorer;
    private final boolean ranks;
    private final boolean needsEvents;
    private final Evaluation.Builder evaluation;
    private final Diagnostics diagnostics;
    private final @Nullable RowNumbers events;
    private final @Nullable RowNumbers weights;
    private double columnEvent = Double.NaN;
    private double columnWeight = Double.NaN;
    private boolean labelled;

    Rows(Scorer scorer, Inputs inputs, boolean ranks) {
      this.scorer = scorer;
      this.ranks = ranks;
      needsEvents = scorer.model().lossName().equalsIgnoreCase(Loss.cox().name());
      ProblemFlags.refuse(eventFile != null && !needsEvents, "--events needs a Cox model");
      evaluation = Evaluation.builder(scorer.model());
      diagnostics = new Diagnostics(scorer.model());
      events = RowNumbers.read(eventFile, inputs, SideFile.Range.EVENT);
      weights = RowNumbers.read(weightFile, inputs, SideFile.Range.NOT_NEGATIVE);
    }

    @Override
    public void annotate(double offset, double event, double weight, List<String> kept) {
      scorer.offsetBy(offset);
      columnEvent = event;
      columnWeight = weight;
    }

    @Override
    public void accept(double label, int[] columns, double[] values, int count) {
      if (ranks) {
        accept(Double.isNaN(label) ? new double[0] : new double[] {label}, columns, values, count);
        return;
      } else if (Double.isNaN(label)) {
        throw new SproxException(flags.data + ": a row has no label, which eval needs");
      }
      scorer.score(columns, values, count);
      double event = events == null ? columnEvent : events.next();
      ProblemFlags.refuse(
          needsEvents && Double.isNaN(event),
          "a Cox model is measured on times and events; give --events, or the event column");
      evaluation.add(label, event == 1, scorer.margins(), weight());
      if (report != null) {
        scorer.addTo(diagnostics, label);
      }
    }

    @Override
    public void accept(double[] labels, int[] columns, double[] values, int count) {
      if (!ranks) {
        RowSink.super.accept(labels, columns, values, count);
      }
      scorer.score(columns, values, count);
      evaluation.add(labels, scorer.margins(), weight());
      labelled |= labels.length > 0;
    }

    private double weight() {
      return weights != null ? weights.next() : Double.isNaN(columnWeight) ? 1 : columnWeight;
    }

    Evaluation finish() {
      scorer.requireAllOffsetsUsed();
      Stream.of(events, weights).filter(Objects::nonNull).forEach(RowNumbers::requireAllUsed);
      if (ranks && !labelled) {
        throw new SproxException("no row has a label, which eval needs");
      }
      return evaluation.build();
    }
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
