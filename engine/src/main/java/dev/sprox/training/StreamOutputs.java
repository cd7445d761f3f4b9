package dev.sprox.training;

import dev.sprox.kernels.arithmetic.DenseKernels;
import dev.sprox.kernels.memory.Doubles;
import dev.sprox.objective.Objective;
import dev.sprox.parallel.Workers;
import dev.sprox.parallel.Workspace;
import dev.sprox.penalty.ColumnPenalty;
import dev.sprox.solver.rapsa.Stepper;
import dev.sprox.solver.rapsa.Tuning;
import java.util.List;
import java.util.TreeMap;

/**
 * A stream's iterates, one for each class where it has several. Against the rest, each learns
 * alone. The multinomial loss of one class's margin is a logistic loss with the offset −log Σ e^m
 * over the other classes, so there they take turns as blocks.
 */
final class StreamOutputs {
  private final Tuning tuning;
  private final long seed;
  private final Workspace workspace;

  /** By label. Two classes, or amounts, have one under the key 0. */
  private final TreeMap<Double, Stepper> steppers = new TreeMap<>();

  private double lossSum;
  private double weightSum;

  StreamOutputs(Tuning tuning, long seed, Workspace workspace) {
    this.tuning = tuning;
    this.seed = seed;
    this.workspace = workspace;
  }

  /** Makes it if it is new, with room for the objective's columns. */
  Stepper of(double label, Objective objective) {
    Stepper stepper =
        steppers.computeIfAbsent(label, _ -> new Stepper(objective, tuning, seed, workspace));
    stepper.widen(objective.columns());
    return stepper;
  }

  List<Stepper> all() {
    return List.copyOf(steppers.values());
  }

  /**
   * Scores the batch, and then learns from it. Each output has its own objective, with the same
   * rows.
   */
  void learn(List<Objective> objectives, boolean softmax, Workers workers, Workspace memory) {
    List<Stepper> outputs = all();
    Objective first = objectives.getFirst();
    int rows = first.rows();
    int count = outputs.size();
    weightSum += rows * DenseKernels.sum(first.rowWeights(), 0, rows);
    if (softmax && count == 1) {
      return; // One class has probability 1 at any weights.
    }
    // later[k] is log Σ e^m over the classes from k on.
    Doubles[] later = new Doubles[count + 1];
    later[count] = memory.doubles(softmax ? rows : 0);
    DenseKernels.fill(later[count], Double.NEGATIVE_INFINITY, 0, softmax ? rows : 0);
    for (int k = count - 1; k >= 0; k--) {
      later[k] = memory.doubles(softmax ? rows : 0);
      Objective own = objectives.get(k);
      for (int i = 0; i < rows; i++) {
        double weight = rows * own.rowWeights().get(i);
        double margin = margin(own, outputs.get(k), i) + own.offset(i);
        if (softmax) {
          later[k].set(i, logSum(later[k + 1].get(i), margin));
          lossSum +=
              weight * ((k == 0 ? later[0].get(i) : 0) - (own.labels().get(i) > 0 ? margin : 0));
        } else if (weight > 0) {
          lossSum += weight * own.scalarLoss().value(own.labels().get(i), margin);
        }
      }
    }
    Doubles earlier = later[0];
    DenseKernels.fill(earlier, Double.NEGATIVE_INFINITY, 0, softmax ? rows : 0);
    for (int k = 0; k < count; k++) {
      Objective own = objectives.get(k);
      if (softmax) {
        for (int i = 0; i < rows; i++) {
          later[k + 1].set(i, -logSum(earlier.get(i), later[k + 1].get(i)));
        }
        own = own.withOffsets(later[k + 1]);
      }
      outputs.get(k).observe(own, true, workers);
      outputs.get(k).advance(own, 0, rows, workers);
      for (int i = 0; softmax && i < rows; i++) {
        earlier.set(i, logSum(earlier.get(i), margin(own, outputs.get(k), i)));
      }
    }
  }

  private static double margin(Objective batch, Stepper stepper, int row) {
    return batch.matrix().dot(row, stepper.values()) + stepper.intercept();
  }

  private static double logSum(double a, double b) {
    return Math.max(a, b) + Math.log1p(Math.exp(-Math.abs(a - b)));
  }

  /** At {@code column * outputs + output}, with their penalty paid. */
  double[] settledWeights(ColumnPenalty penalty, int columns) {
    List<Stepper> outputs = all();
    double[] weights = new double[Math.multiplyExact(columns, outputs.size())];
    for (int k = 0; k < outputs.size(); k++) {
      double[] own = outputs.get(k).settledWeights(penalty, columns);
      for (int column = 0; column < columns; column++) {
        weights[column * outputs.size() + k] = own[column];
      }
    }
    return weights;
  }

  double meanLoss() {
    return lossSum / weightSum;
  }
}
