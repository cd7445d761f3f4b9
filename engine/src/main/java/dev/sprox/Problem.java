package dev.sprox;

import dev.sprox.training.Priors;
import dev.sprox.training.ProblemSpec;
import dev.sprox.training.Provenance;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;

/**
 * What to minimise. Immutable: each method returns a changed copy, and arrays are copied.
 *
 * {@snippet :
 * Problem problem = Problem.logistic(data).l1(1e-5).l2(2e-5);
 * }
 *
 * <p>Over weights w and an intercept b, with row weights s, the objective is
 *
 * <pre>
 * Σ sᵢ·loss(yᵢ, xᵢ·w + b) / Σ sᵢ + l1·‖w‖₁ + (l2/2)·‖w‖² + groupL1·Σ ‖w_g‖₂ + fused·Σ |wⱼ₊₁ − wⱼ|
 * </pre>
 *
 * <p>Every strength starts at 0. The intercept is never penalised or constrained.
 *
 * <p>A bad number, such as a negative strength, throws {@link IllegalArgumentException}. An array
 * that does not fit the data, and bounds that no weight can meet, throw {@link SproxException}.
 */
public final class Problem {
  final Dataset data;
  final ProblemSpec spec;

  private Problem(Dataset data, ProblemSpec spec) {
    this.data = data;
    this.spec = spec;
  }

  /** The loss on this data, with an intercept and no penalty. */
  public static Problem of(Dataset data, Loss loss) {
    return new Problem(data, new ProblemSpec(data.loaded, loss.spec));
  }

  /** Logistic regression. */
  public static Problem logistic(Dataset data) {
    return of(data, Loss.logistic());
  }

  /** Least squares. */
  public static Problem squared(Dataset data) {
    return of(data, Loss.squared());
  }

  /** Whether to fit an intercept. */
  public Problem intercept(boolean fitted) {
    return with(t -> t.intercept = fitted);
  }

  /**
   * Fits each label against the rest, by a loss for two classes. The data may have many classes, or
   * be {@link Dataset#multiLabel multi-label}. Each label is a problem of its own with all the
   * other terms of this one, and must meet the tolerance by itself. The model has an output for
   * each, with its {@link Model#gaps gap}; the fit's objective and gap are their sums.
   */
  public Problem oneVsRest() {
    return with(t -> t.oneVsRest = true);
  }

  /** Adds strength·‖w‖₁. */
  public Problem l1(double strength) {
    return with(t -> t.l1 = Arguments.requireNonNegative("l1", strength));
  }

  /** Adds (strength/2)·‖w‖². */
  public Problem l2(double strength) {
    return with(t -> t.l2 = Arguments.requireNonNegative("l2", strength));
  }

  /** Adds strength·Σ ‖w_g‖₂. Columns with the same number in the array form a group. */
  public Problem groupL1(double strength, int[] groupOfColumn) {
    Arguments.requireNonNegative("group-l1", strength);
    requireLength("groups", groupOfColumn.length, data.columns(), "columns");
    return with(
        t -> {
          t.groupL1 = strength;
          t.groups = groupOfColumn.clone();
        });
  }

  /** Adds strength·Σ |wⱼ₊₁ − wⱼ|. */
  public Problem fused(double strength) {
    return with(t -> t.fused = Arguments.requireNonNegative("fused", strength));
  }

  /** Adds strength·‖D·w‖₁, where D is the rows of {@code matrix}. Its labels are ignored. */
  public Problem generalizedL1(double strength, Dataset matrix) {
    Arguments.requireNonNegative("generalized-l1", strength);
    return with(
        t -> {
          t.generalizedL1 = strength;
          t.generalizedMatrix = matrix.loaded;
        });
  }

  /**
   * Holds the weights to those of an earlier model, so that its rows are not needed again. With its
   * weights m and {@link #precisions} h, and S = Σ sᵢ, it adds (d/2S)·Σ hⱼ·(wⱼ − mⱼ)². A weight
   * that has a precision takes no l2.
   *
   * {@snippet :
   * Model fresh = Sprox.solve(Problem.logistic(data).l2(1e-6).prior(model).precisions(true)).model();
   * }
   *
   * <p>Columns and labels match by name where both sides have names. The new model has those of
   * both, and the prior's numbers for named labels. If the rows lack one of the prior's classes,
   * the intercept is {@link #holdIntercept held}, with a warning.
   *
   * @throws IllegalArgumentException if the model has no precisions, or another link than this loss
   */
  public Problem prior(Model model) {
    if (model.link() != spec.loss.link()
        || model.classes().length > 0 != spec.loss.labels().areClasses()) {
      throw new IllegalArgumentException(
          "a model of the "
              + model.lossName()
              + " loss can't be the prior of the "
              + spec.loss
              + " loss");
    }
    return new Problem(data, Priors.attach(spec, data.loaded, model.asPrior(), model.schema()));
  }

  /**
   * The d of {@link #prior}, 1 by default. Below 1 the old rows count for less, so the model
   * follows a drift sooner.
   */
  public Problem priorWeight(double weight) {
    Arguments.require(
        weight > 0 && Double.isFinite(weight), "the prior's weight", "positive and finite", weight);
    return with(t -> t.priorWeight = weight);
  }

  /** Keeps the {@link #prior}'s intercept, where the rows are too few to fit one. */
  public Problem holdIntercept(boolean held) {
    return with(t -> t.holdsIntercept = held);
  }

  /**
   * Keeps each weight's precision in the model, so that it can be a {@link #prior}. That is hⱼ = Σ
   * sᵢ·loss″ᵢ·xᵢⱼ², plus d times the prior's hⱼ or else S·l2: the diagonal of the Laplace
   * approximation.
   */
  public Problem precisions(boolean kept) {
    return with(t -> t.precisions = kept);
  }

  /** Uses the user's own penalty, in place of every built-in penalty and constraint. */
  public Problem penalty(SeparablePenalty penalty) {
    return with(t -> t.custom = Objects.requireNonNull(penalty));
  }

  /**
   * Multiplies l1, l2 and groupL1 by a factor for each column; 0 leaves a column free, and infinity
   * leaves it out. The columns of a group must have equal factors.
   */
  public Problem penaltyFactors(double[] factors) {
    requireLength("penalty factors", factors.length, data.columns(), "columns");
    return with(
        t ->
            t.penaltyFactors =
                nonNegative("the penalty factor of column", factors, Double.POSITIVE_INFINITY));
  }

  /**
   * Applies l1 and l2 to each weight times its column's standard deviation, as glmnet does. The
   * data stays sparse, and weights and bounds stay in the original units.
   */
  public Problem standardize(boolean scaled) {
    return with(t -> t.standardize = scaled);
  }

  /** Keeps every weight within these bounds, which may be infinite. */
  public Problem bounds(double lower, double upper) {
    requireBounds("", lower, upper);
    return with(
        t -> {
          t.lower = lower;
          t.upper = upper;
          t.lowers = null;
          t.uppers = null;
        });
  }

  /** Keeps each column's weight within its own bounds, which may be infinite. */
  public Problem bounds(double[] lower, double[] upper) {
    requireLength("lower bounds", lower.length, data.columns(), "columns");
    requireLength("upper bounds", upper.length, data.columns(), "columns");
    double[] lowers = lower.clone();
    double[] uppers = upper.clone();
    for (int j = 0; j < lowers.length; j++) {
      if (!(lowers[j] < uppers[j])) {
        requireBounds(" of " + spec.data.describeColumn(j), lowers[j], uppers[j]);
      }
    }
    return with(
        t -> {
          t.lowers = lowers;
          t.uppers = uppers;
        });
  }

  /** Makes the weights add up to this total. */
  public Problem sum(double total) {
    Arguments.require(Double.isFinite(total), "the sum", "finite", total);
    return with(t -> t.sum = total);
  }

  /**
   * Requires A·w = c, where A is the rows of {@code constraints} and c their labels. A second call
   * replaces the first, as with every method here: give all the equalities in one dataset.
   */
  public Problem equalities(Dataset constraints) {
    return with(t -> t.equalities = constraints.loaded);
  }

  /** Weighs each row: 3 counts it three times, and 0 leaves it out. */
  public Problem rowWeights(double[] weights) {
    requireLength("row weights", weights.length, data.rows(), "rows");
    return with(t -> t.rowWeights = nonNegative("the weight of row", weights, Double.MAX_VALUE));
  }

  /** Multiplies the weight of each row by that of its label. Labels not in the map have 1. */
  public Problem classWeights(Map<Double, Double> weightOfLabel) {
    Map<Double, Double> copy = Map.copyOf(weightOfLabel);
    copy.forEach((label, w) -> Arguments.requireNonNegative("the weight of class " + label, w));
    return with(t -> t.classWeights = copy);
  }

  /** Adds a fixed number to each row's margin, such as the logarithm of a Poisson exposure. */
  public Problem offsets(double[] offsets) {
    requireLength("offsets", offsets.length, data.rows(), "rows");
    double[] copy = offsets.clone();
    for (int i = 0; i < copy.length; i++) {
      if (!Double.isFinite(copy[i])) {
        throw new SproxException(
            "the offset of row " + (i + 1) + " (counting from 1) is " + copy[i]);
      }
    }
    return with(t -> t.offsets = copy);
  }

  /** The loss, the size of the data and the terms, for people to read. */
  @Override
  public String toString() {
    return "Problem[" + spec.loss.name() + " on " + data + ", " + Provenance.terms(spec) + "]";
  }

  /** For {@link Loss#cox}: true where a row's time is that of an event, and false if censored. */
  public Problem events(boolean[] observed) {
    requireLength("events", observed.length, data.rows(), "rows");
    return with(t -> t.events = observed.clone());
  }

  private Problem with(Consumer<ProblemSpec> change) {
    return new Problem(data, spec.with(change));
  }

  private static void requireLength(String what, int found, int expected, String unit) {
    if (found != expected) {
      throw new SproxException(
          "there are " + found + " " + what + ", but the data has " + expected + " " + unit);
    }
  }

  private static void requireBounds(String place, double lower, double upper) {
    Arguments.require(
        lower < Double.POSITIVE_INFINITY, "the lower bound" + place, "a number", lower);
    Arguments.require(
        upper > Double.NEGATIVE_INFINITY, "the upper bound" + place, "a number", upper);
    if (lower > upper) {
      throw new SproxException(
          "infeasible: the lower bound" + place + ", " + lower + ", is above the upper, " + upper);
    }
  }

  private static double[] nonNegative(String what, double[] values, double most) {
    double[] copy = Arrays.copyOf(values, values.length);
    for (int i = 0; i < copy.length; i++) {
      if (!(copy[i] >= 0 && copy[i] <= most)) {
        throw new SproxException(
            what
                + " "
                + (i + 1)
                + " (counting from 1) must be "
                + (Double.isFinite(most) ? "finite and " : "")
                + "not negative, but is "
                + copy[i]);
      }
    }
    return copy;
  }
}
