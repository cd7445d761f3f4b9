package dev.sprox.model;

import dev.sprox.SproxException;
import dev.sprox.scoring.Measure;
import dev.sprox.scoring.internal.Tally;
import java.util.List;
import java.util.stream.IntStream;

/** A measure over folds, with its standard error from their spread. */
public record Score(double mean, double standardError) {
  /**
   * RMSE and R² are those of all rows together, since a root or a ratio does not average. Their
   * errors follow from the squared error's by the delta method. The others are means over folds.
   */
  public static Score of(Measure measure, List<Tally> folds) {
    double[] weights = folds.stream().mapToDouble(Tally::total).toArray();
    if (measure != Measure.RMSE && measure != Measure.R2) {
      return mean(measure, folds.stream().mapToDouble(Tally::result).toArray(), weights);
    }
    Score square =
        mean(Measure.LOSS, folds.stream().mapToDouble(Tally::meanCost).toArray(), weights);
    if (measure == Measure.RMSE) {
      double root = Math.sqrt(square.mean);
      return new Score(
          root, root > 0 && Double.isFinite(root) ? square.standardError / (2 * root) : root);
    }
    double variance = Tally.labelVariance(folds);
    return variance > 0
        ? new Score(1 - square.mean / variance, square.standardError / variance)
        : new Score(Double.NaN, Double.NaN);
  }

  /**
   * Each fold counts by its weight. One that leaves a ranking undefined, as one class does the AUC,
   * is left out.
   */
  public static Score mean(Measure measure, double[] values, double[] weights) {
    int[] used =
        IntStream.range(0, values.length)
            .filter(k -> weights[k] > 0 && !(measure.largerIsBetter() && Double.isNaN(values[k])))
            .toArray();
    double total = IntStream.of(used).mapToDouble(k -> weights[k]).sum();
    double mean =
        used.length == 1
            ? values[used[0]]
            : IntStream.of(used).mapToDouble(k -> weights[k] * values[k]).sum() / total;
    double squares =
        IntStream.of(used).mapToDouble(k -> weights[k] * Math.pow(values[k] - mean, 2)).sum();
    return new Score(mean, Math.sqrt(squares / total / Math.max(1, used.length - 1)));
  }

  /** As a search compares it: an overflow is the worst score, and an undefined one an error. */
  public Score comparable(Measure measure) {
    if (Double.isNaN(mean) && measure.largerIsBetter()) {
      throw new SproxException(
          "no fold's rows define the " + measure.id() + "; use fewer folds, or another measure");
    }
    return Double.isFinite(mean)
        ? this
        : new Score(
            (measure.largerIsBetter() ? -1 : 1) * Double.POSITIVE_INFINITY,
            Double.POSITIVE_INFINITY);
  }
}
