package dev.sprox.scoring.internal;

import dev.sprox.scoring.Link;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * All that a model is. Nobody writes to the arrays, and they are never handed out.
 *
 * @param multiLabel whether a row may have any number of the classes, and not just one
 * @param gaps where the outputs were trained each by itself, their gaps (infinite where there is no
 *     bound); else empty
 */
@SuppressWarnings("ArrayRecordComponent")
public record ModelParts(
    StoredLoss loss,
    double[] classes,
    boolean multiLabel,
    double[] intercepts,
    WeightTable weights,
    double[] gaps,
    StoredSchema schema,
    Map<String, String> training,
    @Nullable Precisions precisions) {
  public ModelParts {
    int outputs = intercepts.length;
    if ((outputs == 1 && !multiLabel)
        ? classes.length != 0 && classes.length != 2
        : classes.length != outputs) {
      throw new IllegalArgumentException(
          "one output goes with no classes or two, and several with one class each, but there are "
              + outputs
              + " outputs and "
              + classes.length
              + " classes");
    }
    if (loss.link() == Link.SOFTMAX && (outputs == 1 || multiLabel)) {
      // A softmax of one margin, or of labels that may come together, is no probability.
      loss = new StoredLoss(loss.name(), Link.IDENTITY, loss.parameters());
    }
    if (gaps.length != 0 && gaps.length != outputs) {
      throw new IllegalArgumentException(
          "there are " + gaps.length + " gaps for " + outputs + " outputs");
    }
    int names = schema.columnNames().size();
    if (names != 0 && names != weights.columns()) {
      throw new IllegalArgumentException(
          "there are " + names + " column names for " + weights.columns() + " columns");
    }
    training = Collections.unmodifiableMap(new TreeMap<>(Map.copyOf(training)));
  }

  /** A model with no names and no record of its training. The arrays are copied. */
  public static ModelParts of(
      StoredLoss loss, double[] classes, double[] intercepts, WeightTable weights) {
    return new ModelParts(
        loss,
        classes.clone(),
        false,
        intercepts.clone(),
        weights,
        new double[0],
        StoredSchema.PLAIN,
        Map.of(),
        null);
  }

  public int outputs() {
    return intercepts.length;
  }

  public ModelParts with(StoredSchema schema, Map<String, String> training) {
    return new ModelParts(
        loss, classes, multiLabel, intercepts, weights, gaps, schema, training, precisions);
  }

  public ModelParts with(@Nullable Precisions others) {
    return new ModelParts(
        loss, classes, multiLabel, intercepts, weights, gaps, schema, training, others);
  }

  /** The same weights as one model against the rest for each class, with their gaps. */
  public ModelParts againstTheRest(boolean multiLabel, double[] gaps) {
    return new ModelParts(
        loss, classes, multiLabel, intercepts, weights, gaps.clone(), schema, training, precisions);
  }

  /**
   * The weights rounded to floats. The certificate was for the doubles, and the precisions are for
   * training, so both are left out.
   */
  public ModelParts toFloats() {
    Map<String, String> rest = new TreeMap<>(training);
    rest.remove("objective");
    rest.remove("gap");
    WeightTable rounded = weights.toFloats().prepared();
    return new ModelParts(
        loss, classes, multiLabel, intercepts, rounded, new double[0], schema, rest, null);
  }
}
