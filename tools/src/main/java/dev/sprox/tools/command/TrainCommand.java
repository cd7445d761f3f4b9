package dev.sprox.tools.command;

import dev.sprox.Fit;
import dev.sprox.Options;
import dev.sprox.Sprox;
import dev.sprox.tables.text.Figures;
import dev.sprox.tools.output.Json;
import dev.sprox.tools.output.Table;
import dev.sprox.tools.report.ProblemText;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description = "Fit a model, and bound its distance from the optimum.",
    footer = {
      "  sprox train example --l1 1e-5 --l2 1e-5 --model example.sprox",
      "  sprox train churn.csv --label churned --l2 0.01 --standardize --report churn.html",
      "  sprox train prices.npz --labels prices.txt --loss squared --l1 0.1",
      "  xzcat clicks.svm.xz | sprox train - --cost 1 --no-intercept --json",
      "  tail -f clicks.svm | sprox train - --stream --l2 1e-6 --start old.sprox --model new.sprox"
    })
final class TrainCommand implements Action {
  @Option(names = "--model", paramLabel = "FILE", description = "Save the model here.")
  @Nullable Path modelFile;

  @Option(
      names = "--stream",
      description =
          "Learn in one pass with RAPSA, in constant memory, from rows that need never end.")
  boolean stream;

  @Mixin JobFlags flags = new JobFlags();

  @Override
  public int run(Terminal terminal) throws IOException {
    flags.run.refuseLists();
    JobFlags.requireOutput(modelFile, flags.data);
    if (stream) {
      return new StreamTraining(flags, terminal).run(modelFile);
    }
    try (Job job = Job.load(flags, terminal)) {
      Interrupt interrupt = terminal.interrupt().watch();
      Options options = job.options().cancelWhen(interrupt);
      Convergence convergence;
      Fit fit;
      try (ProgressBar bar = ProgressBar.start(terminal, "solving")) {
        convergence = new Convergence(bar, flags.run);
        boolean watched = terminal.isInteractive() || flags.report != null;
        fit = Sprox.solve(job.problem(), watched ? options.listener(convergence) : options);
      }
      if (modelFile != null) {
        fit.model().save(modelFile);
      }
      print(job, fit, terminal);
      int code = Job.conclude(fit, terminal);
      if (flags.report != null) {
        terminal
            .page("Training on " + flags.data)
            .problem(ProblemText.of(fit.model()))
            .facts(job.toText(fit, Figures.seconds(fit.elapsed())))
            .chart(convergence.gapChart())
            .chart(convergence.objectiveChart())
            .largestWeights(fit.model(), job.data())
            .save(flags.report);
      }
      return code;
    }
  }

  private void print(Job job, Fit fit, Terminal terminal) throws IOException {
    double seconds = Figures.seconds(fit.elapsed());
    if (flags.json) {
      Json.write(job.toJson(fit, seconds), terminal.out());
    } else {
      Map<String, String> text = job.toText(fit, seconds);
      text.put("model", modelFile == null ? Job.NOT_SAVED : modelFile.toString());
      terminal.out().write(Table.pairs(text));
    }
    terminal.out().flush();
  }
}
