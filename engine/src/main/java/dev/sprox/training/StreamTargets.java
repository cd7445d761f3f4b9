package dev.sprox.training;

import dev.sprox.SproxException;
import dev.sprox.kernels.arithmetic.DenseKernels;
import dev.sprox.kernels.memory.Doubles;
import dev.sprox.loss.LossSpec.Labels;
import dev.sprox.parallel.Workspace;
import java.util.Arrays;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * The labels and row weights of a stream's batches, in the form that losses take. A stream may show
 * one class for a long time. Until the other comes, a label above 0 is taken as the positive one.
 */
final class StreamTargets {
  /** The labels found so far, ascending. */
  private double[] classes = {};

  private double positive = Double.NaN;

  /** Takes the classes of a model. Returns whether its margins favour the smaller label. */
  boolean adopt(double[] known) {
    classes = known.clone();
    Arrays.sort(classes);
    positive = known.length == 2 ? classes[1] : Double.NaN;
    return known.length == 2 && known[0] > known[1];
  }

  /** Whether each class has an output of its own. */
  static boolean hasOutputs(ProblemSpec batch) {
    return batch.oneVsRest || batch.loss.labels() == Labels.MANY_CLASSES;
  }

  /** {@link #observe} where each class has an output. */
  void observeClasses(ProblemSpec batch, long rowsBefore) {
    TreeSet<Double> found = new TreeSet<>(DoubleStream.of(classes).boxed().toList());
    for (int i = 0; i < batch.data.rows(); i++) {
      double[] labels = batch.data.storage().labels(i);
      if (labels.length != 1 && !batch.oneVsRest) {
        throw new SproxException(
            "row "
                + (rowsBefore + i + 1)
                + " of the stream has several labels, or none; use Problem.oneVsRest");
      }
      for (double label : labels) {
        if (weight(batch, i, label + 0.0) > 0) {
          found.add(label + 0.0);
        }
      }
      if (found.size() > Targets.MOST_CLASSES) {
        throw new SproxException(
            "the stream has more distinct labels than the limit of " + Targets.MOST_CLASSES);
      }
    }
    classes = found.stream().mapToDouble(label -> label).toArray();
  }

  /** For each class: 1 in its own rows, and −1 in the rest. */
  List<Doubles> signs(ProblemSpec batch, Workspace workspace) {
    int rows = batch.data.rows();
    List<Doubles> signs =
        Stream.generate(() -> workspace.doubles(rows)).limit(classes.length).toList();
    signs.forEach(own -> DenseKernels.fill(own, -1, 0, rows));
    for (int i = 0; i < rows; i++) {
      for (double label : batch.data.storage().labels(i)) {
        int place = Arrays.binarySearch(classes, label + 0.0);
        if (place >= 0) {
          signs.get(place).set(i, 1);
        }
      }
    }
    return signs;
  }

  double[] classes() {
    return classes.clone();
  }

  /**
   * Checks a batch's labels, and notes its classes; a bad batch changes nothing.
   *
   * @param rowsBefore the rows of earlier batches, to name a row in the stream
   * @return whether the class that was alone so far turns out to have had the wrong sign
   */
  boolean observe(ProblemSpec batch, Doubles given, long rowsBefore) {
    boolean classifies = batch.loss.labels() == Labels.TWO_CLASSES;
    if (!classifies && !batch.classWeights.isEmpty()) {
      throw new IllegalArgumentException("the " + batch.loss + " loss has no classes to weigh");
    }
    double[] found = classes;
    for (int i = 0; i < batch.data.rows(); i++) {
      double label = given.get(i) + 0.0;
      if (!Double.isFinite(label)) {
        throw new SproxException("row " + (rowsBefore + i + 1) + " of the stream has no label");
      }
      if (!classifies || weight(batch, i, label) == 0) {
        continue;
      }
      if (found.length == 0) {
        found = new double[] {label};
      } else if (label != found[0] && found.length == 1) {
        found = new double[] {Math.min(label, found[0]), Math.max(label, found[0])};
      } else if (label != found[0] && label != found[1]) {
        throw new SproxException(
            "the "
                + batch.loss
                + " loss needs two classes, but row "
                + (rowsBefore + i + 1)
                + " of the stream has the label "
                + batch.data.describeLabel(label)
                + ", after "
                + batch.data.describeLabel(found[0])
                + " and "
                + batch.data.describeLabel(found[1])
                + "; use Loss.multinomial() or Problem.oneVsRest");
      }
    }
    boolean flipped =
        classes.length == 1
            && found.length == 2
            && (classes[0] == positive) != (classes[0] == found[1]);
    classes = found;
    if (found.length == 2 || (found.length == 1 && found[0] > 0)) {
      positive = found[found.length - 1];
    }
    return flipped;
  }

  Doubles labels(ProblemSpec batch, Doubles given, Workspace workspace) {
    if (batch.loss.labels() != Labels.TWO_CLASSES) {
      return given;
    }
    Doubles labels = workspace.doubles(batch.data.rows());
    for (int i = 0; i < batch.data.rows(); i++) {
      labels.set(i, given.get(i) == positive ? 1 : -1);
    }
    return labels;
  }

  /**
   * Each weight over the number of rows. Their sum is left as it is, so batches stay comparable.
   */
  static Doubles rowWeights(ProblemSpec batch, Doubles given, Workspace workspace) {
    Doubles weights = workspace.doubles(batch.data.rows());
    for (int i = 0; i < batch.data.rows(); i++) {
      weights.set(i, weight(batch, i, given.get(i) + 0.0) / batch.data.rows());
    }
    return weights;
  }

  private static double weight(ProblemSpec batch, int row, double label) {
    return (batch.rowWeights == null ? 1 : batch.rowWeights[row])
        * (batch.classWeights.isEmpty() ? 1 : batch.classWeights.getOrDefault(label, 1.0));
  }
}
