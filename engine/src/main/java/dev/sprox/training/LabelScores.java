package dev.sprox.training;

import dev.sprox.kernels.memory.Doubles;
import dev.sprox.loss.LossSpec.Labels;
import dev.sprox.model.Score;
import dev.sprox.objective.Objective;
import dev.sprox.path.FoldPlan;
import dev.sprox.path.Folds;
import dev.sprox.scoring.Measure;
import dev.sprox.scoring.internal.Tally;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Held-out scores of one against the rest: the loss summed over the labels, the AUC averaged over
 * them, and as accuracy the share of rows whose top label is one of their own.
 */
final class LabelScores {
  final Folds folds;
  final Doubles[] trainingWeights;
  final Measure measure;
  final List<Score> losses = new ArrayList<>();
  final List<Score> measured = new ArrayList<>();
  private final LabelProblems labels;
  private final Objective whole;
  private final int points;

  /** By fold and point, and then by label; NaN where the label has no fit or no AUC. */
  private final double[][] labelLosses;

  private final double[][] labelAucs;

  /** By point and row: the largest margin among the row's own labels, and among the others. */
  private final Doubles largest;

  LabelScores(LabelProblems labels, FoldPlan plan, int points) {
    this.labels = labels;
    this.points = points;
    this.measure = plan.measure();
    if (!List.of(Measure.LOSS, Measure.ACCURACY, Measure.AUC).contains(measure)) {
      throw new IllegalArgumentException(
          measure.id() + " does not measure one against the rest; these do: loss, accuracy, auc");
    }
    this.whole = labels.objective(labels.workspace);
    this.folds = plan.count() == 0 ? Folds.none(whole) : deal(plan);
    this.trainingWeights = new Doubles[folds.count()];
    Arrays.setAll(trainingWeights, fold -> folds.trainingWeights(fold, labels.workspace));
    this.labelLosses = new double[folds.count() * points][labels.classes.length];
    this.labelAucs = new double[folds.count() * points][labels.classes.length];
    Arrays.stream(labelAucs).forEach(aucs -> Arrays.fill(aucs, Double.NaN));
    this.largest =
        labels.workspace.doubles(measure == Measure.ACCURACY ? 2L * points * whole.rows() : 0);
    for (long at = 0; at < largest.length(); at++) {
      largest.set(at, Double.NEGATIVE_INFINITY);
    }
  }

  /** Classes are spread evenly over the folds. Rows that list their labels are dealt at random. */
  private Folds deal(FoldPlan plan) {
    boolean listed = labels.problem.data.storage().multiLabel();
    for (int row = 0; !listed && row < whole.rows(); row++) {
      whole
          .labels()
          .set(row, Math.max(0, labels.classOf(labels.problem.data.storage().label(row))));
    }
    return Folds.deal(
        whole,
        plan,
        listed ? Labels.REAL : Labels.MANY_CLASSES,
        listed ? 0 : labels.classes.length,
        labels::name,
        labels.options.seed,
        labels.workers,
        labels.workspace);
  }

  /** A label that all or none of a fold's training rows have is left out of that fold. */
  boolean canTrain(int label, int fold) {
    return IntStream.range(0, whole.rows())
            .filter(row -> trainingWeights[fold].get(row) > 0)
            .map(row -> labels.fits.sign(row, label))
            .distinct()
            .count()
        == 2;
  }

  /** Takes a label's fits without a fold, point by point. */
  Consumer<Result> sink(int label, int fold) {
    AtomicInteger point = new AtomicInteger();
    return fit -> add(label, fold, point.getAndIncrement(), fit);
  }

  private synchronized void add(int label, int fold, int point, Result fit) {
    Tally loss = tally(Measure.LOSS);
    Tally auc = tally(Measure.AUC);
    for (int row : folds.scored(fold)) {
      double[] margin = {
        whole.matrix().dot(row, fit.weights()) + fit.intercepts()[0] + whole.offset(row)
      };
      int sign = labels.fits.sign(row, label);
      loss.add(sign > 0 ? 1 : 0, false, margin, whole.rowWeights().get(row));
      if (measure == Measure.AUC) {
        auc.add(sign > 0 ? 1 : 0, false, margin, whole.rowWeights().get(row));
      } else if (measure == Measure.ACCURACY) {
        long at = place(point, row) + (sign > 0 ? 0 : 1);
        largest.set(at, Math.max(largest.get(at), margin[0]));
      }
    }
    labelLosses[fold * points + point][label] = loss.result();
    labelAucs[fold * points + point][label] = auc.result();
  }

  private Tally tally(Measure of) {
    return new Tally(
        of, labels.problem.loss.link(), (y, m) -> whole.scalarLoss().value(2 * y - 1, m));
  }

  private long place(int point, int row) {
    return 2 * ((long) point * whole.rows() + row);
  }

  /** Scores the points that were finished, and returns the first of the best. */
  int finish(int finished) {
    int best = 0;
    for (int next = 0; next < finished && folds.count() > 0; next++) {
      int point = next;
      losses.add(folds.score(Measure.LOSS, fold -> of(Measure.LOSS, fold, point)));
      measured.add(folds.score(measure, fold -> of(measure, fold, point)));
      double gain = measured.get(point).mean() - measured.get(best).mean();
      best = gain * (measure.largerIsBetter() ? 1 : -1) > 0 ? point : best;
    }
    return best;
  }

  private double of(Measure which, int fold, int point) {
    if (which == Measure.LOSS) {
      return Arrays.stream(labelLosses[fold * points + point]).sum();
    } else if (which == Measure.AUC) {
      return Arrays.stream(labelAucs[fold * points + point])
          .filter(Double::isFinite)
          .average()
          .orElse(Double.NaN);
    }
    double right = 0;
    double total = 0;
    for (int row : folds.scored(fold)) {
      boolean hit = largest.get(place(point, row)) > largest.get(place(point, row) + 1);
      right += hit ? whole.rowWeights().get(row) : 0;
      total += whole.rowWeights().get(row);
    }
    return right / total;
  }
}
