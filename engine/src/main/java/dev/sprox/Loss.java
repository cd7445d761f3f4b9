package dev.sprox;

import dev.sprox.loss.AbsoluteLoss;
import dev.sprox.loss.BinomialLoss;
import dev.sprox.loss.CoxLoss;
import dev.sprox.loss.CustomLoss;
import dev.sprox.loss.GammaLoss;
import dev.sprox.loss.HingeLoss;
import dev.sprox.loss.HuberLoss;
import dev.sprox.loss.LogisticLoss;
import dev.sprox.loss.LossSpec;
import dev.sprox.loss.MultinomialLoss;
import dev.sprox.loss.NegativeBinomialLoss;
import dev.sprox.loss.PoissonLoss;
import dev.sprox.loss.QuantileLoss;
import dev.sprox.loss.ScalarLoss;
import dev.sprox.loss.SquaredHingeLoss;
import dev.sprox.loss.SquaredLoss;
import dev.sprox.loss.TweedieLoss;
import dev.sprox.scoring.Link;
import dev.sprox.scoring.Measure;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * What a row costs, given its label y and its margin m = x·w + b. A binary loss takes any two
 * labels, and the larger is y = +1.
 */
public final class Loss {
  private static final List<Loss> BUILT_IN =
      List.of(
          logistic(),
          hinge(),
          squaredHinge(),
          squared(),
          absolute(),
          huber(1),
          poisson(),
          multinomial(),
          gamma(),
          tweedie(1.5),
          negativeBinomial(1),
          quantile(0.5),
          cox());

  final LossSpec spec;

  private Loss(LossSpec spec) {
    this.spec = spec;
  }

  /** Every loss that has a {@link #named name}, with its parameters at their defaults. */
  public static List<Loss> builtIn() {
    return BUILT_IN;
  }

  /**
   * The built-in loss of this {@link #name}, in any case, with its parameters at their defaults.
   *
   * @throws IllegalArgumentException if there is none
   */
  public static Loss named(String name) {
    Optional<Loss> found =
        BUILT_IN.stream().filter(loss -> loss.name().equalsIgnoreCase(name)).findAny();
    Arguments.require(found.isPresent(), "the loss", "one of " + BUILT_IN, name);
    return found.orElseThrow();
  }

  /**
   * log(1 + e^(−ym)), for two classes. Three or more distinct labels from 0 to 1 are shares of
   * successes, with the loss log(1 + e^m) − ym; give the trials as row weights.
   */
  public static Loss logistic() {
    return new Loss(LogisticLoss.SPEC);
  }

  /** max(0, 1 − ym), for two classes: the support vector machine. */
  public static Loss hinge() {
    return new Loss(HingeLoss.SPEC);
  }

  /** max(0, 1 − ym)², for two classes. */
  public static Loss squaredHinge() {
    return new Loss(SquaredHingeLoss.SPEC);
  }

  /** (y − m)²/2. {@link #with With} an "epsilon" ε, it is max(0, |y − m| − ε)²/2. */
  public static Loss squared() {
    return new Loss(SquaredLoss.SPEC);
  }

  /** |y − m|. {@link #with With} an "epsilon" ε, it is max(0, |y − m| − ε). */
  public static Loss absolute() {
    return new Loss(AbsoluteLoss.SPEC);
  }

  /** r²/2 where |r| ≤ delta, and delta·(|r| − delta/2) beyond, with r = y − m. */
  public static Loss huber(double delta) {
    return new Loss(HuberLoss.SPEC).with("huber-delta", delta);
  }

  /** e^m − ym, for counts y ≥ 0. */
  public static Loss poisson() {
    return new Loss(PoissonLoss.SPEC);
  }

  /** log Σₖ e^(mₖ) − m_y, with weights and an intercept for each class. */
  public static Loss multinomial() {
    return new Loss(MultinomialLoss.SPEC);
  }

  /** y·e^(−m) + m, for amounts y > 0. */
  public static Loss gamma() {
    return new Loss(GammaLoss.SPEC);
  }

  /** e^((2−p)m)/(2 − p) + y·e^((1−p)m)/(p − 1), for amounts y ≥ 0 and a power p between 1 and 2. */
  public static Loss tweedie(double power) {
    return new Loss(TweedieLoss.SPEC).with("tweedie-power", power);
  }

  /** (y + 1/θ)·log(1 + θe^m) − ym, for counts y ≥ 0 whose variance is mean + θ·mean². */
  public static Loss negativeBinomial(double dispersion) {
    return new Loss(NegativeBinomialLoss.SPEC).with("dispersion", dispersion);
  }

  /** max(q·r, (q − 1)·r), with r = y − m. Its model predicts the label's quantile q. */
  public static Loss quantile(double q) {
    return new Loss(QuantileLoss.SPEC).with("quantile", q);
  }

  /**
   * Cox's negative log partial likelihood, with ties by Breslow. The labels are times, and it needs
   * {@link Problem#events}. It fits no intercept. Its model predicts the hazard e^m relative to the
   * mean training row, whose margin the model's intercept takes off.
   */
  public static Loss cox() {
    return new Loss(CoxLoss.SPEC);
  }

  /** The user's own loss. Its model predicts the margin. */
  public static Loss of(SmoothLoss loss) {
    return new Loss(new CustomLoss(Objects.requireNonNull(loss)).spec());
  }

  /** The name on the command line and in a model. */
  public String name() {
    return spec.name();
  }

  /** Whether its labels are classes, and not amounts. */
  public boolean classifies() {
    return spec.labels().areClasses();
  }

  /** The values of its parameters, by the names of their flags, such as "huber-delta". */
  public Map<String, Double> parameters() {
    return spec.values();
  }

  /** The measures that suit it, given the number of classes if it {@link #classifies}. */
  public List<Measure> measures(int classes) {
    return spec.measures(classes);
  }

  /**
   * What one row adds to the {@link Measure#DEVIANCE} or the {@link Measure#LOSS}, as a function of
   * its label and its margin. It is NaN for a label that the loss does not take. Of two classes, 1
   * is the positive one and 0 or −1 the other; the logistic loss also takes shares between 0 and 1.
   *
   * @throws IllegalArgumentException for another measure, and for the multinomial and Cox losses
   */
  public DoubleBinaryOperator perRow(Measure measure) {
    Arguments.require(
        measure == Measure.LOSS || measure == Measure.DEVIANCE,
        "the measure",
        "the loss or the deviance",
        measure.id());
    ScalarLoss loss = spec.ofOneRow();
    if (classifies()) {
      return (y, m) -> {
        boolean share = y > 0 && y < 1 && spec.link() == Link.LOGIT;
        ScalarLoss own = share ? new BinomialLoss() : loss;
        double label = share ? y : y == 1 ? 1 : y == 0 || y == -1 ? -1 : Double.NaN;
        return Double.isNaN(label)
            ? label
            : measure == Measure.LOSS ? own.value(label, m) : own.deviance(label, m);
      };
    }
    double least = spec.labels().least();
    return (y, m) ->
        y < least ? Double.NaN : measure == Measure.LOSS ? loss.value(y, m) : loss.deviance(y, m);
  }

  /** What one of its {@link #parameters} means and may be, as a line of help. */
  public String describe(String parameter) {
    return spec.parameter(parameter).meaning() + ": " + spec.parameter(parameter).rule();
  }

  /**
   * A copy with another value for one of its {@link #parameters}.
   *
   * @throws IllegalArgumentException if it has no such parameter, or the value is out of range
   */
  public Loss with(String parameter, double value) {
    return new Loss(spec.with(parameter, value));
  }

  /** Losses are equal if their kinds and parameters are, or if the user's own losses are. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Loss loss && spec.equals(loss.spec);
  }

  @Override
  public int hashCode() {
    return Objects.hash(name(), parameters());
  }

  @Override
  public String toString() {
    return spec.name();
  }
}
