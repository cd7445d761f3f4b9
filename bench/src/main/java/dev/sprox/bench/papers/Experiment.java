package dev.sprox.bench.papers;

import dev.sprox.Dataset;
import dev.sprox.tools.output.Csv;
import dev.sprox.tools.report.Chart;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** Where an experiment gets its data and leaves its results. */
record Experiment(Path folder, Optional<Path> file) {
  /** One line of a plot. */
  @SuppressWarnings("ArrayRecordComponent") // Curves are never compared.
  record Curve(String name, double[] x, double[] y) {}

  /** The user's file, or else generated data of the paper's shape. */
  Dataset data(Supplier<Dataset> generated) {
    return file.map(Dataset::read).orElseGet(generated);
  }

  /** Prints a table whose first row is its header, and writes it to NAME.csv. */
  void table(String name, List<List<String>> rows) {
    System.out.println();
    for (int row = 0; row < rows.size(); row++) {
      System.out.println("| " + String.join(" | ", rows.get(row)) + " |");
      if (row == 0) {
        System.out.println("|" + " --- |".repeat(rows.get(0).size()));
      }
    }
    writeCsv(name + ".csv", rows);
  }

  /** Draws the curves on the chart as NAME.svg, and writes their points to NAME-curves.csv. */
  void plot(String name, Chart chart, List<Curve> curves) {
    List<List<String>> rows = new ArrayList<>(List.of(List.of("curve", "x", "y")));
    for (Curve curve : curves) {
      chart.line(curve.name(), curve.x(), curve.y());
      for (int k = 0; k < curve.x().length; k++) {
        rows.add(
            List.of(curve.name(), Double.toString(curve.x()[k]), Double.toString(curve.y()[k])));
      }
    }
    writeCsv(name + "-curves.csv", rows);
    Path svg = folder.resolve(name + ".svg");
    try {
      // A hundredth of a pixel is enough, and keeps the file small.
      Files.writeString(svg, chart.toSvg().replaceAll("(\\.\\d\\d)\\d+", "$1"));
    } catch (IOException e) {
      throw new UncheckedIOException("can't write " + svg, e);
    }
  }

  private void writeCsv(String name, List<List<String>> rows) {
    try (Writer out = Files.newBufferedWriter(Files.createDirectories(folder).resolve(name))) {
      rows.forEach(new Csv(out)::record);
    } catch (IOException e) {
      throw new UncheckedIOException("can't write " + folder.resolve(name), e);
    }
  }
}
