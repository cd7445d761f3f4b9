package dev.sprox.tools.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sprox.Dataset;
import dev.sprox.Model;
import dev.sprox.tables.text.Figures;
import dev.sprox.tools.output.Table;
import dev.sprox.tools.output.WholeFile;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;

/** One HTML page that needs no network and runs no script. All text is escaped. */
public final class Page {
  private static final String HEAD =
      """
      <!doctype html>
      <html lang="en">
      <meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
      <style>
      body { font: 15px/1.5 system-ui, sans-serif; color: #222; background: #fff; max-width: 780px; margin: 2em auto; padding: 0 1em }
      h1 { font-size: 1.4em; overflow-wrap: anywhere }
      h2 { font-size: 1.1em; margin-top: 2em }
      img { display: block; width: 100%; margin: 2em 0 }
      table { border-collapse: collapse; width: 100%; font-variant-numeric: tabular-nums }
      th, td { padding: .2em .6em; text-align: left; border-bottom: 1px solid #eee; overflow-wrap: anywhere }
      th { white-space: nowrap }
      td:first-child:not(.figure) { min-width: 8.5em }
      .figure { text-align: right; white-space: nowrap }
      .bar { width: 35% }
      .bar div { height: .9em }
      .stack { width: 65% }
      .stack div, .key { display: inline-block; height: .9em }
      .key { width: .9em; margin: 0 .3em 0 1em }
      .warning { background: #fff3e0; border-left: 4px solid #d55e00; padding: .4em .8em }
      </style>
      """;
  private static final int LARGEST_WEIGHTS = 20;

  private final StringBuilder html = new StringBuilder(HEAD);
  private final Consumer<String> notes;

  public Page(String title, Consumer<String> notes) {
    this.notes = notes;
    html.append(tag("title", title)).append(tag("h1", title));
  }

  /** States the problem under the title. */
  public Page problem(String text) {
    html.append(tag("p", "Problem: " + text + "."));
    return this;
  }

  public Page heading(String text) {
    html.append(tag("h2", text));
    return this;
  }

  public Page warning(String text) {
    html.append("<p class=\"warning\">" + escape(text) + "</p>\n");
    return this;
  }

  /** A bar for each name, split by its seconds in each part. */
  public Page stackedBars(String heading, List<String> parts, Map<String, double[]> bars) {

    heading(heading);
    html.append("<p>");
    for (int part = 0; part < parts.size(); part++) {
      html.append(
          "<span class=\"key\" style=\"background:"
              + Chart.colour(part)
              + "\"></span>"
              + escape(parts.get(part)));
    }
    html.append("</p>\n<table>\n");
    bars.forEach(
        (name, bar) -> {
          double total = DoubleStream.of(bar).sum();
          html.append("<tr>" + tag("th", name) + "<td class=\"stack\">");
          for (int part = 0; part < bar.length; part++) {
            html.append(
                String.format(
                    Locale.ROOT,
                    "<div style=\"width:%.2f%%;background:%s\"></div>",
                    99 * bar[part] / total,
                    Chart.colour(part)));
          }
          html.append("</td><td class=\"figure\">" + Figures.duration(total) + "</td>\n");
        });
    html.append("</table>\n");
    return this;
  }

  public Page facts(Map<String, String> facts) {
    html.append("<table>\n");
    facts.forEach(
        (name, value) -> html.append("<tr>").append(tag("th", name)).append(tag("td", value)));
    html.append("</table>\n");
    return this;
  }

  public Page table(String heading, Table table) {
    return table(heading, table, _ -> "");
  }

  private Page table(String heading, Table table, IntFunction<String> lastCell) {
    html.append(tag("h2", heading)).append("<table>\n");
    boolean[] figures = new boolean[table.headings().size()];
    for (int column = 0; column < figures.length; column++) {
      figures[column] = table.isFigures(column);
    }
    row("th", table.headings(), figures);
    for (int row = 0; row < table.rows().size(); row++) {
      row("td", table.rows().get(row), figures);
      html.append(lastCell.apply(row));
    }
    html.append("</table>\n");
    return this;
  }

  /** As an image, so that nothing in the SVG can act on the page. */
  public Page chart(Chart chart) {
    try {
      if (!chart.isEmpty()) {
        String svg = Base64.getEncoder().encodeToString(chart.toSvg().getBytes(UTF_8));
        html.append(
            "<img alt=\""
                + escape(chart.title())
                + "\" src=\"data:image/svg+xml;base64,"
                + svg
                + "\">\n");
      }
    } catch (LinkageError
        | InternalError
        | RuntimeException e) { // how Java says that it found no fonts
      String note =
          "the chart '"
              + chart.title()
              + "' is left out; charts need fontconfig and a font ("
              + e
              + ")";
      notes.accept(note);
      html.append(tag("p", note));
    }
    return this;
  }

  public Page largestWeights(Model model, Dataset data) {
    List<LargeWeight> largest = LargeWeight.of(model, data, LARGEST_WEIGHTS);
    if (largest.isEmpty()) {
      html.append(tag("h2", "Largest weights")).append(tag("p", "Every weight is zero."));
      return this;
    }
    double scale = Math.max(Math.abs(largest.getFirst().effect()), Double.MIN_NORMAL);
    table(
        "Largest weights, by effect",
        LargeWeight.toTable(largest, model),
        row -> bar(largest.get(row).effect() / scale));
    html.append(tag("p", "A column's effect is its weight times its standard deviation."));
    return this;
  }

  private static String bar(double share) {
    double percent = 50 * Math.abs(share);
    return String.format(
        Locale.ROOT,
        "<td class=\"bar\"><div style=\"margin-left:%.1f%%;width:%.1f%%;background:%s\"></div></td>%n",
        share < 0 ? 50 - percent : 50,
        percent,
        share < 0 ? "#d55e00" : "#0072b2");
  }

  public void save(Path file) {
    WholeFile.write(file, out -> out.append(html).append("</html>\n"));
  }

  private void row(String cellTag, List<String> cells, boolean[] figures) {
    html.append("<tr>");
    for (int column = 0; column < figures.length; column++) {
      html.append("<" + cellTag + (figures[column] ? " class=\"figure\">" : ">"));
      html.append(escape(cells.get(column))).append("</" + cellTag + ">\n");
    }
  }

  private static String tag(String name, String text) {
    return "<" + name + ">" + escape(text) + "</" + name + ">\n";
  }

  private static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }
}
