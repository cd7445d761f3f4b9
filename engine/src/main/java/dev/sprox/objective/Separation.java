package dev.sprox.objective;

import dev.sprox.SproxException;
import dev.sprox.kernels.arithmetic.LossKernels.Rows;
import dev.sprox.kernels.layout.Matrix;
import dev.sprox.kernels.memory.Doubles;
import dev.sprox.linalg.ColumnSubset;
import dev.sprox.loss.RiskSets;
import dev.sprox.loss.ScalarLoss;
import dev.sprox.parallel.Workers;
import dev.sprox.parallel.Workspace;
import dev.sprox.penalty.Penalty;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * Finds directions along which the objective falls for ever (Albert and Anderson's complete and
 * quasi-complete separation). The first is an error. The second leaves the other weights and the
 * infimum well defined, so it is a warning.
 */
final class Separation {
  private static final String ADVICE = "add a penalty, such as Problem.l2(1e-4)";

  /** No loss with an optimum falls this far without a penalty to stop it. */
  private static final double VANISHED = 1e-12;

  /** A loss that still has a slope at this margin never reaches its infimum. */
  private static final double FAR_MARGIN = 40;

  private Separation() {}

  static SproxException error(Objective objective) {
    String cause =
        objective.loss().riskSets() != null
            ? "the weights can put all the times in order"
            : "the classes are separable";
    return new SproxException(cause + ", so no finite optimum exists; " + ADVICE);
  }

  /** Whether these margins, without offsets, put every row on its own side. */
  static boolean byMargins(Objective objective, Rows rows, Workers workers) {
    RiskSets sets = objective.loss().riskSets();
    if (sets != null) {
      return MonotoneLikelihood.ordersAll(objective, sets, rows.margins());
    }
    return workers.sum(
            objective.rows(), (_, f, t) -> objective.loss().separates(rows, f, t) ? 0 : 1)
        == 0;
  }

  /** Whether free weights have driven a loss that has no minimum to nothing. */
  static boolean byLoss(Objective objective, double excess, double nullExcess) {
    boolean vanished = excess < VANISHED * nullExcess && nullExcess < Double.POSITIVE_INFINITY;
    for (int i = 0; vanished && i < objective.rows(); i++) {
      vanished = objective.rowWeights().get(i) == 0 || recession(objective, i, 0) != 0;
    }
    return vanished;
  }

  /** Throws if one free column separates all rows, and returns a warning if it separates some. */
  static @Nullable String byOneColumn(Objective objective, Workers workers, Workspace workspace) {
    Penalty penalty = objective.penalty();
    int outputs = objective.outputs();
    boolean possible = objective.loss().riskSets() != null;
    for (int i = 0; !possible && i < objective.rows(); i++) {
      possible = recession(objective, i, 0) != 0;
    }
    if (!possible || !penalty.separable() || penalty.net() == null) {
      return null;
    }
    String warning = null;
    try (Workspace memory = workspace.child()) {
      ColumnSubset free =
          ColumnSubset.of(
              objective.matrix(),
              j -> unlimited(objective, j * outputs, 1) || unlimited(objective, j * outputs, -1),
              workers,
              memory);
      RiskSets sets = objective.loss().riskSets();
      if (sets != null) {
        return byTimes(objective, sets, free);
      }
      Ranges ranges = new Ranges(free.matrix(), memory.doubles(9L * free.columns()));
      for (int output = 0; output < outputs; output++) {
        ranges.measure(objective, output, workers);
        for (int j = 0; j < free.columns(); j++) {
          workers.checkpointAt(j);
          for (int sign = -1; sign <= 1; sign += 2) {
            double clearance = ranges.clearance(j, sign, objective.intercept());
            if (clearance >= 0 && unlimited(objective, free.source(j) * outputs, sign)) {
              String name = objective.columnNames().apply(free.source(j));
              String rest = ", so its weight has no finite optimum; " + ADVICE + ", on that column";
              if (clearance > 0 && outputs <= 2) {
                throw new SproxException("the classes are separable by " + name + rest);
              }
              warning = warning != null ? warning : name + " separates some rows' labels" + rest;
            }
          }
        }
      }
    }
    return warning;
  }

  private static @Nullable String byTimes(Objective objective, RiskSets sets, ColumnSubset free) {
    for (int sign : new int[] {-1, 1}) {
      OptionalInt found =
          MonotoneLikelihood.leadingColumns(objective, sets, free.matrix(), sign)
              .map(free::source)
              .filter(j -> unlimited(objective, j, sign))
              .findFirst();
      if (found.isPresent()) {
        return objective.columnNames().apply(found.getAsInt())
            + " separates the events from the rest of their risk sets, so its weight has no finite optimum; "
            + ADVICE
            + ", on that column";
      }
    }
    return free.columns() < objective.rows() - 1
        ? null
        : "there are as many free weights as rows, so there may be no finite optimum; " + ADVICE;
  }

  /** Whether the weight can go to infinity of this sign at no cost. */
  private static boolean unlimited(Objective objective, int index, int sign) {
    return objective.penalty().pins(index, 0, -sign)
        && (sign > 0 ? objective.net().highestSlope(index) : objective.net().lowestSlope(index))
            == 0;
  }

  /** The sign of the change in a margin that lowers the row's loss for ever, or 0. */
  private static int recession(Objective objective, int row, int output) {
    double label = objective.labels().get(row);
    if (!objective.loss().isScalar()) {
      return objective.loss().couplesRows() ? 0 : label == output ? 1 : -1;
    }
    ScalarLoss loss = objective.scalarLoss();
    if (loss.highestSlope(label) == 0 && loss.slope(label, FAR_MARGIN) < 0) {
      return 1;
    }
    return loss.lowestSlope(label) == 0 && loss.slope(label, -FAR_MARGIN) > 0 ? -1 : 0;
  }

  /** For each column and each sign of recession: the largest −x, the largest x, and a count. */
  private record Ranges(Matrix matrix, Doubles table) {
    void measure(Objective objective, int output, Workers workers) {
      int[] counts = new int[3];
      for (long slot = 0; slot < table.length(); slot++) {
        workers.checkpointAt(slot);
        table.set(slot, slot % 3 == 2 ? 0 : Double.NEGATIVE_INFINITY);
      }
      workers.forRows(
          matrix,
          1,
          (_, from, to) -> {
            for (int i = from; i < to; i++) {
              if (objective.rowWeights().get(i) > 0) {
                int kind = recession(objective, i, output) + 1;
                counts[kind]++;
                for (long k = matrix.start(i), end = matrix.start(i + 1); k < end; k++) {
                  include(9L * matrix.column(k) + 3L * kind, matrix.value(k));
                }
              }
            }
          });
      for (long slot = 0; slot < table.length(); slot += 3) {
        workers.checkpointAt(slot);
        if (table.get(slot + 2) < counts[(int) (slot / 3 % 3)]) {
          include(slot, 0);
        }
      }
    }

    private void include(long slot, double value) {
      table.set(slot, Math.max(table.get(slot), -value));
      table.set(slot + 1, Math.max(table.get(slot + 1), value));
      table.add(slot + 2, 1);
    }

    /**
     * The room for a threshold on sign·x between the rows that may fall and those that may rise.
     */
    double clearance(int column, int sign, boolean anyThreshold) {
      double level = largest(column, 0, sign);
      double negatedLevel = largest(column, 0, -sign);
      double below = Math.max(level, largest(column, -1, sign));
      double above = -Math.max(negatedLevel, largest(column, 1, -sign));
      boolean moves =
          largest(column, 1, sign) > (anyThreshold ? below : 0)
              || -largest(column, -1, -sign) < (anyThreshold ? above : 0);
      return !moves ? -1 : anyThreshold ? above - below : Math.min(above, -below);
    }

    private double largest(int column, int recession, int sign) {
      return table.get(9L * column + 3L * (recession + 1) + (sign > 0 ? 1 : 0));
    }
  }
}
