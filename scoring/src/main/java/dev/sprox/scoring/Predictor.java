package dev.sprox.scoring;

import dev.sprox.scoring.internal.InputFiles;
import dev.sprox.scoring.internal.ModelFile;
import dev.sprox.scoring.internal.ModelParts;
import dev.sprox.scoring.internal.Scorer;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * A trained model, loaded to score with. It is immutable and needs no closing. Any number of
 * threads may score with it at once, and scoring allocates nothing. Its numbers are those of the
 * engine's {@code Model}, bit for bit.
 *
 * <pre>{@code
 * Predictor predictor = Predictor.load(Path.of("clicks.sprox"));
 * double chance = predictor.probability(new int[] {3, 17}, new double[] {0.5, 1}, 2);
 * }</pre>
 *
 * <p>A row is given as its first {@code count} columns and values in any order, or as a dense
 * array. Columns count from 0, and those that the model lacks count as zero. A margin is the row
 * times the weights, plus the intercept. There is one, or one for each class. An offset, such as
 * the logarithm of an exposure, is added to each.
 *
 * <p>A batch holds its rows one after another in {@code columns} and {@code values}: row r lies
 * from {@code starts[r]} up to {@code starts[r + 1]}. Its results are those of single rows.
 */
public final class Predictor {
  private final ModelParts parts;
  private final Scorer scorer;

  private Predictor(ModelParts parts) {
    this.parts = parts.with(null); // Scoring needs no precisions.
    this.scorer = new Scorer(this.parts);
  }

  /**
   * Reads a model file.
   *
   * @throws IOException that names the file and the cause, if it is missing, truncated, damaged or
   *     of a newer format version
   */
  public static Predictor load(Path path) throws IOException {
    try {
      return new Predictor(ModelFile.read(path));
    } catch (IOException e) {
      throw new IOException(path + ": " + InputFiles.reason(e, "no such file"), e);
    }
  }

  /** Reads one model from a stream, and leaves the stream open after it. */
  public static Predictor load(InputStream in) throws IOException {
    return new Predictor(ModelFile.read(in));
  }

  /**
   * A copy whose weights are rounded to floats. It is half the size, so more of it stays in the
   * cache. Each weight moves by up to 2⁻²⁴ of itself, and sums are still in doubles.
   *
   * @throws IllegalStateException if a weight is too large for a float
   */
  public Predictor toFloats() {
    return new Predictor(parts.toFloats());
  }

  /** The name of the loss that the model was trained with. */
  public String lossName() {
    return parts.loss().name();
  }

  /** How margins become predictions or probabilities. */
  public Link link() {
    return parts.loss().link();
  }

  /** The labels that it can predict. Empty for regression. */
  public double[] classes() {
    return parts.classes().clone();
  }

  /** Whether a row may have any number of the classes. Each then has its own probability. */
  public boolean isMultiLabel() {
    return parts.multiLabel();
  }

  /** The number of margins for a row: 1, or the number of classes. */
  public int outputs() {
    return parts.outputs();
  }

  /** The number of columns in the training data. */
  public int columns() {
    return parts.weights().columns();
  }

  /** The number, 0 or 1, that the training file gave to what is column 0 here. */
  public int indexBase() {
    return parts.schema().indexBase();
  }

  /** One name for each column, or none at all. */
  public List<String> columnNames() {
    return parts.schema().columnNames();
  }

  /** The text that each label stands for. Empty for plain numbers. */
  public Map<Double, String> labelNames() {
    return parts.schema().labelNames();
  }

  /** The free text of the training data's schema, such as how its columns were encoded. */
  public Map<String, String> metadata() {
    return parts.schema().metadata();
  }

  /** How the model was trained, as text: the problem, the solver and the certificate. */
  public Map<String, String> training() {
    return parts.training();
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

  /**
   * Ranks the classes by a row's margins. Classes that tie keep their order.
   *
   * @param margins as {@link #margins} wrote them
   * @param into gets the places in {@link #classes} of the likeliest, best first. Its length is k.
   * @return how many were written: k, or the number of classes if that is less
   * @throws IllegalStateException if the model has no classes
   */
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

  /** The same for a dense row. */
  public double probability(double[] row) {
    return scorer.probability(row);
  }

  /**
   * Writes a sparse row's probability for each of the {@link #classes}. They sum to 1, unless the
   * model {@link #isMultiLabel}.
   */
  public void probabilities(int[] columns, double[] values, int count, double[] into) {
    scorer.probabilities(columns, values, count, 0, into);
  }

  /** The same for a sparse row with an offset. */
  public void probabilities(
      int[] columns, double[] values, int count, double offset, double[] into) {
    scorer.probabilities(columns, values, count, offset, into);
  }

  /** The same for a dense row. */
  public void probabilities(double[] row, double[] into) {
    scorer.probabilities(row, into);
  }

  /** Writes the prediction for each row of a batch. */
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
    return "Predictor[" + lossName() + ", " + columns() + " columns, " + outputs() + " outputs]";
  }
}
