package dev.sprox.model;

import dev.sprox.SproxException;
import dev.sprox.loss.LossSpec;
import dev.sprox.loss.QuantileLoss;
import dev.sprox.loss.ScalarLoss;
import dev.sprox.scoring.Measure;
import dev.sprox.scoring.internal.ModelParts;
import dev.sprox.scoring.internal.Scorer;
import dev.sprox.scoring.internal.Tally;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleBinaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/** Every measure that suits a model, gathered over the rows of one fold. */
public final class Measurement {
  private final ModelParts model;
  private final Scorer scorer;
  private final LossSpec loss;
  private final Map<Measure, Tally> tallies = new EnumMap<>(Measure.class);
  private final Map<Double, Integer> placeOf = new HashMap<>();
  private final double[] logProbabilities;

  /** The weight of the labels that stood at each rank. */
  private final double[] hits;

  private long rows;
  private double total;
  private double predicted;
  private double actual;

  /** Unless the loss is {@code known} to be the model's own, it only names the measures. */
  public Measurement(ModelParts model, LossSpec loss, boolean known) {
    this.model = model;
    this.loss = loss;
    scorer = new Scorer(model);
    int classes = model.classes().length;
    for (double label : model.classes()) {
      placeOf.put(label + 0.0, placeOf.size());
    }
    hits = new double[classes];
    logProbabilities = new double[classes];
    boolean classifies = classes > 0;
    boolean scalar =
        known
            && model.outputs() == 1
            && loss.labels().areClasses() == classifies
            && loss.labels() != LossSpec.Labels.TIMES
            && loss.labels() != LossSpec.Labels.MANY_CLASSES;
    List<Measure> suited =
        classifies
            ? LossSpec.measuresOfClasses(classes)
            : loss.labels().areClasses()
                ? List.of(Measure.RMSE, Measure.MAE, Measure.R2)
                : loss.measures(0);
    for (Measure measure : model.multiLabel() ? List.<Measure>of() : suited) {
      DoubleBinaryOperator cost =
          measure == Measure.LOSS && scorer.hasProbabilities()
              ? (place, _) -> logLoss(place)
              : !scalar ? null : cost(loss.ofOneRow(), measure, classifies);
      if (cost != null || (measure != Measure.LOSS && measure != Measure.DEVIANCE)) {
        tallies.put(
            measure, new Tally(measure, model.loss().link(), cost == null ? (_, _) -> 0 : cost));
      }
    }
  }

  /** No exposure and no count is a certain outcome, and costs nothing. */
  private DoubleBinaryOperator cost(ScalarLoss each, Measure measure, boolean classifies) {
    double least = loss.labels().least();
    return (y, m) ->
        classifies
            ? each.value(2 * y - 1, m)
            : y == 0 && m == Double.NEGATIVE_INFINITY
                ? 0
                : y < least
                    ? Double.NaN
                    : measure == Measure.LOSS ? each.value(y, m) : each.deviance(y, m);
  }

  private double logLoss(double place) {
    return place == Math.rint(place)
        ? -logProbabilities[(int) place]
        : -place * logProbabilities[1] - (1 - place) * logProbabilities[0];
  }

  public void add(double label, boolean event, double[] margins, double weight) {
    if (model.multiLabel()) {
      add(Double.isNaN(label) ? new double[0] : new double[] {label}, margins, weight);
      return;
    } else if (!count(margins, weight)) {
      return;
    } else if (Double.isNaN(label)) {
      throw new SproxException("row " + rows + " has no label");
    }
    double truth = hits.length == 0 ? label : place(label);
    if (hits.length == 0) {
      predicted += weight * model.loss().link().mean(margins[0]);
      actual += weight * label;
    } else if (truth == Math.rint(truth)) {
      hits[rank(margins, (int) truth)] += weight;
    }
    if (scorer.hasProbabilities()) {
      System.arraycopy(margins, 0, logProbabilities, 0, model.outputs());
      scorer.toLogProbabilities(logProbabilities);
    }
    for (Tally tally : tallies.values()) {
      tally.add(truth, event, margins, weight);
    }
  }

  /** A label that the model lacks is never among its best. */
  public void add(double[] labels, double[] margins, double weight) {
    tallies.clear();
    if (count(margins, weight)) {
      DoubleStream.of(labels)
          .mapToObj(label -> placeOf.get(label + 0.0))
          .filter(Objects::nonNull)
          .distinct()
          .forEach(place -> hits[rank(margins, place)] += weight);
    }
  }

  private boolean count(double[] margins, double weight) {
    if (margins.length != model.outputs()) {
      throw new IllegalArgumentException(
          "there are " + margins.length + " margins for " + model.outputs() + " outputs");
    }
    rows++;
    total += weight;
    return weight > 0;
  }

  /** A share of successes stands between the places of the classes 0 and 1. */
  private double place(double label) {
    Integer place = placeOf.get(label + 0.0);
    if (place != null) {
      return place;
    } else if (label > 0
        && label < 1
        && scorer.hasProbabilities()
        && Arrays.equals(model.classes(), new double[] {0, 1})) {
      return label;
    }
    throw new SproxException(
        "row "
            + rows
            + " has the label "
            + name(label)
            + ", but the model's labels are "
            + DoubleStream.of(model.classes())
                .limit(20)
                .mapToObj(this::name)
                .collect(Collectors.joining(", ")));
  }

  private String name(double label) {
    return model
        .schema()
        .labelNames()
        .getOrDefault(label, Double.toString(label).replaceFirst("\\.0$", ""));
  }

  /** From 0, with ties in the classes' order. */
  private int rank(double[] margins, int place) {
    if (margins.length < hits.length) {
      return (margins[0] > 0) == (place == 1) ? 0 : 1;
    }
    int rank = 0;
    for (int other = 0; other < margins.length; other++) {
      rank +=
          margins[other] > margins[place] || (margins[other] == margins[place] && other < place)
              ? 1
              : 0;
    }
    return rank;
  }

  public long rows() {
    return rows;
  }

  public static Map<Measure, Double> measures(List<Measurement> folds) {
    Map<Measure, Double> measures = new EnumMap<>(Measure.class);
    for (Measure measure : folds.getFirst().tallies.keySet()) {
      List<Tally> each =
          folds.stream().map(fold -> Objects.requireNonNull(fold.tallies.get(measure))).toList();
      measures.put(measure, Score.of(measure, each).mean());
    }
    return measures;
  }

  public static Map<String, Double> figures(List<Measurement> folds) {
    Measurement first = folds.getFirst();
    Map<Measure, Double> measures = measures(folds);
    Map<String, Double> figures = new LinkedHashMap<>();
    figures.compute(Measure.ACCURACY.id(), (_, _) -> measures.get(Measure.ACCURACY));
    measures.forEach(
        (measure, value) -> {
          if (measure != Measure.LOSS) {
            figures.put(measure.id(), value);
          } else if (first.scorer.hasProbabilities()) {
            figures.put("log_loss", value);
          } else if (first.loss.name().equals(QuantileLoss.SPEC.name())) {
            figures.put("pinball_loss", value);
          }
        });
    if (measures.containsKey(Measure.DEVIANCE)) {
      figures.put(
          "predicted_over_actual",
          sum(folds, fold -> fold.predicted) / sum(folds, fold -> fold.actual));
    }
    return figures;
  }

  /** At 1, 2 and so on. */
  public static double[] precisions(List<Measurement> folds) {
    double total = sum(folds, fold -> fold.total);
    double[] precisions = new double[folds.getFirst().hits.length];
    double found = 0;
    for (int k = 0; k < precisions.length; k++) {
      int rank = k;
      found += sum(folds, fold -> fold.hits[rank]);
      precisions[k] = found / (k + 1) / total;
    }
    return precisions;
  }

  private static double sum(List<Measurement> folds, ToDoubleFunction<Measurement> part) {
    return folds.stream().mapToDouble(part).sum();
  }
}
