package dev.sprox.spark;

import dev.sprox.Model;
import dev.sprox.Schema;
import dev.sprox.SproxException;
import dev.sprox.Status;
import dev.sprox.scoring.Link;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * A linear model in the form that Spark can ship to executors.
 *
 * @param training as {@link Model#training}, with the engine's keys where it has them
 */
record Fitted(
    NamedLoss loss,
    Link link,
    Vector coefficients,
    double intercept,
    Map<String, String> training,
    List<String> names)
    implements Serializable {

  static Fitted of(Driver.Result result, Terms terms, double tolerance, List<String> names) {
    FitSummary summary = result.summary();
    Map<String, String> training = new HashMap<>();
    training.put("rows", Long.toString(result.statistics().rows));
    training.put("nonzeros", Long.toString(result.statistics().entries));
    training.put("intercept", Boolean.toString(terms.intercept()));
    training.put("l1", Double.toString(terms.l1()));
    training.put("l2", Double.toString(terms.l2()));
    if (terms.standardized()) {
      training.put("standardize", "true");
    }
    training.put("solver", "spark");
    training.put("tol", Double.toString(tolerance));
    training.put("status", summary.status().name().toLowerCase(Locale.ROOT));
    training.put("rounds", Integer.toString(summary.rounds()));
    training.put("objective", Double.toString(summary.objective()));
    summary.gap().ifPresent(gap -> training.put("gap", Double.toString(gap)));
    int columns = result.statistics().columns;
    Vector coefficients = Vectors.dense(Arrays.copyOf(result.weights(), columns));
    return new Fitted(
        terms.named(),
        terms.named().spec().link(),
        coefficients,
        result.weights()[columns],
        training,
        names.size() == columns ? names : List.of());
  }

  static Fitted of(Model model) {
    double[] weights = new double[model.columns()];
    for (int column : model.usedColumns()) {
      weights[column] = model.weight(column);
    }
    NamedLoss loss = new NamedLoss(model.lossName(), model.lossParameters());
    return new Fitted(
        loss,
        model.link(),
        Vectors.dense(weights),
        model.intercept(),
        new HashMap<>(model.training()),
        model.schema().columnNames());
  }

  /**
   * Spark reads and writes LIBSVM files with columns from 1, so the model expects that of files.
   */
  Model toModel() {
    return Model.of(
            loss.toLoss(),
            loss.equals(NamedLoss.LOGISTIC) ? new double[] {0, 1} : new double[0],
            coefficients.toArray(),
            new double[] {intercept})
        .withSchema(Schema.plain().indexBase(1).columnNames(names))
        .withTraining(training);
  }

  FitSummary summary() {
    return new FitSummary(
        Status.valueOf(fact("status").toUpperCase(Locale.ROOT)),
        Double.parseDouble(fact("objective")),
        training.containsKey("gap")
            ? OptionalDouble.of(Double.parseDouble(fact("gap")))
            : OptionalDouble.empty(),
        Integer.parseInt(fact("rounds")));
  }

  private String fact(String name) {
    return Objects.requireNonNull(training.get(name), name);
  }

  /** The column's name is asked for only to word an error. */
  double margin(@Nullable Vector features, Supplier<String> column) {
    String cause;
    if (features == null) {
      cause = "holds a null; every row needs a vector";
    } else if (features.size() != coefficients.size()) {
      cause =
          "holds a vector of size "
              + features.size()
              + ", but the model's is "
              + coefficients.size();
    } else {
      double margin = features.dot(coefficients) + intercept;
      if (Double.isFinite(margin)) {
        return margin;
      }
      cause = "holds NaN, an infinity, or a value so large that the margin overflows";
    }
    throw new SproxException(Input.fault(column.get(), cause));
  }
}
