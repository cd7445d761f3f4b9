package dev.sprox;

import dev.sprox.data.AtomicFile;
import dev.sprox.data.FileFaults;
import dev.sprox.data.Schemas;
import dev.sprox.data.Storage;
import dev.sprox.loss.LossSpec;
import dev.sprox.model.Names;
import dev.sprox.model.Prior;
import dev.sprox.model.Weights;
import dev.sprox.scoring.Link;
import dev.sprox.scoring.Predictor;
import dev.sprox.scoring.internal.ModelFile;
import dev.sprox.scoring.internal.ModelParts;
import dev.sprox.scoring.internal.Precisions;
import dev.sprox.scoring.internal.Scorer;
import dev.sprox.scoring.internal.StoredLoss;
import dev.sprox.scoring.internal.WeightTable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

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
 * class. An offset, such as the logarithm of an exposure, is added to each.
 *
 * <p>A service that only scores can load the same file as a {@link Predictor}, on Java 17.
 */
public final class Model {
  final ModelParts parts;
  private final Scorer scorer;
  private final Schema schema;
  private final int outputs;

  /** Threads that race to make it each make an equal one, whose fields are final. */
  private @Nullable Prior prior;

  Model(ModelParts parts) {
    this.parts = parts;
    this.scorer = new Scorer(parts);
    this.schema = Schemas.of(parts.schema());
    this.outputs = parts.outputs();
  }

  /**
   * A model from weights that were found elsewhere. The arrays are copied.
   *
   * @param lossName as {@link Loss#name}, which settles the {@link #link}. With several outputs,
   *     "logistic" means one class against the rest. A "custom" model predicts its margin.
   * @param classes none for regression; two for one output, of which a positive margin predicts the
   *     second; or one for each output
   * @param weights at {@code column * outputs + output}
   * @param intercepts one for each output
   */
  public static Model of(String lossName, double[] classes, double[] weights, double[] intercepts) {
    for (Loss loss : Loss.builtIn()) {
      if (loss.name().equalsIgnoreCase(lossName)) {
        StoredLoss named = new StoredLoss(loss.name(), loss.spec.link(), Map.of());
        return of(named, classes, weights, intercepts);
      }
    }
    return of(StoredLoss.named(lossName), classes, weights, intercepts);
  }

  /** The same, with a loss whose parameters the model is to record. */
  public static Model of(Loss loss, double[] classes, double[] weights, double[] intercepts) {
    return of(stored(loss.spec), classes, weights, intercepts);
  }

  static Model of(StoredLoss loss, double[] classes, double[] weights, double[] intercepts) {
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
        WeightTable.of(weights.length / outputs, outputs, WeightTable.Source.of(weights));
    return new Model(ModelParts.of(loss, classes, intercepts, table.prepared()));
  }

  static StoredLoss stored(LossSpec loss) {
    return new StoredLoss(loss.name(), loss.link(), loss.values());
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

  /** Whether it keeps its weights' precisions, and so can be a {@link Problem#prior}. */
  public boolean hasPrecisions() {
    return parts.precisions() != null;
  }

  /**
   * How firmly a weight is known: see {@link Problem#precisions}. It is 0 if the weight has no
   * precision.
   */
  public double precision(int column, int output) {
    Precisions precisions = parts.precisions();
    Objects.checkIndex(output, outputs);
    return precisions == null ? 0 : precisions.of(column, output);
  }

  /**
   * A copy with precisions that were found elsewhere, at {@code column * outputs + output}. A 0
   * gives that weight none.
   */
  public Model withPrecisions(double[] precisions) {
    Arguments.require(
        precisions.length == (long) columns() * outputs,
        "the number of precisions",
        "that of the weights",
        precisions.length);
    for (double precision : precisions) {
      Arguments.requireNonNegative("a precision", precision);
    }
    return new Model(
        parts.with(
            new Precisions(
                WeightTable.of(columns(), outputs, WeightTable.Source.of(precisions)),
                new int[0],
                new double[0])));
  }

  Prior asPrior() {
    Precisions precisions = parts.precisions();
    if (precisions == null) {
      throw new IllegalArgumentException(
          "the prior has no precisions; train it with Problem.precisions");
    }
    Prior made = prior != null ? prior : Prior.of(parts, precisions);
    prior = made;
    return made;
  }

  /** A copy with another schema. */
  public Model withSchema(Schema schema) {
    return new Model(parts.with(Schemas.stored(schema), training()));
  }

  /** A copy with another record of its training. */
  public Model withTraining(Map<String, String> training) {
    return new Model(parts.with(parts.schema(), training));
  }

  /**
   * A copy whose weights are rounded to floats, in memory and in its file. It is half the size, so
   * more of it stays in the cache. Each weight moves by up to 2⁻²⁴ of itself, and sums are still in
   * doubles. The copy has no objective and no gap, since those were proven for the doubles, and no
   * precisions.
   *
   * @throws IllegalStateException if a weight is too large for a float
   */
  public Model toFloats() {
    return new Model(parts.toFloats());
  }

  /** The {@link Loss#name} of the loss that the model was trained with. */
  public String lossName() {
    return parts.loss().name();
  }

  /** The loss's parameters, by the names of their flags, such as "huber-delta". */
  public Map<String, Double> lossParameters() {
    return parts.loss().parameters();
  }

  /** How margins become predictions or probabilities. */
  public Link link() {
    return parts.loss().link();
  }

  /** Whether a row may have any number of the classes. Each then has its own probability. */
  public boolean isMultiLabel() {
    return parts.multiLabel();
  }

  /**
   * For one class against the rest, the gap of each output, which is infinite where there is no
   * bound. Empty for other models.
   */
  public double[] gaps() {
    return parts.gaps().clone();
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
    return schema;
  }

  /** How the model was trained, as text: the problem, the solver and the certificate. */
  public Map<String, String> training() {
    return parts.training();
  }

  /** The intercept of a model with one output. */
  public double intercept() {
    return intercept(scorer.onlyOutput());
  }

  /** The intercept of one output. */
  public double intercept(int output) {
    return parts.intercepts()[output];
  }

  /** A column's weight in a model with one output. */
  public double weight(int column) {
    return weight(column, scorer.onlyOutput());
  }

  /** A column's weight in one output. */
  public double weight(int column, int output) {
    return parts.weights().weight(column, Objects.checkIndex(output, outputs));
  }

  /** The columns that have a nonzero weight, ascending. */
  public int[] usedColumns() {
    return parts.weights().usedColumns();
  }

  /** The likeliest class of a sparse row, or its predicted value: the link's {@link Link#mean}. */
  public double predict(int[] columns, double[] values, int count) {
    return scorer.predict(columns, values, count, 0);
  }

  /** The prediction for a sparse row with an offset. */
  public double predict(int[] columns, double[] values, int count, double offset) {
    return scorer.predict(columns, values, count, offset);
  }

  /** The prediction for a dense row. */
  public double predict(double[] row) {
    return scorer.predict(row);
  }

  /**
   * Writes the prediction for each row. Columns match by name where both sides have names.
   * Otherwise they go by position, so read text with this model's index base: see {@link
   * Dataset#read(Path, Options, int)}.
   *
   * @throws IllegalArgumentException if the data's base was guessed, and differs from the model's,
   *     or if they share no name
   */
  public void predict(Dataset data, double[] into) {
    Scorer.requireRoom(into, data.rows());
    Storage rows = data.storage;
    int[] places = placesOf(data);
    try (var _ = rows.enter()) {
      for (int row = 0; row < rows.rows(); row++) {
        int best = 0;
        double largest = Weights.margin(parts, rows, places, row, 0);
        for (int output = 1; output < outputs; output++) {
          double margin = Weights.margin(parts, rows, places, row, output);
          best = margin > largest ? output : best;
          largest = Math.max(largest, margin);
        }
        into[row] = scorer.prediction(largest, best);
      }
    }
  }

  /** The margin of a sparse row, in a model with one output. */
  public double margin(int[] columns, double[] values, int count) {
    return scorer.margin(columns, values, count, 0);
  }

  /** The margin of a dense row, in a model with one output. */
  public double margin(double[] row) {
    return scorer.margin(row);
  }

  /** Writes a sparse row's margin for each output. */
  public void margins(int[] columns, double[] values, int count, double[] into) {
    scorer.margins(columns, values, count, 0, into);
  }

  /** Writes a sparse row's margin for each output, plus an offset. */
  public void margins(int[] columns, double[] values, int count, double offset, double[] into) {
    scorer.margins(columns, values, count, offset, into);
  }

  /** Writes a dense row's margin for each output. */
  public void margins(double[] row, double[] into) {
    scorer.margins(row, into);
  }

  /** Writes every margin, at {@code row * outputs + output}. */
  public void margins(Dataset data, double[] into) {
    margins(data, into, outputs);
  }

  private void margins(Dataset data, double[] into, int stride) {
    Storage rows = data.storage;
    int[] places = placesOf(data);
    Scorer.requireRoom(into, (long) rows.rows() * stride);
    try (var _ = rows.enter()) {
      for (int row = 0; row < rows.rows(); row++) {
        for (int output = 0; output < outputs; output++) {
          into[row * stride + output] = Weights.margin(parts, rows, places, row, output);
        }
      }
    }
  }

  /** Ranks the classes by a row's margins, as {@link Predictor#top} does. */
  public int top(double[] margins, int[] into) {
    return scorer.top(margins, into);
  }

  /**
   * Whether it has classes and a logit or softmax link. If not, asking for a probability throws.
   */
  public boolean hasProbabilities() {
    return scorer.hasProbabilities();
  }

  /** The probability that a sparse row is of the second class, in a model with one output. */
  public double probability(int[] columns, double[] values, int count) {
    return scorer.probability(columns, values, count, 0);
  }

  /** The same for a sparse row with an offset. */
  public double probability(int[] columns, double[] values, int count, double offset) {
    return scorer.probability(columns, values, count, offset);
  }

  /** The probability that a dense row is of the second class, in a model with one output. */
  public double probability(double[] row) {
    return scorer.probability(row);
  }

  /** Writes a sparse row's probability for each of the {@link #classes}. */
  public void probabilities(int[] columns, double[] values, int count, double[] into) {
    scorer.probabilities(columns, values, count, 0, into);
  }

  /** The same for a sparse row with an offset. */
  public void probabilities(
      int[] columns, double[] values, int count, double offset, double[] into) {
    scorer.probabilities(columns, values, count, offset, into);
  }

  /** Writes the logarithms of those probabilities, which are exact even where they round to 0. */
  public void logProbabilities(
      int[] columns, double[] values, int count, double offset, double[] into) {
    scorer.logProbabilities(columns, values, count, offset, into);
  }

  /** Writes a dense row's probability for each of the {@link #classes}. */
  public void probabilities(double[] row, double[] into) {
    scorer.probabilities(row, into);
  }

  /** Writes every probability, at {@code row * classes + class}. */
  public void probabilities(Dataset data, double[] into) {
    int classes = scorer.requireProbabilities();
    margins(data, into, classes);
    for (int row = 0; row < data.rows(); row++) {
      scorer.toProbabilities(into, row * classes);
    }
  }

  /** Writes the prediction for each row of a batch, laid out as for {@link Predictor}. */
  public void predictBatch(int[] starts, int[] columns, double[] values, int rows, double[] into) {
    scorer.predictBatch(starts, columns, values, rows, into);
  }

  /** Writes a batch's margins, at {@code row * outputs + output}. */
  public void marginsBatch(int[] starts, int[] columns, double[] values, int rows, double[] into) {
    scorer.marginsBatch(starts, columns, values, rows, into);
  }

  /** Writes a batch's probabilities, at {@code row * classes + class}. */
  public void probabilitiesBatch(
      int[] starts, int[] columns, double[] values, int rows, double[] into) {
    scorer.probabilitiesBatch(starts, columns, values, rows, into);
  }

  @Override
  public String toString() {
    return "Model[" + lossName() + ", " + columns() + " columns, " + outputs + " outputs]";
  }

  int @Nullable [] placesOf(Dataset data) {
    int[] places = Names.inModel(data.schema(), schema);
    if (places == null) {
      data.loaded.requireBase(schema.indexBase());
    }
    return places;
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
