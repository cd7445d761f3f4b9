package dev.sprox.loss;

import dev.sprox.kernels.arithmetic.DenseKernels;
import dev.sprox.kernels.arithmetic.LossKernels;
import dev.sprox.kernels.arithmetic.LossKernels.Rows;
import dev.sprox.kernels.layout.Matrix;
import dev.sprox.kernels.memory.Doubles;
import dev.sprox.kernels.memory.Ints;
import dev.sprox.loss.LossSpec.Labels;
import dev.sprox.loss.LossSpec.Sample;
import dev.sprox.parallel.Workers;
import dev.sprox.scoring.Link;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Cox's negative log partial likelihood, with ties by Breslow. A row's label is 1 for an event and
 * 0 if it was censored. Event times cut the rows into groups, and the risk set of group g is the
 * groups from g on. With D the weight of a group's events and R the sum of s·e^m over its risk set,
 *
 * <pre>f(m) = Σ D·log R − Σ s·d·m</pre>
 *
 * <p>A row's slope is a − s·d, where a = s·e^m·Σ D/R over the risk sets that hold it: the events
 * that it is expected to have. The curvatures are the a, whose diagonal bounds the Hessian above.
 */
public final class CoxLoss implements RowLoss, RiskSets {
  public static final LossSpec SPEC =
      new LossSpec("cox", Labels.TIMES, Link.LOG, List.of(), (_, sample) -> new CoxLoss(sample));

  /** Margins up to this size need no shift: their powers and the sums of those stay normal. */
  private static final double MILD_MARGIN = 200;

  /** How far rounding may leave a dual point outside the domain, beside weights that sum to 1. */
  private static final double ROUNDING = 1e-13;

  /** Beyond this many, neighbouring risk sets are so alike that a formed Hessian merges them. */
  private static final int MOST_RISK_SETS = 256;

  private static final double TINY = 1e-300;
  private static final PoissonLoss POISSON = new PoissonLoss();

  private final Ints groupOf;
  private final int groups;

  /** The risk sets of the stated loss hold the user's weights, which do not sum to 1. */
  private final double logTotalWeight;

  /** Four numbers for each group. Folds share one loss, and may be solved at once. */
  @SuppressWarnings("ThreadLocalUsage")
  private final ThreadLocal<Doubles> memory;

  private CoxLoss(Sample sample) {
    double[] times =
        IntStream.range(0, sample.rows())
            .filter(row -> sample.labels().get(row) > 0)
            .mapToDouble(row -> sample.given().get(row) + 0.0)
            .sorted()
            .toArray();
    int distinct = 0;
    for (double time : times) {
      if (distinct == 0 || time > times[distinct - 1]) {
        times[distinct++] = time;
      }
    }
    groups = distinct + 1; // Group 0 left before the first event.
    groupOf = sample.workspace().ints(sample.rows());
    for (int row = 0; row < sample.rows(); row++) {
      int place = Arrays.binarySearch(times, 0, distinct, sample.given().get(row) + 0.0);
      groupOf.set(row, place < 0 ? ~place : place + 1);
    }
    logTotalWeight = sample.logTotalWeight();
    memory = ThreadLocal.withInitial(() -> sample.workspace().doubles(4L * groups));
  }

  private Doubles zeros(int slot) {
    Doubles sums = memory.get().slice((long) slot * groups, groups);
    sums.clear(0, groups);
    return sums;
  }

  @Override
  public boolean smooth() {
    return true;
  }

  @Override
  public boolean couplesRows() {
    return true;
  }

  /** The expected events can't be negative. */
  @Override
  public ScalarLoss slopeLimits() {
    return POISSON;
  }

  @Override
  public double[] nullIntercepts(Doubles labels, Doubles weights, int rows, Workers workers) {
    return new double[1];
  }

  @Override
  public double evaluate(Rows rows, int from, int to) {
    Doubles powers = rows.curvatures();
    Doubles observed = rows.slopes();
    Doubles shifts = zeros(0);
    Doubles events = zeros(1);
    Doubles risks = zeros(2);
    Doubles logRisks = zeros(3);
    shiftMargins(rows, shifts, powers, to);
    DenseKernels.multiply(rows.weights(), rows.labels(), observed, 0, to);
    double linear = DenseKernels.dot(observed, powers, 0, to);
    LossKernels.exp(powers, 0, to);
    DenseKernels.multiply(rows.weights(), powers, powers, 0, to);
    sumByGroup(observed, events, powers, risks, to);
    double risk = TINY;
    for (int g = groups - 1; g > 0; g--) {
      risk += risks.get(g);
      risks.set(g, risk);
      risk = rescale(risk, shifts, g) + TINY;
    }
    logRisks.copyFrom(risks, 1, groups);
    LossKernels.log(logRisks, 1, groups);
    double value =
        DenseKernels.dot(events, logRisks, 0, groups)
            + logTotalWeight * DenseKernels.sum(events, 0, groups);
    Doubles hazards = logRisks;
    double hazard = 0;
    for (int g = 1; g < groups; g++) {
      hazard = rescale(hazard, shifts, g) + events.get(g) / risks.get(g);
      hazards.set(g, hazard);
    }
    for (int i = 0; i < to; i++) {
      powers.set(i, powers.get(i) * hazards.get(groupOf.get(i)));
    }
    DenseKernels.combine(1, powers, -1, observed, rows.slopes(), 0, to);
    return value - linear;
  }

  /** Where powers could overflow, takes from each margin the largest in its group's risk set. */
  private void shiftMargins(Rows rows, Doubles shifts, Doubles out, int count) {
    if (DenseKernels.largestMagnitude(rows.margins(), 0, count) <= MILD_MARGIN) {
      out.copyFrom(rows.margins(), 0, count);
      return;
    }
    for (int g = 0; g < groups; g++) {
      shifts.set(g, -Double.MAX_VALUE);
    }
    for (int i = 0; i < count; i++) {
      if (rows.weights().get(i) > 0) {
        shifts.set(groupOf.get(i), Math.max(shifts.get(groupOf.get(i)), rows.margins().get(i)));
      }
    }
    for (int g = groups - 1; g > 0; g--) {
      shifts.set(g - 1, Math.max(shifts.get(g - 1), shifts.get(g)));
    }
    for (int i = 0; i < count; i++) {
      out.set(
          i, rows.weights().get(i) > 0 ? rows.margins().get(i) - shifts.get(groupOf.get(i)) : 0);
    }
  }

  /** Carries a risk back, or a hazard forward, between the shifts of a group and the one before. */
  private static double rescale(double value, Doubles shifts, int group) {
    double change = shifts.get(group) - shifts.get(group - 1);
    return change == 0 ? value : value * Math.exp(change);
  }

  private void sumByGroup(Doubles x, Doubles sumsOfX, Doubles y, Doubles sumsOfY, int count) {
    for (int i = 0; i < count; i++) {
      int group = groupOf.get(i);
      sumsOfX.add(group, x.get(i));
      sumsOfY.add(group, y.get(i));
    }
  }

  /**
   * a·(v − a mean of the means of v in the risk sets that hold the row). Both means follow from the
   * a: of the Q events expected so far in a risk set, the share P/Q falls to later groups.
   */
  @Override
  public void curvatureProduct(Rows at, Doubles direction, Doubles out, int from, int to) {
    Doubles expected = zeros(0);
    Doubles events = zeros(1);
    Doubles means = zeros(2);
    Doubles kept = zeros(3);
    for (int i = 0; i < to; i++) {
      int group = groupOf.get(i);
      expected.add(group, at.curvatures().get(i));
      events.add(group, at.weights().get(i) * at.labels().get(i));
      means.add(group, at.curvatures().get(i) * direction.get(i));
    }
    double later = 0;
    double mean = 0;
    for (int g = groups - 1; g > 0; g--) {
      double all = later + expected.get(g);
      double earlier = all > events.get(g) ? all - events.get(g) : 0;
      double inverse = 1 / (all + TINY);
      mean = later * inverse * mean + means.get(g) * inverse;
      means.set(g, mean);
      kept.set(g, earlier * inverse);
      later = earlier;
    }
    for (int g = 1; g < groups; g++) {
      mean = kept.get(g) * mean + (1 - kept.get(g)) * means.get(g);
      means.set(g, mean);
    }
    for (int i = 0; i < to; i++) {
      out.set(i, at.curvatures().get(i) * (direction.get(i) - means.get(groupOf.get(i))));
    }
  }

  @Override
  public int couplingRank() {
    return Math.min(groups, MOST_RISK_SETS);
  }

  /** Each risk set's events and mean row, by the recurrence of {@link #curvatureProduct}. */
  @Override
  public void couplingMeans(Rows at, Matrix matrix, Doubles means, Doubles factors) {
    int sets = couplingRank();
    int width = matrix.columns();
    Doubles[] meanOf = new Doubles[sets];
    Arrays.setAll(meanOf, set -> means.slice((long) set * width, width));
    Doubles expected = zeros(0);
    means.clear(0, means.length());
    factors.clear(0, sets);
    double setsPerGroup = (double) sets / groups;
    for (int i = 0; i < matrix.rows(); i++) {
      int set = (int) (groupOf.get(i) * setsPerGroup);
      expected.add(set, at.curvatures().get(i));
      factors.add(set, at.weights().get(i) * at.labels().get(i));
      matrix.axpy(i, at.curvatures().get(i), meanOf[set]);
    }
    double later = 0;
    for (int set = sets - 1; set >= 0; set--) {
      double all = later + expected.get(set) + TINY;
      DenseKernels.combine(
          1 / all,
          meanOf[set],
          later / all,
          meanOf[Math.min(set + 1, sets - 1)],
          meanOf[set],
          0,
          width);
      later = Math.max(0, all - factors.get(set));
    }
  }

  /**
   * Σ a·log(a/s) + Σ (P·log P − Q·log Q), where a = s·d + u, P sums u over later groups, and Q = D
   * + the P of the group before. It is infinite unless Σ u = 0 and no a or P is negative.
   */
  @Override
  public double conjugate(
      Doubles labels,
      Doubles weights,
      Doubles duals,
      double scale,
      Doubles scratch,
      int from,
      int to) {
    Doubles laters = zeros(0);
    Doubles totals = zeros(1);
    DenseKernels.multiply(weights, labels, scratch, 0, to);
    sumByGroup(duals, laters, scratch, totals, to);
    double events = DenseKernels.sum(totals, 0, groups);
    double later = 0;
    double outside = 0;
    for (int g = groups - 1; g >= 0; g--) {
      double own = scale * laters.get(g);
      laters.set(g, later > TINY ? later : TINY);
      later += own;
      outside = -later > outside ? -later : outside;
      totals.add(g, later > TINY ? later : TINY);
    }
    DenseKernels.combine(1, scratch, scale, duals, scratch, 0, to);
    double negative =
        DenseKernels.sumOfMagnitudes(scratch, 0, to) - DenseKernels.sum(scratch, 0, to);
    if (!(outside + Math.abs(later) + negative <= ROUNDING)) {
      return Double.POSITIVE_INFINITY;
    }
    return POISSON.conjugate(labels, weights, duals, scale, scratch, 0, to)
        + events * (1 - logTotalWeight)
        + sumOfXLogX(laters)
        - sumOfXLogX(totals);
  }

  private double sumOfXLogX(Doubles x) {
    Doubles logs = zeros(2);
    logs.copyFrom(x, 0, groups);
    LossKernels.log(logs, 0, groups);
    return DenseKernels.dot(x, logs, 0, groups);
  }

  @Override
  public RiskSets riskSets() {
    return this;
  }

  @Override
  public int groups() {
    return groups;
  }

  @Override
  public int group(int row) {
    return groupOf.get(row);
  }
}
