package dev.sprox.tools.input;

import dev.sprox.Dataset;
import dev.sprox.Model;
import dev.sprox.Schema;
import dev.sprox.tables.source.Limits;
import dev.sprox.tables.source.Lines;
import dev.sprox.tables.source.Source;
import dev.sprox.tables.text.Numbers;
import dev.sprox.tables.text.Words;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;

/** Reads a LIBLINEAR model so that it predicts as liblinear-predict does, ties included. */
final class LiblinearReader {
  private static final Set<String> KEYS =
      Set.of("solver_type", "nr_class", "label", "nr_feature", "bias", "rho");

  private final Lines lines;
  private final Map<String, List<String>> header = new HashMap<>();

  private LiblinearReader(Source source) {
    lines = new Lines(source, source.text());
    for (String line = lines.next(); !"w".equals(line); line = lines.next()) {
      if (line == null) {
        throw lines.error("the model is cut off before its weights");
      }
      List<String> words = Lines.words(line);
      if (words.size() < 2 || !KEYS.contains(words.getFirst())) {
        throw lines.error(Words.quote(line) + " does not belong in a LIBLINEAR model");
      }
      header.put(words.getFirst(), words.subList(1, words.size()));
    }
  }

  static Model read(Source source) {
    return new LiblinearReader(source).model();
  }

  private Model model() {
    String solver = entry("solver_type").getFirst();
    String loss = lossOf(solver);
    boolean regression = solver.contains("SVR");
    boolean oneClass = solver.equals("ONECLASS_SVM");
    double[] classes = regression ? new double[0] : oneClass ? new double[] {1, -1} : labels();
    int outputs = classes.length > 2 ? classes.length : 1;
    int perLine = solver.equals("MCSVM_CS") ? classes.length : outputs;
    int columns = count("nr_feature", Dataset.MAX_COLUMNS);
    double bias = number(entry("bias").getFirst());
    DoubleStream.Builder weights = DoubleStream.builder();
    for (int column = 0; column < columns; column++) {
      DoubleStream.of(nextWeights(perLine)).limit(outputs).forEach(weights);
    }
    double[] intercepts =
        bias < 0
            ? new double[outputs]
            : DoubleStream.of(nextWeights(perLine))
                .limit(outputs)
                .map(weight -> weight * bias)
                .toArray();
    intercepts[0] -= oneClass ? number(entry("rho").getFirst()) : 0;
    if (lines.next() != null) {
      throw lines.error("there are more weights than nr_feature declares");
    } else if (!DoubleStream.of(intercepts).allMatch(Double::isFinite)) {
      throw lines.error("the intercept overflows");
    }
    // LIBLINEAR's positive margin means its first label, and ours the second.
    double[] ordered = classes.length == 2 ? new double[] {classes[1], classes[0]} : classes;
    return Model.of(loss, ordered, weights.build().toArray(), intercepts)
        .withSchema(Schema.plain().indexBase(1))
        .withTraining(Map.of("solver", "LIBLINEAR " + solver));
  }

  private String lossOf(String solver) {
    return switch (solver) {
      case "L2R_LR", "L1R_LR", "L2R_LR_DUAL" -> "logistic";
      case "L2R_L2LOSS_SVC", "L2R_L2LOSS_SVC_DUAL", "L1R_L2LOSS_SVC" -> "squared-hinge";
      case "L2R_L1LOSS_SVC_DUAL", "MCSVM_CS", "ONECLASS_SVM" -> "hinge";
      case "L2R_L2LOSS_SVR", "L2R_L2LOSS_SVR_DUAL" -> "squared";
      case "L2R_L1LOSS_SVR_DUAL" -> "absolute";
      default -> throw lines.error("the solver_type " + Words.quote(solver) + " is unknown");
    };
  }

  private double[] labels() {
    double[] labels =
        entry("label").stream().mapToDouble(word -> number(word) + 0.0).distinct().toArray();
    if (labels.length < 2 || labels.length != count("nr_class", Limits.TEXT_LABELS)) {
      throw lines.error("the model needs nr_class different labels, and at least two");
    }
    return labels;
  }

  private double[] nextWeights(int count) {
    String line = lines.next();
    if (line == null) {
      throw lines.error("the model is cut off: it has fewer weights than nr_feature declares");
    }
    double[] weights = Lines.words(line).stream().mapToDouble(this::number).toArray();
    if (weights.length != count) {
      throw lines.error("found " + weights.length + " weights in place of " + count);
    }
    return weights;
  }

  private List<String> entry(String key) {
    List<String> words = header.get(key);
    if (words == null) {
      throw lines.error("the model has no " + key + " line");
    }
    return words;
  }

  private int count(String key, int limit) {
    double count = number(entry(key).getFirst());
    if (count < 0 || count > limit || count != Math.rint(count)) {
      throw lines.error(key + " must be a whole number from 0 to " + limit);
    }
    return (int) count;
  }

  private double number(String word) {
    double value = Numbers.POINT.parse(word);
    if (!Double.isFinite(value)) {
      throw lines.error(Words.quote(word) + " is not a finite number");
    }
    return value;
  }
}
