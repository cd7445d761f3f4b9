package dev.sprox.training;

import dev.sprox.kernels.arithmetic.LossKernels.Rows;
import dev.sprox.kernels.memory.Doubles;
import dev.sprox.loss.LossSpec;
import dev.sprox.loss.LossSpec.Labels;
import dev.sprox.loss.RowLoss;
import dev.sprox.loss.ScalarLoss;
import dev.sprox.parallel.Workers;
import dev.sprox.parallel.Workspace;
import dev.sprox.solver.Snapshot;
import java.time.Duration;
import java.util.Arrays;
import java.util.OptionalDouble;

/**
 * The answer of a solve that is stopped in its set-up: zero weights, the loss's guess of the
 * intercept, and the gap to an exact fit. The set-up makes a dozen passes over the rows, through
 * code that a new JVM interprets. This reads the labels once or twice, on the heap.
 */
final class InterceptOnly {
  /** With fewer rows the set-up is as quick. */
  private static final int LEAST_ROWS = 2048;

  /** Few enough to stay on the scalar kernels. Also the rows that are read at a time. */
  private static final int MOST_CLASSES = 256;

  /** Far above the rounding of the sums, relative to the objective. */
  private static final double ROUNDING = 1e-12;

  double[] classes = {};
  double[] intercepts = {0};

  /** Not finite if the labels are bad, or have too many classes. */
  double gap = Double.NaN;

  private double objective;
  private final ProblemSpec problem;
  private final Doubles given;
  private final double[] labels = new double[MOST_CLASSES];
  private final double[] weights = new double[MOST_CLASSES];

  /** Whether zero weights are feasible and free, and a row's loss depends on its label alone. */
  static boolean suits(ProblemSpec problem) {
    return problem.data.rows() >= LEAST_ROWS
        && !problem.data.storage().multiLabel()
        && problem.loss.labels() != Labels.TIMES
        && problem.offsets == null
        && problem.prior == null
        && !problem.precisions
        && problem.custom == null
        && problem.equalities == null
        && (problem.sum == null || problem.sum == 0)
        && problem.lowers == null
        && problem.lower <= 0
        && problem.upper >= 0;
  }

  InterceptOnly(ProblemSpec problem, Doubles given, Workers workers, Workspace workspace) {
    this.problem = problem;
    this.given = given;
    Arrays.fill(weights, 1);
    if (problem.loss.labels().areClasses()) {
      workers.unstoppably(() -> fitClasses(workers, workspace));
    } else {
      fitAmounts((ScalarLoss) problem.loss.create(LossSpec.Sample.empty(0, workspace)));
    }
  }

  Snapshot snapshot(String solver, long nanos) {
    boolean penalised = problem.l1 + problem.l2 + problem.groupL1 > 0 || problem.couplesWeights();
    double allowed = Math.max(0, gap) + ROUNDING * Math.abs(objective);
    OptionalDouble bound = penalised ? OptionalDouble.of(allowed) : OptionalDouble.empty();
    return new Snapshot(solver, 0, objective, bound, Duration.ofNanos(nanos));
  }

  /** Returns how many rows it read: none at the end. */
  private int read(int from) {
    int count = Math.min(labels.length, problem.data.rows() - from);
    given.read(from, labels, 0, count);
    if (problem.rowWeights != null) {
      System.arraycopy(problem.rowWeights, from, weights, 0, count);
    }
    return count;
  }

  /** Without features, the rows of a class are one row with their total weight. */
  private void fitClasses(Workers workers, Workspace workspace) {
    double[] found = new double[MOST_CLASSES + 1];
    double[] totals = new double[MOST_CLASSES + 1];
    int size = 0;
    for (int from = 0, count; (count = read(from)) > 0; from += count) {
      size = addToClasses(count, found, totals, size);
      if (size > MOST_CLASSES || (size > 0 && Double.isNaN(found[size - 1]))) {
        return;
      }
    }
    double[] classTotals = Arrays.copyOf(totals, size);
    ProblemSpec merged = problem.with(p -> p.rowWeights = classTotals);
    Doubles distinct = workspace.doubles(Arrays.copyOf(found, size));
    Targets targets = new Targets(merged, distinct, workers, workspace);
    RowLoss loss = targets.loss();
    classes = targets.classes;
    intercepts =
        problem.intercept
            ? loss.nullIntercepts(targets.labels, targets.rowWeights, size, workers)
            : new double[loss.outputs()];
    int cells = size * intercepts.length;
    Doubles margins = workspace.doubles(cells);
    Doubles slopes = workspace.doubles(cells);
    for (int cell = 0; cell < cells; cell++) {
      margins.set(cell, intercepts[cell % intercepts.length]);
    }
    Rows rows =
        new Rows(targets.labels, targets.rowWeights, margins, slopes, workspace.doubles(cells));
    objective = loss.evaluate(rows, 0, size);
    gap = objective + loss.conjugate(rows.labels(), rows.weights(), slopes, 0, margins, 0, size);
  }

  private int addToClasses(int count, double[] found, double[] totals, int known) {
    int size = known;
    for (int i = 0; i < count && size <= MOST_CLASSES; i++) {
      found[size] = labels[i];
      int k = 0;
      while (k < size && found[k] != labels[i]) {
        k++;
      }
      totals[k] += weights[i];
      size += k == size && weights[i] > 0 ? 1 : 0;
    }
    return size;
  }

  private void fitAmounts(ScalarLoss loss) {
    double total = 0;
    double sum = 0;
    double least = Double.POSITIVE_INFINITY;
    for (int from = 0, count; (count = read(from)) > 0; from += count) {
      for (int i = 0; i < count; i++) {
        total += weights[i];
        sum += weights[i] * labels[i];
        least = weights[i] > 0 && labels[i] < least ? labels[i] : least;
      }
    }
    Labels kind = problem.loss.labels();
    if (kind == Labels.POSITIVE ? least <= 0 : kind == Labels.NON_NEGATIVE && least < 0) {
      return;
    }
    intercepts[0] = problem.intercept ? loss.nullMargin(sum / total) : 0;
    gap = 0;
    for (int from = 0, count; (count = read(from)) > 0; from += count) {
      addLosses(loss, count, 1 / total);
    }
  }

  private void addLosses(ScalarLoss loss, int count, double scale) {
    double values = 0;
    double conjugates = 0;
    for (int i = 0; i < count; i++) {
      if (weights[i] > 0) {
        values += weights[i] * loss.value(labels[i], intercepts[0]);
        conjugates += weights[i] * loss.conjugate(labels[i], 0);
      }
    }
    objective += scale * values;
    gap += scale * (values + conjugates);
  }
}
