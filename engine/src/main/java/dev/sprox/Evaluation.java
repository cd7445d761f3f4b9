package dev.sprox;

import dev.sprox.model.Measurement;
import dev.sprox.model.Names;
import dev.sprox.model.Weights;
import dev.sprox.scoring.Measure;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * How well a model predicts labelled rows. Immutable.
 *
 * {@snippet :
 * double auc = Evaluation.of(model, data).get(dev.sprox.scoring.Measure.AUC);
 * }
 *
 * <p>Each row counts by its weight. A measure that the rows leave undefined, such as the AUC of one
 * class, is NaN.
 */
public final class Evaluation {
  private final Map<Measure, Double> measures;
  private final Map<String, Double> figures;
  private final double[] precisions;
  private final long rows;

  private Evaluation(List<Measurement> folds) {
    measures = Measurement.measures(folds);
    figures = Collections.unmodifiableMap(Measurement.figures(folds));
    precisions = Measurement.precisions(folds);
    rows = folds.stream().mapToLong(Measurement::rows).sum();
  }

  /** Columns and labels match as in {@link Model#predict(Dataset, double[])}. */
  public static Evaluation of(Model model, Dataset data) {
    return of(model, () -> data);
  }

  /**
   * The same, with the rows' weights, offsets and events.
   *
   * @throws SproxException if a row has a class that the model lacks
   * @throws IllegalArgumentException for a Cox model without events
   */
  public static Evaluation of(Model model, LabelledRows rows) {
    return of(List.of(model), rows, _ -> 0);
  }

  /**
   * Scores each of the validated rows by the fit that did not see it, at the best point. The AUC
   * and the concordance are means over the folds, whose margins are on no common scale. The others
   * are over all rows together, as in {@link CrossValidation#score}.
   */
  public static Evaluation heldOut(CrossValidation validation, LabelledRows rows) {
    List<Model> models =
        IntStream.range(0, validation.folds())
            .mapToObj(fold -> validation.foldFit(fold).model())
            .toList();
    return of(models, rows, validation::fold);
  }

  private static Evaluation of(List<Model> models, LabelledRows rows, IntUnaryOperator foldOf) {
    Dataset data = rows.data();
    Model first = models.getFirst();
    double[] weights = rows.rowWeights().orElse(null);
    double[] offsets = rows.offsets().orElse(null);
    boolean[] events = rows.events().orElse(null);
    requireLength("row weights", weights == null ? data.rows() : weights.length, data);
    requireLength("offsets", offsets == null ? data.rows() : offsets.length, data);
    requireLength("events", events == null ? data.rows() : events.length, data);
    if (events == null && lossOf(first).measures(0).contains(Measure.CONCORDANCE)) {
      throw new IllegalArgumentException(
          "a Cox model is measured on times and events, and these rows have no events");
    }
    List<Builder> folds = models.stream().map(Evaluation::builder).toList();
    int[] places = first.placesOf(data);
    Map<Double, Double> labels = new HashMap<>();
    data.schema()
        .labelNames()
        .keySet()
        .forEach(label -> labels.put(label, Names.label(label, data.schema(), first.schema())));
    double[] margins = new double[first.outputs()];
    try (var _ = data.storage.enter()) {
      for (int row = 0; row < data.rows(); row++) {
        int fold = foldOf.applyAsInt(row);
        if (fold < 0) {
          continue;
        }
        for (int output = 0; output < margins.length; output++) {
          margins[output] =
              Weights.margin(models.get(fold).parts, data.storage, places, row, output)
                  + (offsets == null ? 0 : offsets[row]);
        }
        double weight = weights == null ? 1 : weights[row];
        if (first.isMultiLabel() || data.multiLabel()) {
          folds
              .get(fold)
              .add(
                  DoubleStream.of(data.storage.labels(row))
                      .map(label -> labels.getOrDefault(label, label))
                      .toArray(),
                  margins,
                  weight);
        } else {
          double label = data.storage.label(row);
          double known = labels.isEmpty() ? label : labels.getOrDefault(label, label);
          if (Double.isNaN(known) && !Double.isNaN(label) && weight > 0) {
            throw new SproxException(
                "the model does not know the label "
                    + data.loaded.describeLabel(label)
                    + " of row "
                    + (row + 1));
          }
          folds.get(fold).add(known, events == null || events[row], margins, weight);
        }
      }
    }
    return new Evaluation(folds.stream().map(fold -> fold.measurement).toList());
  }

  private static void requireLength(String what, int length, Dataset data) {
    Arguments.require(length == data.rows(), "the number of " + what, "that of the rows", length);
  }

  /** A loss that is not built in has the measures of least squares, or of any two classes. */
  private static Loss lossOf(Model model) {
    Loss loss =
        Loss.builtIn().stream()
            .filter(known -> known.name().equalsIgnoreCase(model.lossName()))
            .findAny()
            .orElse(Loss.squared());
    for (String name : loss.parameters().keySet()) {
      Double value = model.lossParameters().get(name);
      loss = value == null ? loss : loss.with(name, value);
    }
    return loss;
  }

  /** Starts to measure rows that come one at a time. */
  public static Builder builder(Model model) {
    return new Builder(model);
  }

  /**
   * One of the {@link #measures}. For a model with probabilities, the loss is the log loss.
   *
   * @throws IllegalArgumentException for any other
   */
  public double get(Measure measure) {
    Double value = measures.get(measure);
    if (value == null) {
      throw new IllegalArgumentException(
          measure.id() + " does not measure this model; these do: " + measures());
    }
    return value;
  }

  /** Those that suit the model. Rows with several labels have only {@link #precisionAt}. */
  public Set<Measure> measures() {
    return Collections.unmodifiableSet(measures.keySet());
  }

  /** The mean share of a row's k best classes that are its own. */
  public double precisionAt(int k) {
    Arguments.require(
        k >= 1 && k <= precisions.length,
        "k",
        "from 1 to the model's " + precisions.length + " classes",
        k);
    return precisions[k - 1];
  }

  /** The number of rows that were given. */
  public long rows() {
    return rows;
  }

  /**
   * The figures worth showing, by name: {@code accuracy}, {@code log_loss}, {@code auc}, {@code
   * pinball_loss}, {@code deviance}, {@code rmse}, {@code mae}, {@code r2}, {@code concordance},
   * and for counts and amounts {@code predicted_over_actual}, the ratio of the two totals.
   */
  public Map<String, Double> toMap() {
    return figures;
  }

  @Override
  public String toString() {
    return "Evaluation[" + rows + " rows, " + figures + "]";
  }

  /** Takes the {@link Model#margins margins} of one row after another, on one thread at a time. */
  public static final class Builder {
    private final Measurement measurement;

    private Builder(Model model) {
      Loss loss = lossOf(model);
      boolean known = loss.name().equalsIgnoreCase(model.lossName());
      measurement = new Measurement(model.parts, loss.spec, known);
    }

    /** Adds a row with one label. */
    public Builder add(double label, double[] margins, double weight) {
      return add(label, true, margins, weight);
    }

    /** Adds a row whose label is the time of an event, or else of censoring. */
    public Builder add(double time, boolean event, double[] margins, double weight) {
      measurement.add(time, event, margins, Arguments.requireNonNegative("a row's weight", weight));
      return this;
    }

    /** Adds a row with any number of labels. */
    public Builder add(double[] labels, double[] margins, double weight) {
      measurement.add(labels, margins, Arguments.requireNonNegative("a row's weight", weight));
      return this;
    }

    /** The measures of the rows so far. */
    public Evaluation build() {
      return new Evaluation(List.of(measurement));
    }
  }
}
