package dev.sprox.model;

import dev.sprox.SproxException;
import dev.sprox.scoring.internal.WeightTable;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Which of an earlier model's outputs each output of a problem continues.
 *
 * @param sources −1 for a class that the model lacks, and for the first of a binary model's classes
 * @param sign −1 where a binary model's classes are in the other order
 */
@SuppressWarnings("ArrayRecordComponent")
public record OutputMatch(int[] sources, double sign, double[] intercepts) {
  /**
   * @param known the model's classes, in the problem's numbers
   * @param classes the problem's, one for each output if it has several
   */
  public static OutputMatch of(
      double[] known, double[] knownIntercepts, double[] classes, int outputs) {
    if (outputs == 1 && classes.length != 1 && knownIntercepts.length == 1) {
      boolean reversed =
          known.length == 2
              && classes.length == 2
              && (known[0] == classes[1] && known[1] == classes[0]);
      double sign = reversed ? -1 : 1;
      return new OutputMatch(new int[1], sign, new double[] {sign * knownIntercepts[0]});
    } else if (outputs != classes.length || known.length == 0) {
      throw new SproxException(
          "the earlier model has "
              + knownIntercepts.length
              + " outputs, but the problem has "
              + outputs);
    }
    int first = known.length - knownIntercepts.length;
    int[] sources = new int[outputs];
    double[] intercepts = new double[outputs];
    for (int k = 0; k < outputs; k++) {
      double label = classes[k];
      int place =
          IntStream.range(0, known.length).filter(at -> known[at] == label).findFirst().orElse(-1);
      sources[k] = Math.max(-1, place - first);
      intercepts[k] = place < 0 ? Double.NaN : place < first ? 0 : knownIntercepts[place - first];
    }
    // A new class starts as rare as the rarest that is known.
    double rarest = DoubleStream.of(intercepts).filter(Double::isFinite).min().orElse(0);
    Arrays.setAll(intercepts, k -> Double.isNaN(intercepts[k]) ? rarest : intercepts[k]);
    return new OutputMatch(sources, 1, intercepts);
  }

  public boolean isIdentity(int knownOutputs) {
    return sign > 0 && Arrays.equals(sources, IntStream.range(0, knownOutputs).toArray());
  }

  public double weight(WeightTable model, int column, int output) {
    return sources[output] < 0 ? 0 : sign * model.weight(column, sources[output]) + 0.0;
  }
}
