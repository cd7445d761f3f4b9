package dev.sprox;

import dev.sprox.loss.AbsoluteLoss;
import dev.sprox.loss.CustomLoss;
import dev.sprox.loss.HingeLoss;
import dev.sprox.loss.HuberLoss;
import dev.sprox.loss.LogisticLoss;
import dev.sprox.loss.MultinomialLoss;
import dev.sprox.loss.PoissonLoss;
import dev.sprox.loss.RowLoss;
import dev.sprox.loss.SquaredHingeLoss;
import dev.sprox.loss.SquaredLoss;
import java.util.Objects;
import java.util.function.IntFunction;

/**
 * What a row costs, given its label y and its margin m = x·w + b. A binary loss takes any two
 * labels, and the larger is y = +1.
 */
public final class Loss {
  /** The labels that a loss takes. */
  enum Labels {
    TWO_CLASSES,
    MANY_CLASSES,
    REAL,
    COUNTS
  }

  final Labels labels;
  private final String name;
  private final IntFunction<RowLoss> forClasses;

  private Loss(String name, Labels labels, IntFunction<RowLoss> forClasses) {
    this.name = name;
    this.labels = labels;
    this.forClasses = forClasses;
  }

  private static Loss scalar(RowLoss loss, Labels labels) {
    return new Loss(loss.name(), labels, _ -> loss);
  }

  /** log(1 + e^(−ym)), for two classes. */
  public static Loss logistic() {
    return scalar(new LogisticLoss(), Labels.TWO_CLASSES);
  }

  /** max(0, 1 − ym), for two classes: the support vector machine. */
  public static Loss hinge() {
    return scalar(new HingeLoss(), Labels.TWO_CLASSES);
  }

  /** max(0, 1 − ym)², for two classes. */
  public static Loss squaredHinge() {
    return scalar(new SquaredHingeLoss(), Labels.TWO_CLASSES);
  }

  /** (y − m)²/2. */
  public static Loss squared() {
    return scalar(new SquaredLoss(), Labels.REAL);
  }

  /** |y − m|. */
  public static Loss absolute() {
    return scalar(new AbsoluteLoss(), Labels.REAL);
  }

  /** r²/2 where |r| ≤ delta, and delta·(|r| − delta/2) beyond, with r = y − m. */
  public static Loss huber(double delta) {
    Arguments.require(delta > 0 && Double.isFinite(delta), "Huber's delta", "positive", delta);
    return scalar(new HuberLoss(delta), Labels.REAL);
  }

  /** e^m − ym, for counts y ≥ 0. */
  public static Loss poisson() {
    return scalar(new PoissonLoss(), Labels.COUNTS);
  }

  /** log Σₖ e^(mₖ) − m_y, with weights and an intercept for each class. */
  public static Loss multinomial() {
    return new Loss("multinomial", Labels.MANY_CLASSES, MultinomialLoss::new);
  }

  /** The user's own loss. Its model predicts the margin. */
  public static Loss of(SmoothLoss loss) {
    return scalar(new CustomLoss(Objects.requireNonNull(loss)), Labels.REAL);
  }

  /** The name on the command line and in a model. */
  public String name() {
    return name;
  }

  RowLoss create(int classes) {
    return forClasses.apply(classes);
  }

  @Override
  public String toString() {
    return name;
  }
}
