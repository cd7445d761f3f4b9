package dev.sprox.path;

import dev.sprox.SproxException;
import dev.sprox.kernels.arithmetic.DenseKernels;
import dev.sprox.kernels.arithmetic.LossKernels.Rows;
import dev.sprox.kernels.memory.Doubles;
import dev.sprox.loss.LossSpec.Labels;
import dev.sprox.model.Score;
import dev.sprox.objective.Objective;
import dev.sprox.parallel.Workers;
import dev.sprox.parallel.Workspace;
import dev.sprox.scoring.Measure;
import dev.sprox.scoring.internal.Tally;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A split of the rows that have weight. A fold is the same matrix with some weights at zero. */
public final class Folds {
  private final Objective whole;
  private final int[] foldOf;
  private final boolean inTimeOrder;
  private final int[][] scored;
  private final double[] shares;

  /** Room for a loss that couples its rows, and so must see them all. */
  private @Nullable Rows allRows;

  private Folds(Objective whole, int[] foldOf, boolean inTimeOrder) {
    this.whole = whole;
    this.foldOf = foldOf;
    this.inTimeOrder = inTimeOrder;
    int[] sizes = new int[IntStream.of(foldOf).max().orElse(-1) + 2];
    for (int fold : foldOf) {
      sizes[fold + 1]++;
    }
    this.scored = new int[sizes.length - 1][];
    Arrays.setAll(scored, fold -> new int[sizes[fold + 1]]);
    for (int row = foldOf.length - 1; row >= 0; row--) {
      if (foldOf[row] >= 0) {
        scored[foldOf[row]][--sizes[foldOf[row] + 1]] = row;
      }
    }
    this.shares = Arrays.stream(scored).mapToDouble(this::share).toArray();
  }

  public static Folds none(Objective whole) {
    return new Folds(whole, new int[0], false);
  }

  /**
   * Splits the rows, and checks that each fold has an optimum: given an intercept it must train on
   * every class, or on a positive count or an event. Those two are dealt as classes are.
   *
   * @param classes 0 for a regression
   */
  public static Folds deal(
      Objective whole,
      FoldPlan plan,
      Labels kind,
      int classes,
      IntFunction<String> classNames,
      long seed,
      Workers workers,
      Workspace workspace) {
    boolean counts = kind == Labels.NON_NEGATIVE || kind == Labels.TIMES;
    Doubles labels = whole.labels();
    IntUnaryOperator stratum =
        row -> {
          workers.checkpointAt(row);
          return counts
              ? (labels.get(row) > 0 ? 1 : 0)
              : classes == 0 ? 0 : (int) Math.max(0, labels.get(row));
        };
    int strata = Math.max(2, classes);
    Folds folds = new Folds(whole, plan.assign(whole, stratum, strata, seed), plan.times() != null);
    int[] totals = new int[strata];
    IntStream.range(0, whole.rows())
        .filter(i -> whole.rowWeights().get(i) > 0)
        .forEach(i -> totals[stratum.applyAsInt(i)]++);
    for (int fold = 0; fold < folds.count(); fold++) {
      int[] left = totals.clone();
      IntStream.of(folds.heldOut(fold)).forEach(row -> left[stratum.applyAsInt(row)]--);
      for (int k = 0; k < strata; k++) {
        if (left[k] == 0 && whole.intercept() && (classes > 0 || (counts && k == 1))) {
          String what =
              kind == Labels.TIMES
                  ? "an event"
                  : counts ? "a positive count" : "the label " + classNames.apply(k);
          throw new SproxException(
              totals[k] == 1
                  ? "cross-validation needs two rows with " + what + ", but there is only one"
                  : "fold " + (fold + 1) + " has no row with " + what + " to train on");
        }
      }
    }
    if (whole.loss().couplesRows()) {
      int n = whole.rows();
      folds.allRows =
          new Rows(
              labels,
              workspace.doubles(n),
              workspace.doubles(n),
              workspace.doubles(n),
              workspace.doubles(n));
    }
    return folds;
  }

  public int count() {
    return scored.length;
  }

  /** The fold that scores each row, or −1. Read only. */
  public int[] foldOfRow() {
    return foldOf;
  }

  /** The rows that score a fold, ascending. */
  public int[] scored(int fold) {
    return scored[fold];
  }

  /** The rows that a member does not train on, ascending: its own, and in time order later ones. */
  public int[] heldOut(int member) {
    return member >= count()
        ? new int[0]
        : inTimeOrder
            ? IntStream.range(0, foldOf.length).filter(i -> foldOf[i] >= member).toArray()
            : scored[member];
  }

  /** The share of the weight that a fold trains on. */
  public double trainingShare(int fold) {
    return 1 - share(heldOut(fold));
  }

  private double share(int[] rows) {
    return IntStream.of(rows).mapToDouble(whole.rowWeights()::get).sum();
  }

  /** The weights of the rows that a fold trains on. They sum to 1. */
  public Doubles trainingWeights(int fold, Workspace workspace) {
    Doubles weights = workspace.doubles(whole.rows());
    weights.copyFrom(whole.rowWeights(), 0, whole.rows());
    for (int row : heldOut(fold)) {
      weights.set(row, 0);
    }
    DenseKernels.combine(
        1 / DenseKernels.sum(weights, 0, whole.rows()),
        weights,
        0,
        weights,
        weights,
        0,
        whole.rows());
    return weights;
  }

  /**
   * The mean loss of a member's held-out rows.
   *
   * @param margins with the offsets; those of row i start at i·stride + first
   */
  double heldOutLoss(int member, Doubles margins, int stride, int first, RowBlock block) {
    if (member >= count()) {
      return 0;
    } else if (allRows != null) {
      return addedLoss(member, margins, stride, first, allRows) / shares[member];
    }
    int[] rows = scored[member];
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
    return sum / shares[member];
  }

  /** What a fold's rows add to the loss of those it trains on (Verweij, van Houwelingen). */
  private synchronized double addedLoss(int fold, Doubles margins, int stride, int first, Rows at) {
    for (int row = 0; row < whole.rows(); row++) {
      at.margins().set(row, margins.get((long) row * stride + first));
      at.weights().set(row, inTimeOrder && foldOf[row] > fold ? 0 : whole.rowWeights().get(row));
    }
    double with = whole.loss().evaluate(at, 0, whole.rows());
    IntStream.of(scored[fold]).forEach(row -> at.weights().set(row, 0));
    return with - whole.loss().evaluate(at, 0, whole.rows());
  }

  /** The mean of a figure of each fold. */
  public Score score(Measure measure, IntToDoubleFunction ofFold) {
    return Score.mean(measure, IntStream.range(0, count()).mapToDouble(ofFold).toArray(), shares)
        .comparable(measure);
  }

  public Score scoreTallies(Measure measure, IntFunction<Tally> ofFold) {
    return Score.of(measure, IntStream.range(0, count()).mapToObj(ofFold).toList())
        .comparable(measure);
  }
}
