package dev.sprox.scoring.internal;

import dev.sprox.scoring.Link;
import dev.sprox.scoring.Measure;
import java.util.List;
import java.util.function.DoubleBinaryOperator;

/** One {@link Measure}, gathered over weighted rows. Only those that rank the rows keep them. */
public final class Tally {
  private final Measure measure;
  private final Link link;
  private final DoubleBinaryOperator cost;
  private final Concordance ranking = new Concordance();
  private double total;
  private double sum;
  private double meanLabel;
  private double spread;

  /** The cost is a row's loss or deviance, from its label and margin, for those two measures. */
  public Tally(Measure measure, Link link, DoubleBinaryOperator cost) {
    this.measure = measure;
    this.link = link;
    this.cost = cost;
  }

  /**
   * Adds a row of positive weight.
   *
   * @param label an amount, a time, the place of the row's class among the model's, or of two
   *     classes the second's share
   * @param event false if that time is censored
   */
  public void add(double label, boolean event, double[] margins, double weight) {
    total += weight;
    double margin = margins.length == 2 ? margins[1] - margins[0] : margins[0];
    switch (measure) {
      case LOSS, DEVIANCE -> sum += weight * cost.applyAsDouble(label, margin);
      case ACCURACY -> sum += weight * Math.max(0, 1 - Math.abs(predictedClass(margins) - label));
      case AUC -> {
        if (label > 0) {
          ranking.add(-1, true, margin, weight * label);
        }
        if (label < 1) {
          ranking.add(0, true, margin, weight * (1 - label));
        }
      }
      case CONCORDANCE -> ranking.add(label, event, margin, weight);
      case MAE -> sum += weight * Math.abs(label - link.mean(margin));
      case RMSE, R2 -> {
        double error = label - link.mean(margin);
        sum += weight * error * error;
        double deviation = label - meanLabel; // Welford's update.
        meanLabel += deviation * (weight / total);
        spread += weight * deviation * (label - meanLabel);
      }
    }
  }

  private static int predictedClass(double[] margins) {
    int best = 0;
    for (int k = 1; k < margins.length; k++) {
      best = margins[k] > margins[best] ? k : best;
    }
    return margins.length == 1 && margins[0] > 0 ? 1 : best;
  }

  /** NaN where the rows leave it undefined. */
  public double result() {
    return switch (measure) {
      case LOSS, DEVIANCE, ACCURACY, MAE -> sum / total;
      case AUC, CONCORDANCE -> ranking.share();
      case RMSE -> Math.sqrt(sum / total);
      case R2 -> spread > 0 ? 1 - sum / spread : Double.NaN;
    };
  }

  /** The weight of the rows. */
  public double total() {
    return total;
  }

  /** For RMSE and R², the mean squared error. */
  public double meanCost() {
    return sum / total;
  }

  /** For RMSE and R², of the rows of all these together. */
  public static double labelVariance(List<Tally> parts) {
    double total = parts.stream().mapToDouble(part -> part.total).sum();
    double first = parts.get(0).meanLabel;
    double shift =
        parts.stream().mapToDouble(part -> part.total * (part.meanLabel - first)).sum() / total;
    return parts.stream()
            .mapToDouble(
                part -> part.spread + part.total * Math.pow(part.meanLabel - first - shift, 2))
            .sum()
        / total;
  }
}
