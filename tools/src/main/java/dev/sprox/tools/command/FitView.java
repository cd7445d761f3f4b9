package dev.sprox.tools.command;

import dev.sprox.Model;
import dev.sprox.tables.search.Curve;
import dev.sprox.tables.search.Found;
import dev.sprox.tables.text.Figures;
import dev.sprox.tables.text.Words;
import dev.sprox.tools.output.Json;
import dev.sprox.tools.output.Table;
import dev.sprox.tools.report.LargeWeight;
import dev.sprox.tools.report.Page;
import dev.sprox.tools.report.ProblemText;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What fit decided and found, as text, JSON and a page. */
record FitView(Job job, Found result, String lossReason, double seconds) {
  private static final int EFFECTS_SHOWN = 8;

  void show(JobFlags flags, @Nullable Path modelFile, Terminal terminal) throws IOException {
    Model model = result.fit().model();
    Found.Validated validated = result.validated();
    if (flags.json) {
      Json.write(toJson(), terminal.out());
    } else {
      Map<String, String> facts = facts();
      facts.put("model", modelFile == null ? Job.NOT_SAVED : modelFile.toString());
      List<LargeWeight> largest = LargeWeight.of(model, job.data(), EFFECTS_SHOWN);
      terminal.out().write(Table.wrappedPairs(facts));
      terminal
          .out()
          .write(largest.isEmpty() ? "" : "\n" + LargeWeight.toTable(largest, model).toText());
      terminal.out().write(validated == null ? "" : "\n" + quality(validated).toText());
    }
    terminal.out().flush();

    if (flags.report != null) {
      Page page = terminal.page("Fit to " + flags.data).facts(facts());
      if (validated != null) {
        page.table("Quality", quality(validated));
      }
      page.largestWeights(model, job.data());
      if (validated != null) {
        new HeldOutRows(validated.curve().best().run(), job.data(), job.files().facts())
            .diagnostics()
            .charts()
            .forEach(page::chart);
        page.chart(new CurveView(validated.curve()).chart());
      }
      page.save(flags.report);
    }
  }

  private Map<String, String> facts() {
    Map<String, String> usual = job.toText(result.fit(), seconds);
    Model model = result.fit().model();
    Map<String, String> facts = new LinkedHashMap<>();
    facts.put(
        "data",
        Figures.count(job.data().rows()) + " rows, read in " + Figures.duration(job.loadSeconds()));
    job.loaded()
        .decisions()
        .forEach(
            (heading, columns) -> {
              if (!columns.isEmpty()) {
                facts.put(heading, Words.some(columns));
              }
            });
    if (model.classes().length == 2 && model.outputs() == 1) {
      facts.merge(
          "label",
          Figures.label(model.classes()[1], model.schema()) + " is positive",
          (name, side) -> name + "; " + side);
    }
    if (!lossReason.isEmpty()) {
      facts.put("loss", model.lossName() + ", as " + lossReason);
    }
    facts.put("problem", ProblemText.of(model));
    Found.Validated validated = result.validated();
    facts.put(
        "search",
        (validated == null
                ? "none"
                : validated.curve().points().size()
                    + (validated.curve().points().size() == 1 ? " strength" : " strengths")
                    + " by "
                    + validated.curve().best().run().folds()
                    + " folds")
            + "; "
            + Figures.word(result.status()).replace('-', ' ')
            + " in "
            + Figures.duration(seconds));
    facts.put("weights", usual.getOrDefault("weights", ""));
    return facts;
  }

  private static Table quality(Found.Validated validated) {
    Map<String, Double> alone =
        validated.baseline() == null ? Map.of() : validated.baseline().toMap();
    List<List<String>> rows = new ArrayList<>();
    validated
        .heldOut()
        .toMap()
        .forEach(
            (name, value) ->
                rows.add(
                    List.of(
                        name.replace('_', ' '),
                        figure(value),
                        alone.containsKey(name) ? figure(alone.get(name)) : "")));
    return new Table(List.of("", "held out", "intercept alone"), rows);
  }

  /** R² of the mean is 0 only to rounding. */
  private static String figure(double value) {
    return Double.isNaN(value)
        ? "undefined"
        : Figures.rounded(Math.abs(value) < 1e-12 ? 0 : value, 4);
  }

  private Map<String, Object> toJson() {
    Map<String, Object> json = job.toJson(result.fit(), seconds);
    Model model = result.fit().model();
    json.put("status", Job.statusKey(result.status()));
    json.put("loss", model.lossName());
    for (String strength : List.of("l1", "l2")) {
      json.put(strength, Double.parseDouble(model.training().getOrDefault(strength, "0")));
    }
    Map<String, List<String>> decisions = new LinkedHashMap<>();
    job.loaded()
        .decisions()
        .forEach((heading, columns) -> decisions.put(heading.replace(' ', '_'), columns));
    json.put("decisions", decisions);
    Found.Validated validated = result.validated();
    if (validated != null) {
      List<Curve.Point> points = validated.curve().points();
      json.put("epochs", points.stream().mapToDouble(point -> point.fit().epochs()).sum());
      json.put("lambda", validated.curve().best().lambda());
      json.put("folds", validated.curve().best().run().folds());
      json.put("held_out", validated.heldOut().toMap());
      json.put(
          "intercept_alone",
          validated.baseline() == null ? Map.of() : validated.baseline().toMap());
      json.put("points", new CurveView(validated.curve()).toJson());
    }
    return json;
  }
}
