package dev.sprox.training;

import dev.sprox.Schema;
import dev.sprox.SproxException;
import dev.sprox.data.Loaded;
import dev.sprox.loss.LossSpec.Labels;
import dev.sprox.model.Names;
import dev.sprox.model.OutputMatch;
import dev.sprox.model.Prior;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Joins a prior to a problem: its columns and labels first, and its classes once the rows' are
 * known.
 */
public final class Priors {
  private Priors() {}

  /** The problem's schema gains the names that only the prior has, after its own columns. */
  public static ProblemSpec attach(ProblemSpec problem, Loaded data, Prior prior, Schema known) {
    Schema own = data.schema();
    int[] places = Names.columnPlaces(known, own);
    List<String> names = own.columnNames();
    Prior aligned = prior;
    if (places != null) {
      names = new ArrayList<>(names);
      for (int column = 0; column < places.length; column++) {
        if (places[column] < 0) {
          places[column] = names.size();
          names.add(known.columnNames().get(column));
        }
      }
      aligned = prior.moved(places, names.size());
    } else if (data.guessedBase() && own.indexBase() < known.indexBase()) {
      aligned = prior.shifted();
    } else {
      data.requireBase(known.indexBase());
    }
    int width = Math.max(data.columns(), aligned.weights().columns());
    if (!names.isEmpty() && names.size() < width) {
      throw new SproxException(
          "the data names %s columns, but the prior has %s and names none"
              .formatted(names.size(), width));
    }
    boolean inherits = names.isEmpty() && aligned == prior && known.columnNames().size() == width;
    Schema columns =
        inherits
            ? own.columnNames(known.columnNames())
            : places == null ? own : own.columnNames(names);
    Map<Double, Double> relabelled = new HashMap<>();
    Schema schema = withLabels(columns, known, relabelled);
    Prior chosen = aligned;
    return problem.with(
        p -> {
          p.prior = chosen;
          p.data = new Loaded(data.storage(), schema, data.guessedBase());
          p.relabelled = Map.copyOf(relabelled);
        });
  }

  /** Named labels take the prior's numbers, so that its positive class stays the positive one. */
  private static Schema withLabels(Schema own, Schema known, Map<Double, Double> relabelled) {
    if (known.labelNames().isEmpty()) {
      return own;
    }
    TreeMap<Double, String> names = new TreeMap<>(known.labelNames());
    own.labelNames()
        .forEach(
            (label, name) -> {
              double found = Names.label(label, own, known);
              double number = Double.isNaN(found) ? names.lastKey() + 1 : found;
              names.put(number, name);
              relabelled.put(label, number);
            });
    return own.labelNames(names);
  }

  /**
   * The prior's classes with those that the rows have. Two other labels for two classes go by their
   * order.
   */
  static double[] classes(ProblemSpec problem, double[] found) {
    double[] known = problem.prior == null ? new double[0] : problem.prior.classes();
    double[] all =
        DoubleStream.concat(DoubleStream.of(known), DoubleStream.of(found))
            .map(label -> label + 0.0)
            .sorted()
            .distinct()
            .toArray();
    boolean renamed =
        problem.loss.labels() == Labels.TWO_CLASSES
            && !problem.oneVsRest
            && found.length == 2
            && problem.relabelled.isEmpty();
    return renamed || found.length == 0 ? found : all;
  }

  static @Nullable Prior forClasses(ProblemSpec problem, double[] classes, int outputs) {
    Prior prior = problem.prior;
    return prior == null
        ? null
        : prior.withOutputs(
            OutputMatch.of(prior.classes(), prior.intercepts(), classes, outputs), classes);
  }

  /**
   * The prior's columns that need solving even if no row uses them. All others keep their weights.
   */
  static int[] unsettledColumns(ProblemSpec problem) {
    Prior prior = problem.prior;
    if (prior == null) {
      return new int[0];
    } else if (problem.l1 > 0 || problem.groupL1 > 0) {
      return prior.weights().usedColumns();
    } else if (problem.lowers == null
        && Double.isInfinite(problem.lower)
        && Double.isInfinite(problem.upper)) {
      return prior.loose();
    }
    IntPredicate outside =
        j ->
            IntStream.range(0, prior.outputs())
                .anyMatch(k -> !problem.allows(j, prior.weights().weight(j, k)));
    return IntStream.concat(
            IntStream.of(prior.loose()),
            IntStream.of(prior.weights().usedColumns()).filter(outside))
        .toArray();
  }
}
