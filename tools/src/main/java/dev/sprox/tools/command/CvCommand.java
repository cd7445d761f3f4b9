package dev.sprox.tools.command;

import dev.sprox.CrossValidation;
import dev.sprox.Grid;
import dev.sprox.Sprox;
import dev.sprox.Validation;
import dev.sprox.tables.encode.Purpose;
import dev.sprox.tables.search.Curve;
import dev.sprox.tables.search.Scaling;
import dev.sprox.tables.text.Figures;
import dev.sprox.tools.output.Json;
import dev.sprox.tools.output.Table;
import dev.sprox.tools.output.WholeFile;
import dev.sprox.tools.report.ProblemText;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description =
        "Choose the strength by cross-validation, and save its model, fitted on all rows.",
    footer = {
      "  sprox cv example --points 20 --model example.sprox --report cv.html",
      "  sprox cv churn.csv --label churned --standardize --l1-ratio 0.5 --choose one-se",
      "  sprox cv visits.svm --fold-groups patients.txt --measure auc"
    })
final class CvCommand implements Action {
  /** The values of --choose. */
  enum Choice {
    BEST,
    ONE_SE
  }

  @Option(names = "--model", paramLabel = "FILE", description = "Save the chosen model here.")
  @Nullable Path modelFile;

  @Option(
      names = "--choose",
      paramLabel = "RULE",
      description =
          "best (default): the best held-out score; one-se: the strongest within a standard error of it.")
  Choice choice = Choice.BEST;

  @Option(
      names = "--predictions",
      paramLabel = "FILE",
      description =
          "Write CSV: each row's fold, label and held-out prediction, at the chosen strength.")
  @Nullable Path predictionFile;

  @Mixin FoldFlags foldFlags = new FoldFlags(8);
  @Mixin GridFlags gridFlags = new GridFlags();
  @Mixin JobFlags flags = new JobFlags();

  @Override
  public int run(Terminal terminal) throws IOException {
    Grid grid = gridFlags.toGrid(flags);
    foldFlags.validate();
    JobFlags.requireOutput(modelFile, flags.data);
    JobFlags.requireOutput(predictionFile, flags.data);
    flags.problem.validate();
    try (Job job =
        Job.load(flags, terminal, foldFlags.addTo(flags.features.toSpec(Purpose.TRAIN)), _ -> {})) {
      Interrupt interrupt = terminal.interrupt().watch();
      ProblemFlags problem = flags.problem;
      if (!problem.standardize && problem.groups == null && problem.penaltyFactors == null) {
        Scaling.warning(job.data()).ifPresent(terminal::warn);
      }
      Validation validation = foldFlags.toValidation(job, terminal.inputs(flags.input));
      long began = System.nanoTime();
      CrossValidation result;
      try (ProgressBar bar = ProgressBar.start(terminal, "solving")) {
        result =
            Sprox.crossValidate(
                job.problem(), grid, validation, GridFlags.watched(job.options(), bar, interrupt));
      }
      double seconds = (System.nanoTime() - began) / 1e9;
      PathView view = new PathView(result.path());
      if (modelFile != null) {
        result.path().fit(chosen(result)).model().save(modelFile);
      }
      if (predictionFile != null) {
        // Only the best point's folds are kept. The same seed deals the same folds again.
        CrossValidation run =
            chosen(result) == result.bestPoint()
                ? result
                : Sprox.crossValidate(
                    job.problem(),
                    grid.lambdas(result.path().lambda(chosen(result))),
                    validation,
                    job.options());
        WholeFile.write(
            predictionFile, new HeldOutRows(run, job.data(), job.files().facts())::writeCsv);
      }
      result.warnings().forEach(terminal::warn);
      int code = Job.conclude(result.status(), terminal);
      print(job, result, view, seconds, terminal);
      return code;
    }
  }

  private int chosen(CrossValidation result) {
    return choice == Choice.BEST ? result.bestPoint() : result.oneStandardErrorPoint();
  }

  private void print(
      Job job, CrossValidation result, PathView view, double seconds, Terminal terminal)
      throws IOException {
    Map<String, String> text = new LinkedHashMap<>();
    text.put("best", describe(result, result.bestPoint()));
    text.put("one-se", describe(result, result.oneStandardErrorPoint()));
    text.putAll(view.toText(job, result.status(), seconds));
    text.put(
        "folds",
        result.folds()
            + ", with no gap above "
            + Figures.rounded(result.largestGap(), 2)
            + " of its objective");
    Table table =
        view.toTable(
            List.of(heading(result), "error", ""),
            point ->
                List.of(
                    Figures.rounded(result.score(point), 6),
                    Figures.rounded(result.scoreError(point), 2),
                    point == result.bestPoint()
                        ? "best"
                        : point == result.oneStandardErrorPoint() ? "one-se" : ""));
    if (flags.json) {
      Json.write(toJson(job, result, view, seconds), terminal.out());
    } else {
      text.put(
          "model",
          modelFile == null ? Job.NOT_SAVED : modelFile + " (" + Figures.word(choice) + ")");
      terminal.out().write(Table.pairs(text) + "\n" + table.toText());
    }
    terminal.out().flush();
    if (flags.report != null) {
      terminal
          .page("Cross-validation on " + flags.data)
          .problem(ProblemText.of(result.path().fit(chosen(result)).model()))
          .facts(text)
          .chart(new CurveView(new Curve(result)).chart())
          .largestWeights(result.path().fit(chosen(result)).model(), job.data())
          .chart(view.weightChart(job.data()))
          .table("Points", table)
          .save(flags.report);
    }
  }

  private static String heading(CrossValidation result) {
    return "held-out " + result.measure().id();
  }

  private static String describe(CrossValidation result, int point) {
    return "lambda "
        + Figures.rounded(result.path().lambda(point), 5)
        + ", "
        + heading(result)
        + " "
        + Figures.rounded(result.score(point), 6)
        + ", "
        + Figures.count(result.path().fit(point).model().usedColumns().length)
        + " columns";
  }

  private Map<String, Object> toJson(
      Job job, CrossValidation result, PathView view, double seconds) {
    Map<String, Object> json = view.toJson(job, chosen(result), result.status(), seconds);
    json.put("folds", result.folds());
    json.put("measure", result.measure().id());
    json.put("best_lambda", result.path().lambda(result.bestPoint()));
    json.put("one_se_lambda", result.path().lambda(result.oneStandardErrorPoint()));
    json.put("largest_relative_gap", result.largestGap());
    json.put("points", new CurveView(new Curve(result)).toJson());
    return json;
  }
}
