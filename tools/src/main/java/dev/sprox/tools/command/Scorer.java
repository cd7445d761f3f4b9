package dev.sprox.tools.command;

import dev.sprox.Model;
import dev.sprox.SproxException;
import dev.sprox.tools.input.Inputs;
import dev.sprox.tools.input.ModelFiles;
import dev.sprox.tools.input.SideFile;
import org.jspecify.annotations.Nullable;

/** A model applied to one row after another, with their offsets. */
final class Scorer {
  private final Model model;
  private final double[] classes;
  private final double[] margins;
  private final double[] probabilities;
  private final @Nullable String offsetFile;
  private final double[] offsets;
  private long rows;

  Scorer(ScoringFlags flags, Inputs inputs) {
    model = ModelFiles.load(flags.model, inputs);
    classes = model.classes();
    margins = new double[model.outputs()];
    probabilities = new double[classes.length];
    offsetFile = flags.offsets;
    offsets =
        offsetFile == null
            ? new double[0]
            : SideFile.read(offsetFile, inputs).numbers(SideFile.Range.FINITE);
    if (offsetFile == null && model.training().containsKey("offsets")) {
      inputs
          .notes()
          .accept("the model was trained with offsets; without --offsets they count as 0");
    }
  }

  Model model() {
    return model;
  }

  /** Scores the next row. The other methods speak of it. */
  void score(int[] columns, double[] values, int count) {
    if (offsetFile != null && rows == offsets.length) {
      throw new SproxException(
          offsetFile + " has " + offsets.length + " numbers, but the data has more rows");
    }
    model.margins(columns, values, count, margins);
    for (int output = 0; output < margins.length; output++) {
      margins[output] += offsetFile == null ? 0 : offsets[(int) rows];
      if (Double.isNaN(margins[output])) {
        throw new SproxException(
            "row " + (rows + 1) + ": the values are so large that the score overflows");
      }
    }
    rows++;
  }

  void requireAllOffsetsUsed() {
    if (offsetFile != null && rows != offsets.length) {
      throw new SproxException(
          offsetFile + " has " + offsets.length + " numbers, but the data has " + rows + " rows");
    }
  }

  /** For two classes, positive when the second is predicted. */
  double margin() {
    return margins.length == 2 ? margins[1] - margins[0] : margins[0];
  }

  /** The place of the predicted label among the model's classes. */
  int predictedClass() {
    if (margins.length == 1) {
      return margins[0] > 0 ? 1 : 0;
    }
    int best = 0;
    for (int output = 1; output < margins.length; output++) {
      best = margins[output] > margins[best] ? output : best;
    }
    return best;
  }

  double predictedValue() {
    return model.lossName().equals("poisson") ? Math.exp(margins[0]) : margins[0];
  }

  /** One for each class; reused. */
  double[] probabilities() {
    double largest = logScore(predictedClass());
    double total = 0;
    for (int k = 0; k < probabilities.length; k++) {
      probabilities[k] = logScore(k) == largest ? 1 : Math.exp(logScore(k) - largest);
      total += probabilities[k];
    }
    for (int k = 0; k < probabilities.length; k++) {
      probabilities[k] /= total;
    }
    return probabilities;
  }

  /** Minus the logarithm of a class's probability, exact even where that rounds to 0. */
  double logLoss(int k) {
    int best = predictedClass();
    return logScore(best) - logScore(k) - Math.log(probabilities()[best]);
  }

  /**
   * A class's log probability, up to a constant. LIBLINEAR's one-against-rest normalises sigmoids.
   */
  private double logScore(int k) {
    if (margins.length == 1) {
      return k == 1 ? margins[0] : 0;
    }
    double margin = margins[k];
    return model.lossName().equals("multinomial")
        ? margin
        : Math.min(margin, 0) - Math.log1p(Math.exp(-Math.abs(margin)));
  }
}
