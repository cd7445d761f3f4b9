package dev.sprox;

import dev.sprox.path.FoldPlan;
import dev.sprox.scoring.Measure;
import java.util.Objects;

/**
 * How cross-validation splits the rows, and what it chooses by. Immutable: each method returns a
 * changed copy, and arrays are copied.
 *
 * {@snippet :
 * Validation byPatient = Validation.folds(5).groups(new int[] {7, 7, 3, 9}).measure(dev.sprox.scoring.Measure.AUC);
 * }
 */
public final class Validation {
  final FoldPlan plan;

  private Validation(FoldPlan plan) {
    this.plan = plan;
  }

  /** This many folds, dealt by the options' seed with each class spread evenly, and the loss. */
  public static Validation folds(int count) {
    Arguments.require(count >= 2, "folds", "2 or more", count);
    return new Validation(new FoldPlan(count, null, null, Measure.LOSS));
  }

  /**
   * Keeps rows with the same number in one fold, in place of any {@link #times}. With no more
   * numbers than folds, each is a fold of its own, in ascending order.
   */
  public Validation groups(int[] groupOfRow) {
    return new Validation(new FoldPlan(plan.count(), groupOfRow.clone(), null, plan.measure()));
  }

  /**
   * Cuts the rows into one more period than there are folds, in place of any {@link #groups}. Each
   * period but the first is scored by a fit on those before it. Equal times stay together, so few
   * distinct times make fewer folds.
   */
  public Validation times(double[] timeOfRow) {
    double[] copy = timeOfRow.clone();
    for (double time : copy) {
      Arguments.require(Double.isFinite(time), "each row's time", "finite", time);
    }
    return new Validation(new FoldPlan(plan.count(), null, copy, plan.measure()));
  }

  /** Chooses by this measure: one of the loss's {@link Loss#measures}. */
  public Validation measure(Measure measure) {
    return new Validation(
        new FoldPlan(plan.count(), plan.groups(), plan.times(), Objects.requireNonNull(measure)));
  }
}
