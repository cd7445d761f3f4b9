package dev.sprox.tools.command;

import dev.sprox.Dataset;
import dev.sprox.Fit;
import dev.sprox.FitPath;
import dev.sprox.Model;
import dev.sprox.Status;
import dev.sprox.tables.text.Figures;
import dev.sprox.tables.text.Words;
import dev.sprox.tools.output.Table;
import dev.sprox.tools.report.Chart;
import dev.sprox.tools.report.LargeWeight;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A path as JSON, as a table and as charts. */
record PathView(FitPath path) {
  private static final int LINES_DRAWN = 10;

  Fit last() {
    return path.fit(path.size() - 1);
  }

  double[] values(IntToDoubleFunction ofPoint) {
    return IntStream.range(0, path.size()).mapToDouble(ofPoint).toArray();
  }

  double epochs() {
    return DoubleStream.of(values(point -> path.fit(point).epochs())).sum();
  }

  /** The keys of train, for the given point and the whole run. */
  Map<String, Object> toJson(Job job, int point, Status status, double seconds) {
    Map<String, Object> json = job.toJson(path.fit(point), seconds);
    json.put("status", Job.statusKey(status));
    json.put("epochs", epochs());
    json.put("lambda", path.lambda(point));
    return json;
  }

  Map<String, Object> pointToJson(int point) {
    Fit fit = path.fit(point);
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("lambda", path.lambda(point));
    json.put("status", Job.statusKey(fit.status()));
    json.put("objective", fit.objective());
    json.put("gap", fit.gap());
    json.put("used_columns", fit.model().usedColumns().length);
    json.put("epochs", fit.epochs());
    return json;
  }

  Map<String, String> toText(Job job, Status status, double seconds) {
    Map<String, String> text = job.toText(last(), seconds);
    text.keySet().removeAll(List.of("objective", "gap", "weights"));
    text.put(
        "status",
        Figures.word(status).replace('-', ' ')
            + ", "
            + path.size()
            + " points in "
            + Figures.duration(seconds));
    return text;
  }

  /** With further columns of the caller's. */
  Table toTable(List<String> moreHeadings, IntFunction<List<String>> moreCells) {
    List<List<String>> rows = new ArrayList<>();
    for (int point = 0; point < path.size(); point++) {
      Fit fit = path.fit(point);
      Stream<String> cells =
          Stream.of(
              Integer.toString(point + 1),
              Figures.rounded(path.lambda(point), 5),
              Integer.toString(fit.model().usedColumns().length),
              Figures.rounded(fit.objective(), 8),
              fit.gap().isEmpty() ? "none" : Figures.rounded(fit.gap().getAsDouble(), 2));
      rows.add(Stream.concat(cells, moreCells.apply(point).stream()).toList());
    }
    return new Table(
        Stream.concat(
                Stream.of("point", "lambda", "columns", "objective", "gap"), moreHeadings.stream())
            .toList(),
        rows);
  }

  /** The weights whose effects end largest. For several classes, each column's largest. */
  Chart weightChart(Dataset data) {
    Model end = last().model();
    Chart chart =
        new Chart("Largest effects along the path", "lambda", "weight × standard deviation").logX();
    for (LargeWeight large : LargeWeight.of(end, data, LINES_DRAWN)) {
      chart.line(
          Words.cut(Figures.column(large.column(), end.schema()), Chart.LONGEST_LEGEND),
          values(path::lambda),
          values(
              point ->
                  path.fit(point).model().weight(large.column(), large.output()) * large.spread()));
    }
    return chart;
  }

  Chart columnChart() {
    return new Chart("Columns used", "lambda", "columns")
        .logX()
        .line(
            "columns",
            values(path::lambda),
            values(point -> path.fit(point).model().usedColumns().length));
  }
}
