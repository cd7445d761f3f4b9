package dev.sprox.path;

import dev.sprox.SproxException;
import dev.sprox.kernels.Doubles;
import dev.sprox.loss.LossSpec.Labels;
import dev.sprox.objective.Objective;
import dev.sprox.parallel.Workspace;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** A split of the rows that have weight. A fold is the same matrix with some weights at zero. */
public final class Folds {
  private final Objective whole;
  private final int[][] heldOut;
  private final double[] shares;

  private Folds(Objective whole, int[][] heldOut) {
    this.whole = whole;
    this.heldOut = heldOut;
    this.shares =
        Arrays.stream(heldOut)
            .mapToDouble(rows -> IntStream.of(rows).mapToDouble(whole.rowWeights()::get).sum())
            .toArray();
  }

  public static Folds none(Objective whole) {
    return new Folds(whole, new int[0][]);
  }

  /**
   * Shuffles the rows, and deals them out class by class. Counts are dealt as two classes, zero and
   * positive, since no optimum exists without a positive one.
   *
   * @param classes 0 for a regression
   */
  public static Folds deal(
      Objective whole,
      int count,
      Labels kind,
      int classes,
      IntFunction<String> classNames,
      long seed) {
    int[] rows = shuffled(whole, seed);
    if (rows.length < count) {
      throw new SproxException(
          count + " folds need as many rows with weight, but there are " + rows.length);
    }
    boolean counts = kind == Labels.NON_NEGATIVE || kind == Labels.TIMES;
    Doubles labels = whole.labels();
    IntUnaryOperator stratum =
        counts
            ? row -> labels.get(row) > 0 ? 1 : 0
            : row -> classes == 0 ? 0 : (int) Math.max(0, labels.get(row));
    int[] next = new int[Math.max(2, classes) + 1];
    for (int row : rows) {
      next[stratum.applyAsInt(row) + 1]++;
    }
    for (int k = 0; k < next.length - 1; k++) {
      if (next[k + 1] == 1 && (classes > 0 || (counts && k == 1 && whole.intercept()))) {
        throw new SproxException(
            "cross-validation needs two rows with "
                + (counts ? "a positive count" : "the label " + classNames.apply(k))
                + ", but there is only one");
      }
      next[k + 1] += next[k];
    }
    int[][] heldOut = new int[count][];
    Arrays.setAll(heldOut, fold -> new int[(rows.length - 1 - fold) / count + 1]);
    for (int row : rows) {
      int place = next[stratum.applyAsInt(row)]++;
      heldOut[place % count][place / count] = row;
    }
    Arrays.stream(heldOut).forEach(Arrays::sort);
    return new Folds(whole, heldOut);
  }

  private static int[] shuffled(Objective whole, long seed) {
    int[] rows =
        IntStream.range(0, whole.rows()).filter(i -> whole.rowWeights().get(i) > 0).toArray();
    SplittableRandom random = new SplittableRandom(seed);
    for (int last = rows.length - 1; last > 0; last--) {
      int other = random.nextInt(last + 1);
      int row = rows[other];
      rows[other] = rows[last];
      rows[last] = row;
    }
    return rows;
  }

  public int count() {
    return heldOut.length;
  }

  /** The rows that a member leaves out, ascending. */
  public int[] heldOut(int member) {
    return member < count() ? heldOut[member] : new int[0];
  }

  /** The weights of the rows that a fold trains on. They sum to 1. */
  public Doubles trainingWeights(int fold, Workspace workspace) {
    Doubles weights = workspace.doubles(whole.rows());
    weights.copyFrom(whole.rowWeights(), 0, whole.rows());
    for (int row : heldOut[fold]) {
      weights.set(row, 0);
    }
    double rest =
        IntStream.range(0, count()).filter(k -> k != fold).mapToDouble(k -> shares[k]).sum();
    for (int row = 0; row < whole.rows(); row++) {
      weights.set(row, weights.get(row) / rest);
    }
    return weights;
  }

  /**
   * The mean loss of a member's held-out rows.
   *
   * @param margins with the offsets; those of row i start at i·stride + first
   */
  double heldOutLoss(int member, Doubles margins, int stride, int first, RowBlock block) {
    int[] rows = heldOut(member);
    int outputs = whole.outputs();
    double sum = 0;
    for (int from = 0; from < rows.length; from += RowBlock.ROWS) {
      int size = Math.min(RowBlock.ROWS, rows.length - from);
      for (int i = 0; i < size; i++) {
        long row = rows[from + i];
        block.labels().set(i, whole.labels().get(row));
        block.weights().set(i, whole.rowWeights().get(row));
        for (int k = 0; k < outputs; k++) {
          block.margins().set((long) i * outputs + k, margins.get(row * stride + first + k));
        }
      }
      sum += whole.loss().evaluate(block.rows(block.labels(), block.weights()), 0, size);
    }
    return rows.length == 0 ? 0 : sum / shares[member];
  }

  /** Each fold counts by its share of the weight. */
  public Score score(List<Solved> members) {
    double mean = 0;
    for (int fold = 0; fold < count(); fold++) {
      mean += shares[fold] * members.get(fold).heldOutLoss();
    }
    if (!Double.isFinite(mean)) {
      return new Score(Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);
    }
    double variance = 0;
    for (int fold = 0; fold < count(); fold++) {
      double deviation = members.get(fold).heldOutLoss() - mean;
      variance += shares[fold] * deviation * deviation;
    }
    return new Score(mean, Math.sqrt(variance / (count() - 1)));
  }
}
