package dev.sprox.tables.search;

import dev.sprox.Dataset;
import dev.sprox.tables.encode.ColumnMatch;
import dev.sprox.tables.text.Figures;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** How the spreads of columns bear on their penalties. */
public final class Scaling {
  /**
   * A default path ends at a hundredth of its start, so it barely reaches a column this much
   * smaller.
   */
  private static final double UNEVEN = 50;

  private static final int ROWS_JUDGED = 5000;
  private static final int COLUMNS_JUDGED = 20_000;

  /** Rarer columns are small by their nature, as words are. */
  private static final double LEAST_DENSITY = 0.2;

  /** The spread of an indicator that is 1 in half of the rows. */
  private static final double EVEN_SPREAD = 0.5;

  private Scaling() {}

  /**
   * Says so if a penalty on these columns as they stand would leave some of them out for their
   * units.
   */
  public static Optional<String> warning(Dataset data) {
    int[] columns = IntStream.range(0, Math.min(data.columns(), COLUMNS_JUDGED)).toArray();
    Spreads spreads = new Spreads(data, columns, ROWS_JUDGED);
    List<Integer> ranked =
        IntStream.of(columns)
            .filter(column -> spreads.density(column) >= LEAST_DENSITY && spreads.of(column) > 0)
            .boxed()
            .sorted(Comparator.comparingDouble(spreads::of))
            .toList();
    double ratio =
        ranked.isEmpty() ? 1 : spreads.of(ranked.getLast()) / spreads.of(ranked.getFirst());
    return ratio < UNEVEN
        ? Optional.empty()
        : Optional.of(
            "column "
                + Figures.column(ranked.getLast(), data.schema())
                + " varies "
                + Figures.rounded(ratio, 2)
                + " times as widely as column "
                + Figures.column(ranked.getFirst(), data.schema())
                + ", so the penalty favours it; Problem.standardize evens that out");
  }

  /**
   * Penalty factors for a standardised table. Standardising would let a rare category or word have
   * a large weight cheaply, on the evidence of a few rows, so its factor takes some of that back.
   */
  static Optional<double[]> indicatorFactors(Dataset data) {
    int numbers =
        ColumnMatch.encodingOf(data.schema())
            .map(table -> table.numericColumns())
            .orElse(data.columns());
    if (numbers == data.columns()) {
      return Optional.empty();
    }
    Spreads spreads = new Spreads(data, IntStream.range(0, data.columns()).toArray(), data.rows());
    return Optional.of(
        IntStream.range(0, data.columns())
            .mapToDouble(
                column ->
                    column >= numbers && spreads.isIndicator(column) && spreads.of(column) > 0
                        ? Math.sqrt(EVEN_SPREAD / spreads.of(column))
                        : 1)
            .toArray());
  }
}
