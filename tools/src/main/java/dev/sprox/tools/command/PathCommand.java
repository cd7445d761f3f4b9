package dev.sprox.tools.command;

import dev.sprox.FitPath;
import dev.sprox.Grid;
import dev.sprox.Sprox;
import dev.sprox.tools.output.Json;
import dev.sprox.tools.output.Table;
import dev.sprox.tools.output.WholeFile;
import dev.sprox.tools.report.ProblemText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description = "Fit a path of strengths from lambda_max down, each point with its gap.",
    footer = {
      "  sprox path example --points 20 --report path.html",
      "  sprox path prices.csv --label price --loss squared --standardize --models fits"
    })
final class PathCommand implements Action {
  @Option(names = "--model", paramLabel = "FILE", description = "Save the last point's model here.")
  @Nullable Path modelFile;

  @Option(
      names = "--models",
      paramLabel = "FOLDER",
      description = "Save every point's model there, as 001.sprox and so on.")
  @Nullable Path folder;

  @Mixin GridFlags gridFlags = new GridFlags();
  @Mixin JobFlags flags = new JobFlags();

  @Override
  public int run(Terminal terminal) throws IOException {
    Grid grid = gridFlags.toGrid(flags);
    JobFlags.requireOutput(modelFile, flags.data);
    if (folder != null && !Files.isDirectory(folder)) {
      ProblemFlags.refuse(
          Files.exists(folder), "--models needs a folder, and " + folder + " is a file");
      WholeFile.requireWritable(folder);
    }
    try (Job job = Job.load(flags, terminal)) {
      Interrupt interrupt = terminal.interrupt().watch();
      long began = System.nanoTime();
      FitPath path;
      try (ProgressBar bar = ProgressBar.start(terminal, "solving")) {
        path = Sprox.path(job.problem(), grid, GridFlags.watched(job.options(), bar, interrupt));
      }
      double seconds = (System.nanoTime() - began) / 1e9;
      PathView view = new PathView(path);
      save(view);
      int code = Job.conclude(path.status(), terminal);
      print(job, view, seconds, terminal);
      return code;
    }
  }

  private void save(PathView view) throws IOException {
    if (modelFile != null) {
      view.last().model().save(modelFile);
    }
    if (folder != null) {
      Files.createDirectories(folder);
      for (int point = 0; point < view.path().size(); point++) {
        view.path()
            .fit(point)
            .model()
            .save(folder.resolve(String.format(Locale.ROOT, "%03d.sprox", point + 1)));
      }
    }
  }

  private void print(Job job, PathView view, double seconds, Terminal terminal) throws IOException {
    FitPath path = view.path();
    Map<String, String> text = view.toText(job, path.status(), seconds);
    Table table = view.toTable(List.of(), _ -> List.of());
    if (flags.json) {
      Map<String, Object> json = view.toJson(job, path.size() - 1, path.status(), seconds);
      json.put("points", IntStream.range(0, path.size()).mapToObj(view::pointToJson).toList());
      Json.write(json, terminal.out());
    } else {
      terminal.out().write(table.toText() + "\n" + Table.pairs(text));
    }
    terminal.out().flush();
    if (flags.report != null) {
      terminal
          .page("Path on " + flags.data)
          .problem(ProblemText.of(view.last().model()) + ", at the last point")
          .facts(text)
          .chart(view.weightChart(job.data()))
          .chart(view.columnChart())
          .table("Points", table)
          .save(flags.report);
    }
  }
}
