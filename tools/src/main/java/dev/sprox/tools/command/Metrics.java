package dev.sprox.tools.command;

import dev.sprox.SproxException;
import dev.sprox.tools.output.Figures;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/** Measures of a model's quality, gathered row by row. */
sealed interface Metrics {
  /** Adds the row that the scorer has just scored. */
  void add(double label);

  /** By their JSON keys. One that is undefined on these rows is NaN. */
  Map<String, Number> results();

  static Metrics of(Scorer scorer) {
    return scorer.model().classes().length == 0
        ? new Regression(scorer)
        : new Classification(scorer);
  }

  /** Accuracy; log loss where there are probabilities; AUC for two classes. */
  final class Classification implements Metrics {
    private final Scorer scorer;
    private final Map<Double, Integer> placeOf = new LinkedHashMap<>();
    private final DoubleStream.Builder negatives = DoubleStream.builder();
    private final DoubleStream.Builder positives = DoubleStream.builder();
    private long rows;
    private long right;
    private double logLoss;

    Classification(Scorer scorer) {
      this.scorer = scorer;
      for (double label : scorer.model().classes()) {
        placeOf.put(label + 0.0, placeOf.size());
      }
    }

    @Override
    public void add(double label) {
      Integer truth = placeOf.get(label + 0.0);
      rows++;
      if (truth == null) {
        throw new SproxException(
            "row "
                + rows
                + " has the label "
                + Figures.exact(label)
                + ", but the model's labels are "
                + placeOf.keySet().stream()
                    .limit(20)
                    .map(known -> Figures.label(known, scorer.model().schema()))
                    .collect(Collectors.joining(", ")));
      }
      right += scorer.predictedClass() == truth ? 1 : 0;
      logLoss += scorer.model().hasProbabilities() ? scorer.logLoss(truth) : 0;
      if (placeOf.size() == 2) {
        (truth == 1 ? positives : negatives).add(scorer.margin());
      }
    }

    @Override
    public Map<String, Number> results() {
      Map<String, Number> results = new LinkedHashMap<>();
      results.put("rows", rows);
      results.put("accuracy", (double) right / rows);
      if (scorer.model().hasProbabilities()) {
        results.put("log_loss", logLoss / rows);
      }
      if (placeOf.size() == 2) {
        results.put(
            "auc", auc(negatives.build().sorted().toArray(), positives.build().sorted().toArray()));
      }
      return results;
    }

    /**
     * The share of pairs in which the positive scores higher, with a tie as half. Both are sorted.
     */
    private static double auc(double[] negatives, double[] positives) {
      long halves = 0;
      int below = 0;
      int notAbove = 0;
      for (double score : positives) {
        while (below < negatives.length && negatives[below] < score) {
          below++;
        }
        while (notAbove < negatives.length && negatives[notAbove] <= score) {
          notAbove++;
        }
        halves += (long) below + notAbove;
      }
      return halves / (2.0 * negatives.length * positives.length);
    }
  }

  /** RMSE, MAE and R², with the labels' spread by Welford's update. */
  final class Regression implements Metrics {
    private final Scorer scorer;
    private long rows;
    private double squaredError;
    private double absoluteError;
    private double mean;
    private double spread;

    Regression(Scorer scorer) {
      this.scorer = scorer;
    }

    @Override
    public void add(double label) {
      double error = label - scorer.predictedValue();
      squaredError += error * error;
      absoluteError += Math.abs(error);
      double deviation = label - mean;
      mean += deviation / ++rows;
      spread += deviation * (label - mean);
    }

    @Override
    public Map<String, Number> results() {
      Map<String, Number> results = new LinkedHashMap<>();
      results.put("rows", rows);
      results.put("rmse", Math.sqrt(squaredError / rows));
      results.put("mae", absoluteError / rows);
      results.put("r2", spread > 0 ? 1 - squaredError / spread : Double.NaN);
      return results;
    }
  }
}
