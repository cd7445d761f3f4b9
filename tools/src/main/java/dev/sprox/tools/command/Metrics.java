package dev.sprox.tools.command;

import dev.sprox.Loss;
import dev.sprox.Model;
import dev.sprox.SproxException;
import dev.sprox.scoring.Link;
import dev.sprox.scoring.Measure;
import dev.sprox.scoring.internal.Tally;
import dev.sprox.tools.output.Figures;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.Collectors;

/** Measures of a model's quality, gathered row by row. */
sealed interface Metrics {
  /** Adds the row that the scorer has just scored. Only a time can lack its event. */
  void add(double label, boolean event);

  /** By their JSON keys. One that is undefined on these rows is NaN. */
  Map<String, Number> results();

  static Metrics of(Scorer scorer) {
    return scorer.model().classes().length == 0
        ? new Regression(scorer)
        : new Classification(scorer);
  }

  /** Accuracy; log loss where there are probabilities; AUC for two classes. */
  final class Classification implements Metrics {
    private final Scorer scorer;
    private final Map<Double, Integer> placeOf = new LinkedHashMap<>();
    private final Tally auc = new Tally(Measure.AUC, Link.IDENTITY, (_, _) -> 0);
    private long rows;
    private long right;
    private double logLoss;

    Classification(Scorer scorer) {
      this.scorer = scorer;
      for (double label : scorer.model().classes()) {
        placeOf.put(label + 0.0, placeOf.size());
      }
    }

    @Override
    public void add(double label, boolean event) {
      Integer truth = placeOf.get(label + 0.0);
      rows++;
      if (truth == null) {
        throw new SproxException(
            "row "
                + rows
                + " has the label "
                + Figures.exact(label)
                + ", but the model's labels are "
                + placeOf.keySet().stream()
                    .limit(20)
                    .map(known -> Figures.label(known, scorer.model().schema()))
                    .collect(Collectors.joining(", ")));
      }
      right += scorer.predictedClass() == truth ? 1 : 0;
      logLoss += scorer.model().hasProbabilities() ? scorer.logLoss(truth) : 0;
      if (placeOf.size() == 2) {
        auc.add(truth, true, new double[] {scorer.margin()}, 1);
      }
    }

    @Override
    public Map<String, Number> results() {
      Map<String, Number> results = new LinkedHashMap<>();
      results.put("rows", rows);
      results.put("accuracy", (double) right / rows);
      if (scorer.model().hasProbabilities()) {
        results.put("log_loss", logLoss / rows);
      }
      if (placeOf.size() == 2) {
        results.put("auc", auc.result());
      }
      return results;
    }
  }

  /** The measures that suit the model's loss. */
  final class Regression implements Metrics {
    private final Scorer scorer;
    private final Map<String, Tally> tallies = new LinkedHashMap<>();
    private final double[] margin = new double[1];
    private long rows;

    Regression(Scorer scorer) {
      this.scorer = scorer;
      Model model = scorer.model();
      Loss loss = lossOf(model);
      for (Measure measure : loss.measures(0)) {
        boolean pinball = measure == Measure.LOSS && loss.name().equals("quantile");
        if (measure != Measure.LOSS || pinball) {
          DoubleBinaryOperator cost =
              pinball || measure == Measure.DEVIANCE ? loss.perRow(measure) : (_, _) -> 0;
          tallies.put(
              pinball ? "pinball_loss" : measure.id(), new Tally(measure, model.link(), cost));
        }
      }
    }

    /** A loss that is not built in has the measures of least squares. */
    static Loss lossOf(Model model) {
      Loss loss =
          Loss.builtIn().stream()
              .filter(
                  known -> !known.classifies() && known.name().equalsIgnoreCase(model.lossName()))
              .findAny()
              .orElse(Loss.squared());
      for (String name : loss.parameters().keySet()) {
        Double value = model.lossParameters().get(name);
        loss = value == null ? loss : loss.with(name, value);
      }
      return loss;
    }

    @Override
    public void add(double label, boolean event) {
      rows++;
      margin[0] = scorer.margin();
      for (Tally tally : tallies.values()) {
        tally.add(label, event, margin, 1);
      }
    }

    @Override
    public Map<String, Number> results() {
      Map<String, Number> results = new LinkedHashMap<>();
      results.put("rows", rows);
      tallies.forEach((name, tally) -> results.put(name, tally.result()));
      return results;
    }
  }
}
