package dev.sprox.tools.report;

import dev.sprox.Dataset;
import dev.sprox.Model;
import dev.sprox.tables.search.Spreads;
import dev.sprox.tables.text.Figures;
import dev.sprox.tables.text.Words;
import dev.sprox.tools.output.Table;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A column's weight; of several classes' weights, the one of largest size.
 *
 * @param spread the column's standard deviation
 */
public record LargeWeight(int column, int output, double weight, double spread) {
  private static final int ROWS_FOR_SPREADS = 200_000;
  private static final int LONGEST_NAME = 40;
  private static final Comparator<LargeWeight> BY_EFFECT =
      Comparator.comparingDouble(entry -> Math.abs(entry.effect()));

  /** How far the margin moves when the column moves by one standard deviation. */
  public double effect() {
    return weight * spread;
  }

  /** Those of the largest effect on these rows, the largest first. */
  public static List<LargeWeight> of(Model model, Dataset data, int count) {
    Spreads spreads = new Spreads(data, model.usedColumns(), ROWS_FOR_SPREADS);
    return IntStream.of(model.usedColumns())
        .mapToObj(
            column ->
                IntStream.range(0, model.outputs())
                    .mapToObj(
                        output ->
                            new LargeWeight(
                                column, output, model.weight(column, output), spreads.of(column)))
                    .max(BY_EFFECT)
                    .orElseThrow())
        .sorted(BY_EFFECT.reversed())
        .limit(count)
        .toList();
  }

  public static Table toTable(List<LargeWeight> weights, Model model) {
    boolean perClass = model.outputs() > 1;
    List<List<String>> rows = new ArrayList<>();
    for (LargeWeight entry : weights) {
      List<String> row = new ArrayList<>();
      row.add(Words.cut(Figures.column(entry.column, model.schema()), LONGEST_NAME));
      if (perClass) {
        row.add(Figures.label(model.classes()[entry.output], model.schema()));
      }
      row.addAll(List.of(Figures.rounded(entry.weight, 4), Figures.rounded(entry.effect(), 3)));
      rows.add(row);
    }
    return new Table(
        perClass
            ? List.of("column", "class", "weight", "effect")
            : List.of("column", "weight", "effect"),
        rows);
  }
}
