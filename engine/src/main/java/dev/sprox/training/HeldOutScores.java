package dev.sprox.training;

import dev.sprox.kernels.layout.Matrix;
import dev.sprox.kernels.memory.Doubles;
import dev.sprox.loss.LossSpec;
import dev.sprox.model.Score;
import dev.sprox.objective.Objective;
import dev.sprox.path.Folds;
import dev.sprox.path.Solved;
import dev.sprox.scoring.Measure;
import dev.sprox.scoring.internal.Tally;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The held-out loss and the chosen measure at each point, and the folds' fits at the best one. */
final class HeldOutScores {
  final List<Score> losses = new ArrayList<>();
  final List<Score> measured = new ArrayList<>();
  List<Solved> bestFits = List.of();
  int best;
  private final Objective whole;
  private final Folds folds;
  private final LossSpec loss;
  private final Measure measure;
  private final Doubles given;

  /** Held intercepts that are not among the offsets. */
  private final double[] shifts;

  HeldOutScores(
      Objective whole,
      Folds folds,
      LossSpec loss,
      Measure measure,
      int classes,
      Doubles given,
      double[] shifts) {
    this.shifts = shifts;
    List<Measure> suited = loss.measures(classes);
    if (!suited.contains(measure)) {
      throw new IllegalArgumentException(
          "%s does not measure the %s loss on these labels; these do: %s"
              .formatted(
                  measure.id(),
                  loss,
                  String.join(", ", suited.stream().map(Measure::id).toList())));
    }
    this.whole = whole;
    this.folds = folds;
    this.loss = loss;
    this.measure = measure;
    this.given = given;
  }

  /** Scores the next point, with an array of zeros as room for the weights. */
  void add(List<Solved> members, Doubles weights) {
    Score meanLoss = folds.score(Measure.LOSS, fold -> members.get(fold).heldOutLoss());
    Score score =
        measure == Measure.LOSS
            ? meanLoss
            : folds.scoreTallies(measure, fold -> measure(fold, members.get(fold), weights));
    losses.add(meanLoss);
    measured.add(score);
    double gain = (score.mean() - measured.get(best).mean()) * (measure.largerIsBetter() ? 1 : -1);
    if (bestFits.isEmpty() || gain > 0) {
      best = measured.size() - 1;
      bestFits = List.copyOf(members.subList(0, folds.count()));
    }
  }

  private Tally measure(int fold, Solved fit, Doubles weights) {
    Tally tally = new Tally(measure, loss.link(), (y, m) -> whole.scalarLoss().deviance(y, m));
    double[] margins = new double[whole.outputs()];
    fit.writeTo(weights);
    for (int row : folds.scored(fold)) {
      Arrays.setAll(
          margins, k -> dot(row, weights, k) + fit.intercepts()[k] + shifts[k] + whole.offset(row));
      double label = whole.labels().get(row);
      double truth = loss.labels().areClasses() ? Math.max(0, label) : given.get(row);
      tally.add(truth, label > 0, margins, whole.rowWeights().get(row));
    }
    fit.eraseFrom(weights);
    return tally;
  }

  private double dot(int row, Doubles weights, int output) {
    Matrix matrix = whole.matrix();
    if (whole.outputs() == 1) {
      return matrix.dot(row, weights);
    }
    double sum = 0;
    for (long entry = matrix.start(row); entry < matrix.start(row + 1); entry++) {
      sum +=
          matrix.value(entry) * weights.get((long) matrix.column(entry) * whole.outputs() + output);
    }
    return sum;
  }
}
