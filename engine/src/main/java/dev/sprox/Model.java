package dev.sprox;

import dev.sprox.data.AtomicFile;
import dev.sprox.data.FileFaults;
import dev.sprox.data.Storage;
import dev.sprox.kernels.Doubles;
import dev.sprox.model.ModelFile;
import dev.sprox.model.ModelParts;
import dev.sprox.model.Scorer;
import dev.sprox.model.WeightTable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;

/**
 * A linear model. It is immutable, lives on the heap, and needs no closing and no JVM flags. Any
 * number of threads may score with it at once, and scoring allocates nothing.
 *
 * {@snippet :
 * Model model = Model.load(Path.of("clicks.sprox"));
 * double chance = model.probability(new int[] {3, 17}, new double[] {0.5, 1}, 2);
 * }
 *
 * <p>A row is given as its first {@code count} columns and values in any order, as a dense array,
 * or as part of a {@link Dataset}. Columns count from 0, and those that the model lacks count as
 * zero. A margin is the row times the weights, plus the intercept. There is one, or one for each
 * class.
 */
public final class Model {
  private final ModelParts parts;
  private final Scorer scorer;
  private final int outputs;

  private Model(ModelParts parts) {
    this.parts = parts;
    this.scorer = new Scorer(parts);
    this.outputs = parts.intercepts().length;
  }

  /**
   * A model from weights that were found elsewhere. The arrays are copied.
   *
   * @param lossName as {@link Loss#name}. With several outputs, "logistic" means one class against
   *     the rest.
   * @param classes none for regression; two for one output, of which a positive margin predicts the
   *     second; or one for each output
   * @param weights at {@code column * outputs + output}
   * @param intercepts one for each output
   */
  public static Model of(String lossName, double[] classes, double[] weights, double[] intercepts) {
    int outputs = intercepts.length;
    Arguments.require(outputs > 0, "the number of intercepts", "at least 1", outputs);
    Arguments.require(
        weights.length % outputs == 0,
        "the number of weights",
        "a multiple of the number of intercepts",
        weights.length);
    Dataset.requireColumns(weights.length / outputs);
    requireFinite("classes", classes);
    requireFinite("weights", weights);
    requireFinite("intercepts", intercepts);
    if (Arrays.stream(classes).distinct().count() < classes.length) {
      throw new IllegalArgumentException("the classes must differ: " + Arrays.toString(classes));
    }
    WeightTable table =
        WeightTable.of(MemorySegment.ofArray(weights), weights.length / outputs, outputs);
    return new Model(
        new ModelParts(
            lossName, classes.clone(), intercepts.clone(), table, Schema.plain(), Map.of()));
  }

  static Model trained(
      Dataset data,
      String lossName,
      double[] classes,
      int outputs,
      Doubles weights,
      double[] intercepts,
      Map<String, String> training) {
    return new Model(
        new ModelParts(
            lossName,
            classes.clone(),
            intercepts.clone(),
            WeightTable.of(weights.segment(), data.columns(), outputs),
            data.schema(),
            Schema.sortedCopy(training)));
  }

  /**
   * Reads a model file.
   *
   * @throws SproxException if it is missing, truncated, damaged or of a newer format version
   */
  public static Model load(Path path) {
    try {
      return new Model(ModelFile.read(path));
    } catch (IOException e) {
      throw FileFaults.reading(path, e);
    }
  }

  /**
   * Reads one model from a stream, and leaves the stream open after it. The name is for messages.
   */
  public static Model load(InputStream in, String name) {
    try {
      return new Model(ModelFile.read(in));
    } catch (IOException e) {
      throw FileFaults.reading(name, e);
    }
  }

  /** Writes the model file. An existing file is replaced whole or not at all. */
  public void save(Path path) {
    AtomicFile.write(path, out -> ModelFile.write(parts, out));
  }

  /** Writes the bytes of the model file, and leaves the stream open. */
  public void save(OutputStream out) {
    try {
      ModelFile.write(parts, out);
    } catch (IOException e) {
      throw FileFaults.writing("the model", e);
    }
  }

  /** A copy with another schema. */
  public Model withSchema(Schema schema) {
    return with(schema, training());
  }

  /** A copy with another record of its training. */
  public Model withTraining(Map<String, String> training) {
    return with(schema(), Schema.sortedCopy(training));
  }

  private Model with(Schema schema, Map<String, String> training) {
    return new Model(
        new ModelParts(
            lossName(), parts.classes(), parts.intercepts(), parts.weights(), schema, training));
  }

  /** The {@link Loss#name} of the loss that the model was trained with. */
  public String lossName() {
    return parts.lossName();
  }

  /** The labels that it can predict, ascending in a trained model. Empty for regression. */
  public double[] classes() {
    return parts.classes().clone();
  }

  /** The number of margins for a row: 1, or the number of classes. */
  public int outputs() {
    return outputs;
  }

  /** The number of columns in the training data. */
  public int columns() {
    return parts.weights().columns();
  }

  /** The index base and names of the training data. */
  public Schema schema() {
    return parts.schema();
  }

  /** How the model was trained, as text: the problem, the solver and the certificate. */
  public Map<String, String> training() {
    return parts.training();
  }

  /** The intercept of a model with one output. */
  public double intercept() {
    return intercept(onlyOutput());
  }

  /** The intercept of one output. */
  public double intercept(int output) {
    return parts.intercepts()[output];
  }

  /** A column's weight in a model with one output. */
  public double weight(int column) {
    return weight(column, onlyOutput());
  }

  /** A column's weight in one output. */
  public double weight(int column, int output) {
    return parts.weights().weight(column, Objects.checkIndex(output, outputs));
  }

  /** The columns that have a nonzero weight, ascending. */
  public int[] usedColumns() {
    return parts.weights().usedColumns();
  }

  /** The likeliest class of a sparse row, or its predicted value: for Poisson, the mean count. */
  public double predict(int[] columns, double[] values, int count) {
    int best = 0;
    double largest = scorer.margin(columns, values, count, 0);
    for (int output = 1; output < outputs; output++) {
      double margin = scorer.margin(columns, values, count, output);
      best = margin > largest ? output : best;
      largest = Math.max(largest, margin);
    }
    return scorer.prediction(largest, best);
  }

  /** The prediction for a dense row. */
  public double predict(double[] row) {
    int best = 0;
    double largest = scorer.margin(row, 0);
    for (int output = 1; output < outputs; output++) {
      double margin = scorer.margin(row, output);
      best = margin > largest ? output : best;
      largest = Math.max(largest, margin);
    }
    return scorer.prediction(largest, best);
  }

  /**
   * Writes the prediction for each row. Columns match by position, so read text with this model's
   * index base: see {@link Dataset#read(Path, Options, int)}.
   *
   * @throws IllegalArgumentException if the data's base was guessed, and differs from the model's
   */
  public void predict(Dataset data, double[] into) {
    requireRoom(into, data.rows());
    Storage rows = rowsOf(data);
    try (var _ = rows.enter()) {
      for (int row = 0; row < rows.rows(); row++) {
        int best = 0;
        double largest = scorer.margin(rows, row, 0);
        for (int output = 1; output < outputs; output++) {
          double margin = scorer.margin(rows, row, output);
          best = margin > largest ? output : best;
          largest = Math.max(largest, margin);
        }
        into[row] = scorer.prediction(largest, best);
      }
    }
  }

  /** The margin of a sparse row, in a model with one output. */
  public double margin(int[] columns, double[] values, int count) {
    return scorer.margin(columns, values, count, onlyOutput());
  }

  /** The margin of a dense row, in a model with one output. */
  public double margin(double[] row) {
    return scorer.margin(row, onlyOutput());
  }

  /** Writes a sparse row's margin for each output. */
  public void margins(int[] columns, double[] values, int count, double[] into) {
    requireRoom(into, outputs);
    for (int output = 0; output < outputs; output++) {
      into[output] = scorer.margin(columns, values, count, output);
    }
  }

  /** Writes a dense row's margin for each output. */
  public void margins(double[] row, double[] into) {
    requireRoom(into, outputs);
    for (int output = 0; output < outputs; output++) {
      into[output] = scorer.margin(row, output);
    }
  }

  /** Writes every margin, at {@code row * outputs + output}. */
  public void margins(Dataset data, double[] into) {
    margins(rowsOf(data), into, outputs);
  }

  private void margins(Storage rows, double[] into, int stride) {
    requireRoom(into, (long) rows.rows() * stride);
    try (var _ = rows.enter()) {
      for (int row = 0; row < rows.rows(); row++) {
        for (int output = 0; output < outputs; output++) {
          into[row * stride + output] = scorer.margin(rows, row, output);
        }
      }
    }
  }

  /** Whether the loss is logistic or multinomial. If not, asking for a probability throws. */
  public boolean hasProbabilities() {
    return scorer.hasProbabilities();
  }

  /** The probability that a sparse row is of the second class, in a model with one output. */
  public double probability(int[] columns, double[] values, int count) {
    scorer.requireProbabilities();
    return Scorer.sigmoid(margin(columns, values, count));
  }

  /** The probability that a dense row is of the second class, in a model with one output. */
  public double probability(double[] row) {
    scorer.requireProbabilities();
    return Scorer.sigmoid(margin(row));
  }

  /** Writes a sparse row's probability for each of the {@link #classes}. */
  public void probabilities(int[] columns, double[] values, int count, double[] into) {
    scorer.requireProbabilities();
    requireRoom(into, parts.classes().length);
    margins(columns, values, count, into);
    scorer.toProbabilities(into, 0);
  }

  /** Writes a dense row's probability for each of the {@link #classes}. */
  public void probabilities(double[] row, double[] into) {
    scorer.requireProbabilities();
    requireRoom(into, parts.classes().length);
    margins(row, into);
    scorer.toProbabilities(into, 0);
  }

  /** Writes every probability, at {@code row * classes + class}. */
  public void probabilities(Dataset data, double[] into) {
    scorer.requireProbabilities();
    int classes = parts.classes().length;
    margins(rowsOf(data), into, classes);
    for (int row = 0; row < data.rows(); row++) {
      scorer.toProbabilities(into, row * classes);
    }
  }

  @Override
  public String toString() {
    return "Model[" + lossName() + ", " + columns() + " columns, " + outputs + " outputs]";
  }

  /** Fills the array, which has this model's outputs but may have more or fewer columns. */
  void copyWeightsTo(Doubles weights) {
    parts.weights().copyTo(weights);
  }

  private Storage rowsOf(Dataset data) {
    data.loaded.requireBase(schema().indexBase());
    return data.storage;
  }

  private int onlyOutput() {
    if (outputs != 1) {
      throw new IllegalStateException(
          "the model has " + outputs + " outputs; use a method that takes or fills one for each");
    }
    return 0;
  }

  private static void requireRoom(double[] into, long needed) {
    if (into.length < needed) {
      throw new IllegalArgumentException(
          "the results need an array of " + needed + ", but it has " + into.length);
    }
  }

  private static void requireFinite(String name, double[] values) {
    for (int at = 0; at < values.length; at++) {
      if (!Double.isFinite(values[at])) {
        throw new IllegalArgumentException(
            name + "[" + at + "] must be finite, but is " + values[at]);
      }
    }
  }
}
