package dev.sprox.tools.command;

import dev.sprox.SproxException;
import dev.sprox.tools.input.RowSink;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Precision at k: the share of each row's k best labels that are its own, as a mean over rows. */
final class Precision implements RowSink {
  /** The depths that papers on multi-label data report. */
  static final List<Integer> USUAL = List.of(1, 3, 5);

  private final Scorer scorer;
  private final List<Integer> depths;
  private final double[] classes;
  private final int[] ranking;
  private final long[] hitsByRank;
  private long rows;
  private boolean labelled;

  Precision(Scorer scorer, List<Integer> depths) {
    this.scorer = scorer;
    this.depths = depths;
    classes = scorer.model().classes();
    depths.forEach(depth -> scorer.requireRanks(depth));
    ranking = new int[depths.stream().max(Integer::compare).orElseThrow()];
    hitsByRank = new long[ranking.length];
  }

  @Override
  public void annotate(double offset, double event, List<String> kept) {
    scorer.offsetBy(offset);
  }

  @Override
  public void accept(double label, int[] columns, double[] values, int count) {
    accept(Double.isNaN(label) ? new double[0] : new double[] {label}, columns, values, count);
  }

  @Override
  public void accept(double[] labels, int[] columns, double[] values, int count) {
    scorer.score(columns, values, count);
    scorer.rank(ranking);
    for (int rank = 0; rank < ranking.length; rank++) {
      boolean hit = false;
      for (double label : labels) {
        hit |= label == classes[ranking[rank]];
      }
      hitsByRank[rank] += hit ? 1 : 0;
    }
    labelled |= labels.length > 0;
    rows++;
  }

  Map<String, Number> results() {
    if (!labelled) {
      throw new SproxException("no row has a label, which eval needs");
    }
    Map<String, Number> results = new LinkedHashMap<>();
    results.put("rows", rows);
    for (int depth : depths) {
      long hits = 0;
      for (int rank = 0; rank < depth; rank++) {
        hits += hitsByRank[rank];
      }
      results.put("precision_at_" + depth, (double) hits / depth / rows);
    }
    return results;
  }
}
