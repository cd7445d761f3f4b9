package dev.sprox.training;

import dev.sprox.SeparablePenalty;
import dev.sprox.SproxException;
import dev.sprox.data.Loaded;
import dev.sprox.loss.LossSpec;
import dev.sprox.model.Prior;
import dev.sprox.path.Strengths;
import java.util.Arrays;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What a {@code Problem} says. Its fields are written only inside {@link #with}. */
public final class ProblemSpec implements Cloneable {
  public Loaded data;
  public final LossSpec loss;
  public boolean intercept = true;
  public boolean standardize;
  public boolean oneVsRest;
  public double l1;
  public double l2;
  public double groupL1;
  public double fused;
  public double generalizedL1;
  public double lower = Double.NEGATIVE_INFINITY;
  public double upper = Double.POSITIVE_INFINITY;
  public @Nullable Double sum;
  public Map<Double, Double> classWeights = Map.of();
  public int @Nullable [] groups;
  public double @Nullable [] lowers;
  public double @Nullable [] uppers;
  public double @Nullable [] penaltyFactors;
  public double @Nullable [] rowWeights;
  public double @Nullable [] offsets;
  public boolean @Nullable [] events;
  public @Nullable Loaded generalizedMatrix;
  public @Nullable Loaded equalities;
  public @Nullable SeparablePenalty custom;

  /** In the data's columns. The data's schema then also has the names that only the prior had. */
  public @Nullable Prior prior;

  public double priorWeight = 1;
  public boolean holdsIntercept;
  public boolean precisions;

  /** The prior's number for each of the data's named labels. */
  Map<Double, Double> relabelled = Map.of();

  /** Set where several problems share one that was made beforehand. */
  @Nullable WorkingMatrix working;

  public ProblemSpec(Loaded data, LossSpec loss) {
    this.data = data;
    this.loss = loss;
  }

  /** A changed copy. */
  public ProblemSpec with(Consumer<ProblemSpec> change) {
    try {
      ProblemSpec copy = (ProblemSpec) clone();
      change.accept(copy);
      return copy;
    } catch (CloneNotSupportedException e) {
      throw new AssertionError(e);
    }
  }

  /** The problem at one strength of a path. */
  ProblemSpec atStrength(double lambda, Strengths grid) {
    return grid.ofPrior()
        ? with(p -> p.priorWeight = lambda)
        : withSparsity(grid.l1Ratio() * lambda)
            .with(p -> p.l2 = l2 + (1 - grid.l1Ratio()) * lambda);
  }

  ProblemSpec withSparsity(double strength) {
    return with(groups == null ? p -> p.l1 = strength : p -> p.groupL1 = strength);
  }

  /** The model's: a prior may have more than the data. */
  int columns() {
    return Math.max(data.columns(), prior == null ? 0 : prior.weights().columns());
  }

  double relabel(double label) {
    return relabelled.isEmpty() ? label + 0.0 : relabelled.getOrDefault(label + 0.0, label + 0.0);
  }

  /**
   * With plain terms for the columns that only the prior has, and an infinite penalty factor as
   * bounds at zero.
   */
  ProblemSpec completed() {
    int width = columns();
    ProblemSpec padded =
        width == data.columns()
            ? this
            : with(
                p -> {
                  p.penaltyFactors = pad(penaltyFactors, width, 1);
                  p.lowers = pad(lowers, width, Double.NEGATIVE_INFINITY);
                  p.uppers = pad(uppers, width, Double.POSITIVE_INFINITY);
                  if (groups != null) {
                    int next = IntStream.of(groups).max().orElse(0) + 1;
                    p.groups =
                        IntStream.concat(
                                IntStream.of(groups),
                                IntStream.range(groups.length, width).map(j -> next + j))
                            .toArray();
                  }
                });
    return padded.penaltyFactors != null
            && DoubleStream.of(padded.penaltyFactors).anyMatch(Double::isInfinite)
        ? padded.excluding(padded.penaltyFactors)
        : padded;
  }

  private ProblemSpec excluding(double[] factors) {
    double[] low = new double[factors.length];
    double[] high = new double[factors.length];
    for (int j = 0; j < factors.length; j++) {
      if (Double.isFinite(factors[j])) {
        low[j] = lowers == null ? lower : lowers[j];
        high[j] = uppers == null ? upper : uppers[j];
      } else if (!allows(j, 0)) {
        throw new SproxException(
            "infeasible: "
                + data.describeColumn(j)
                + " has an infinite penalty factor, but its bounds exclude 0");
      }
    }
    return with(
        p -> {
          p.lowers = low;
          p.uppers = high;
          p.penaltyFactors =
              DoubleStream.of(factors)
                  .map(factor -> Double.isFinite(factor) ? factor : 1)
                  .toArray();
        });
  }

  private static double @Nullable [] pad(double @Nullable [] values, int length, double rest) {
    if (values == null) {
      return null;
    }
    double[] longer = Arrays.copyOf(values, length);
    Arrays.fill(longer, values.length, length, rest);
    return longer;
  }

  boolean couplesWeights() {
    return fused > 0 || generalizedL1 > 0 || sum != null || equalities != null;
  }

  /** Whether a column with no entries may fail {@link #restsAtZero}. */
  boolean mayMoveEmptyColumns() {
    return custom != null || lowers != null || uppers != null || lower > 0 || upper < 0;
  }

  /** Whether the column's own penalty and bounds are least at zero, and cost nothing there. */
  boolean restsAtZero(int column) {
    if (custom != null) {
      return custom.value(column, 0) == 0 && custom.prox(column, 0, 1) == 0;
    }
    return allows(column, 0);
  }

  boolean allows(int column, double weight) {
    return (lowers == null ? lower : lowers[column]) <= weight
        && (uppers == null ? upper : uppers[column]) >= weight;
  }
}
