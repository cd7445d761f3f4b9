package dev.sprox.tools.report;

import dev.sprox.Loss;
import dev.sprox.Model;
import dev.sprox.tables.text.Figures;
import dev.sprox.tables.text.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Charts of predictions against labels: ROC and calibration, or residuals. They show a random
 * sample.
 */
public final class Diagnostics {
  private static final int SCORES_KEPT = 100_000;
  private static final int POINTS_DRAWN = 1500;
  private static final int CURVES_DRAWN = 10;
  private static final int CURVE_POINTS = 300;
  private static final int BINS = 10;
  private static final double[] UNIT = {0, 1};

  private final Model model;
  private final double[] classes;
  private final List<Row> sample = new ArrayList<>();
  private final SplittableRandom random = new SplittableRandom(0);
  private long rows;

  /** The scores are a predicted value, or one for each class that ranks the rows. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Row(double label, double[] scores) {}

  private record Pair(double predicted, double observed) {}

  /** For models with the loss and the classes of this one. */
  public Diagnostics(Model model) {
    this.model = model;
    classes = model.classes();
  }

  /** Keeps the row with the same chance as any other (Vitter's algorithm R). */
  public void add(
      Model scorer, double label, int[] columns, double[] values, int count, double offset) {
    int capacity = SCORES_KEPT / Math.max(classes.length, 1);
    long place = rows++ < capacity ? sample.size() : random.nextLong(rows);
    if (place >= capacity) {
      return;
    }
    double[] scores = new double[Math.max(classes.length, 1)];
    if (classes.length == 0) {
      scores[0] = scorer.predict(columns, values, count, offset);
    } else if (scorer.hasProbabilities()) {
      scorer.probabilities(columns, values, count, offset, scores);
    } else {
      scorer.margins(columns, values, count, offset, scores);
      scores[1] = scorer.outputs() == 1 ? scores[0] : scores[1];
    }
    if (place == sample.size()) {
      sample.add(new Row(label, scores));
    } else {
      sample.set((int) place, new Row(label, scores));
    }
  }

  /** None for survival times, which are no prediction's target. */
  public List<Chart> charts() {
    if (model.lossName().equals(Loss.cox().name()) || model.isMultiLabel() || sample.isEmpty()) {
      return List.of();
    } else if (classes.length == 0) {
      return List.of(byDecile(), residuals());
    }
    return model.hasProbabilities() ? List.of(roc(), calibration()) : List.of(roc());
  }

  /** The second of two classes, or else each against the rest. */
  private IntStream shownClasses() {
    return IntStream.range(classes.length == 2 ? 1 : 0, classes.length);
  }

  private List<Pair> pairs(int k) {
    return sample.stream()
        .map(row -> new Pair(row.scores[k], row.label == classes[k] ? 1 : 0))
        .toList();
  }

  private static List<Pair> ascending(List<Pair> pairs) {
    return pairs.stream().sorted(Comparator.comparingDouble(Pair::predicted)).toList();
  }

  private Chart roc() {
    Chart chart = new Chart("ROC curve", "false positive rate", "true positive rate");
    shownClasses().limit(CURVES_DRAWN).forEach(k -> addRoc(chart, k));
    return chart.dashed("chance", UNIT, UNIT);
  }

  private void addRoc(Chart chart, int k) {
    List<Pair> ranked = ascending(pairs(k)).reversed();
    double positives = ranked.stream().mapToDouble(Pair::observed).sum();
    double[] x = new double[ranked.size() + 1];
    double[] y = new double[x.length];
    int points = 1;
    double found = 0;
    for (int seen = 1, drawn = 0; seen <= ranked.size(); seen++) {
      found += ranked.get(seen - 1).observed;
      if (seen == ranked.size()
          || (ranked.get(seen).predicted < ranked.get(seen - 1).predicted
              && (seen - drawn) * CURVE_POINTS >= ranked.size())) {
        x[points] = (seen - found) / (ranked.size() - positives);
        y[points++] = found / positives;
        drawn = seen;
      }
    }
    chart.line(
        Words.cut(Figures.label(classes[k], model.schema()), Chart.LONGEST_LEGEND),
        Arrays.copyOf(x, points),
        Arrays.copyOf(y, points));
  }

  /** Of several classes, only each row's likeliest is judged. */
  private Chart calibration() {
    List<Pair> pairs =
        classes.length == 2
            ? pairs(1)
            : sample.stream()
                .map(
                    row -> {
                      int top =
                          shownClasses()
                              .reduce((a, b) -> row.scores[b] > row.scores[a] ? b : a)
                              .orElseThrow();
                      return new Pair(row.scores[top], row.label == classes[top] ? 1 : 0);
                    })
                .toList();
    return new Chart("Calibration", "predicted probability", "observed share")
        .marked("tenths of the rows", means(pairs, Pair::predicted), means(pairs, Pair::observed))
        .dashed("ideal", UNIT, UNIT);
  }

  private Chart byDecile() {
    List<Pair> pairs = sample.stream().map(row -> new Pair(row.scores[0], row.label)).toList();
    double[] tenths = IntStream.rangeClosed(1, BINS).asDoubleStream().toArray();
    return new Chart("Predicted against actual", "tenth of the rows, by prediction", "mean")
        .marked("predicted", tenths, means(pairs, Pair::predicted))
        .marked("actual", tenths, means(pairs, Pair::observed));
  }

  private Chart residuals() {
    List<Pair> pairs =
        sample.stream().map(row -> new Pair(row.scores[0], row.label - row.scores[0])).toList();
    List<Pair> drawn =
        IntStream.range(0, pairs.size())
            .filter(at -> at % Math.ceilDiv(pairs.size(), POINTS_DRAWN) == 0)
            .mapToObj(pairs::get)
            .toList();
    return new Chart("Residuals", "predicted", "label - predicted")
        .dots(
            "rows",
            drawn.stream().mapToDouble(Pair::predicted).toArray(),
            drawn.stream().mapToDouble(Pair::observed).toArray())
        .marked("mean of each tenth", means(pairs, Pair::predicted), means(pairs, Pair::observed));
  }

  /** Over equal shares of the rows, in order of their predictions. */
  private static double[] means(List<Pair> pairs, ToDoubleFunction<Pair> part) {
    List<Pair> ranked = ascending(pairs);
    return IntStream.range(0, BINS)
        .mapToObj(
            bin -> ranked.subList(bin * ranked.size() / BINS, (bin + 1) * ranked.size() / BINS))
        .mapToDouble(bin -> bin.stream().mapToDouble(part).average().orElse(Double.NaN))
        .toArray();
  }
}
