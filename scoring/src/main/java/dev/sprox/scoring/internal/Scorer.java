package dev.sprox.scoring.internal;

import dev.sprox.scoring.Link;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Turns rows into margins, and margins into predictions and probabilities, without allocating. The
 * engine's models and the scoring API's both score here, and their arguments are checked here.
 */
public final class Scorer {
  /** From so many outputs a single row is prefetched too: with 3 that cost a quarter in cache. */
  private static final int PREFETCHED_OUTPUTS = 8;

  private final ModelParts parts;
  private final WeightTable weights;
  private final double[] intercepts;
  private final double[] classes;
  private final Link link;
  private final int outputs;

  /** Two classes share one margin. */
  private final boolean binary;

  private final boolean prefetchRows;

  public Scorer(ModelParts parts) {
    this.parts = parts;
    weights = parts.weights();
    intercepts = parts.intercepts();
    classes = parts.classes();
    link = parts.loss().link();
    outputs = parts.outputs();
    binary = outputs == 1 && classes.length == 2;
    prefetchRows = outputs >= PREFETCHED_OUTPUTS;
  }

  public double predict(int[] columns, double[] values, int count, double offset) {
    requireEntries(columns, values, 0, count);
    return predict(columns, values, 0, count, offset, prefetchRows);
  }

  private double predict(
      int[] columns, double[] values, int from, int to, double offset, boolean prefetch) {
    if (outputs == 1) {
      return prediction(
          Dots.dot(weights.forScoring(), columns, values, from, to) + intercepts[0] + offset, 0);
    }
    int best = severalMargins(columns, values, from, to, offset, null, 0, prefetch);
    return best < 0 ? Double.NaN : classes[best];
  }

  public double predict(double[] row) {
    int best = 0;
    double largest = Double.NEGATIVE_INFINITY;
    for (int output = 0; output < outputs; output++) {
      double margin = Dots.dot(weights.forScoring(), row, output) + intercepts[output];
      best = margin > largest ? output : best;
      largest = Math.max(largest, margin);
    }
    return prediction(largest, best);
  }

  /** The prediction, given the first of the largest margins and its output. NaN stays NaN. */
  public double prediction(double margin, int output) {
    if (classes.length == 0) {
      return link.mean(margin);
    }
    return Double.isNaN(margin) ? margin : classes[binary ? (margin > 0 ? 1 : 0) : output];
  }

  public double margin(int[] columns, double[] values, int count, double offset) {
    requireEntries(columns, values, 0, count);
    return intercepts[onlyOutput()]
        + Dots.dot(weights.forScoring(), columns, values, 0, count)
        + offset;
  }

  public double margin(double[] row) {
    return intercepts[onlyOutput()] + Dots.dot(weights.forScoring(), row, 0);
  }

  public void margins(int[] columns, double[] values, int count, double offset, double[] into) {
    requireEntries(columns, values, 0, count);
    requireRoom(into, outputs);
    margins(columns, values, 0, count, offset, into, 0, prefetchRows);
  }

  private void margins(
      int[] columns,
      double[] values,
      int from,
      int to,
      double offset,
      double[] into,
      int start,
      boolean prefetch) {
    if (outputs == 1) {
      into[start] =
          Dots.dot(weights.forScoring(), columns, values, from, to) + intercepts[0] + offset;
    } else {
      severalMargins(columns, values, from, to, offset, into, start, prefetch);
    }
  }

  private int severalMargins(
      int[] columns,
      double[] values,
      int from,
      int to,
      double offset,
      double @Nullable [] into,
      int start,
      boolean prefetch) {
    ScoringTable table = weights.forScoring();
    if (table.base != null) {
      int best = -1;
      double largest = Double.NaN;
      for (int output = 0; output < outputs; output++) {
        double margin =
            Dots.dot(table, columns, values, from, to, output) + intercepts[output] + offset;
        if (into != null) {
          into[start + output] = margin;
        }
        if (best < 0 ? !Double.isNaN(margin) : margin > largest) {
          best = output;
          largest = margin;
        }
      }
      return best;
    }
    WideDots wide = WideDots.tryHold(table.wide);
    if (wide == null) {
      return BlockDots.margins(
          table, intercepts, columns, values, from, to, offset, into, start, prefetch);
    }
    try {
      return wide.margins(table, intercepts, columns, values, from, to, offset, into, start);
    } finally {
      wide.release();
    }
  }

  public void margins(double[] row, double[] into) {
    requireRoom(into, outputs);
    for (int output = 0; output < outputs; output++) {
      into[output] = Dots.dot(weights.forScoring(), row, output) + intercepts[output];
    }
  }

  public boolean hasProbabilities() {
    return classes.length > 0 && (link == Link.LOGIT || link == Link.SOFTMAX);
  }

  public double probability(int[] columns, double[] values, int count, double offset) {
    requireProbabilities();
    return Link.LOGIT.mean(margin(columns, values, count, offset));
  }

  public double probability(double[] row) {
    requireProbabilities();
    return Link.LOGIT.mean(margin(row));
  }

  public void probabilities(
      int[] columns, double[] values, int count, double offset, double[] into) {
    requireRoom(into, requireProbabilities());
    margins(columns, values, count, offset, into);
    toProbabilities(into, 0);
  }

  public void probabilities(double[] row, double[] into) {
    requireRoom(into, requireProbabilities());
    margins(row, into);
    toProbabilities(into, 0);
  }

  /** Replaces one row's margins, which start at {@code from}, with a probability for each class. */
  public void toProbabilities(double[] scores, int from) {
    int to = from + outputs;
    if (binary) {
      scores[from + 1] = Link.LOGIT.mean(scores[from]);
      scores[from] = Link.LOGIT.mean(-scores[from]);
    } else if (parts.multiLabel()) {
      for (int at = from; at < to; at++) {
        scores[at] = Link.LOGIT.mean(scores[at]);
      }
    } else {
      toLogOddsAgainstBest(scores, from);
      double sum = 0;
      for (int at = from; at < to; at++) {
        scores[at] = Math.exp(scores[at]);
        sum += scores[at];
      }
      for (int at = from; at < to; at++) {
        scores[at] /= sum;
      }
    }
  }

  /** The logarithms of the probabilities, exact even where those round to 0. */
  public void logProbabilities(
      int[] columns, double[] values, int count, double offset, double[] into) {
    requireRoom(into, requireProbabilities());
    margins(columns, values, count, offset, into);
    toLogProbabilities(into);
  }

  /** Replaces one row's margins with those logarithms. */
  public void toLogProbabilities(double[] into) {
    if (binary) {
      into[1] = logSigmoid(into[0]);
      into[0] = logSigmoid(-into[0]);
    } else if (parts.multiLabel()) {
      for (int at = 0; at < outputs; at++) {
        into[at] = logSigmoid(into[at]);
      }
    } else {
      toLogOddsAgainstBest(into, 0);
      double sum = 0;
      for (int at = 0; at < outputs; at++) {
        sum += Math.exp(into[at]);
      }
      double logSum = Math.log(sum);
      for (int at = 0; at < outputs; at++) {
        into[at] -= logSum;
      }
    }
  }

  /** Margins become log(pₖ / max p). One against the rest has pₖ in proportion to its sigmoid. */
  private void toLogOddsAgainstBest(double[] scores, int from) {
    double largest = Double.NEGATIVE_INFINITY;
    for (int at = from; at < from + outputs; at++) {
      scores[at] = link == Link.LOGIT ? logSigmoid(scores[at]) : scores[at];
      largest = Math.max(largest, scores[at]);
    }
    for (int at = from; at < from + outputs; at++) {
      scores[at] = scores[at] == largest ? 0 : scores[at] - largest; // Not ∞ − ∞.
    }
  }

  private static double logSigmoid(double margin) {
    return Math.min(margin, 0) - Math.log1p(Math.exp(-Math.abs(margin)));
  }

  /** Ranks the classes by insertion, in O(classes · k). Ties keep their order, and NaN is last. */
  public int top(double[] margins, int[] into) {
    if (classes.length == 0) {
      throw new IllegalStateException("a model of the " + lossName() + " loss has no classes");
    }
    requireRoom(margins, outputs);
    int count = Math.min(into.length, classes.length);
    for (int place = 0; place < classes.length; place++) {
      double score = rankingScore(margins, place);
      int rank = Math.min(place, count);
      for (; rank > 0 && score > rankingScore(margins, into[rank - 1]); rank--) {
        if (rank < count) {
          into[rank] = into[rank - 1];
        }
      }
      if (rank < count) {
        into[rank] = place;
      }
    }
    return count;
  }

  private double rankingScore(double[] margins, int place) {
    double margin = !binary ? margins[place] : place == 0 ? 0 : margins[0];
    return Double.isNaN(margin) ? Double.NEGATIVE_INFINITY : margin;
  }

  public void predictBatch(int[] starts, int[] columns, double[] values, int rows, double[] into) {
    requireBatch(starts, columns, values, rows);
    requireRoom(into, rows);
    if (outputs == 1) {
      Dots.dots(weights.forScoring(), starts, columns, values, rows, into, 1);
      for (int row = 0; row < rows; row++) {
        into[row] = prediction(into[row] + intercepts[0], 0);
      }
      return;
    }
    for (int row = 0; row < rows; row++) {
      into[row] = predict(columns, values, starts[row], starts[row + 1], 0, true);
    }
  }

  public void marginsBatch(int[] starts, int[] columns, double[] values, int rows, double[] into) {
    marginsBatch(starts, columns, values, rows, into, outputs);
  }

  public void probabilitiesBatch(
      int[] starts, int[] columns, double[] values, int rows, double[] into) {
    marginsBatch(starts, columns, values, rows, into, requireProbabilities());
    for (int row = 0; row < rows; row++) {
      toProbabilities(into, row * classes.length);
    }
  }

  private void marginsBatch(
      int[] starts, int[] columns, double[] values, int rows, double[] into, int stride) {
    requireBatch(starts, columns, values, rows);
    requireRoom(into, (long) rows * stride);
    if (outputs == 1) {
      Dots.dots(weights.forScoring(), starts, columns, values, rows, into, stride);
      for (int row = 0; row < rows; row++) {
        into[row * stride] += intercepts[0];
      }
      return;
    }
    for (int row = 0; row < rows; row++) {
      margins(columns, values, starts[row], starts[row + 1], 0, into, row * stride, true);
    }
  }

  public int onlyOutput() {
    if (outputs != 1) {
      throw new IllegalStateException(
          "the model has " + outputs + " outputs; use a method that takes or fills one for each");
    }
    return 0;
  }

  /** Returns how many probabilities a row has. */
  public int requireProbabilities() {
    if (!hasProbabilities()) {
      throw new IllegalStateException(
          "the " + lossName() + " loss gives no probabilities; logistic and multinomial do");
    }
    return classes.length;
  }

  public static void requireRoom(double[] into, long needed) {
    if (into.length < needed) {
      throw new IllegalArgumentException(
          "the results need an array of " + needed + ", but it has " + into.length);
    }
  }

  private static void requireEntries(int[] columns, double[] values, int from, int to) {
    Objects.checkFromToIndex(from, to, Math.min(columns.length, values.length));
  }

  private static void requireBatch(int[] starts, int[] columns, double[] values, int rows) {
    if (rows < 0 || rows >= starts.length) {
      throw new IllegalArgumentException(
          "there are " + starts.length + " starts for " + rows + " rows, which need one more");
    }
    for (int row = 0; row < rows; row++) {
      if (starts[row + 1] < starts[row]) {
        throw new IllegalArgumentException("row " + row + " ends before it starts");
      }
    }
    requireEntries(columns, values, starts[0], starts[rows]);
  }

  private String lossName() {
    return parts.loss().name();
  }
}
