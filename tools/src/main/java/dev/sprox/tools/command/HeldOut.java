package dev.sprox.tools.command;

import dev.sprox.Dataset;
import dev.sprox.Loss;
import dev.sprox.Model;
import dev.sprox.scoring.Measure;
import dev.sprox.scoring.internal.Tally;
import dev.sprox.tools.input.RowFacts;
import dev.sprox.tools.report.Diagnostics;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** The measures of the training rows, each row scored by a model of its own, such as its fold's. */
final class HeldOut {
  /** Evenly spaced rows stand in for more, since AUC keeps them all on the heap. */
  private static final int MOST_ROWS = 500_000;

  final Diagnostics diagnostics;

  private final RowFacts facts;
  private final double[] classes;
  private final Map<Measure, Tally> tallies = new EnumMap<>(Measure.class);
  private final double[] margins;
  private final double[] logProbabilities;
  private int[] columns = new int[0];
  private double[] values = new double[0];
  private double total;
  private double logLoss;

  /** A row whose model is null is passed over. */
  HeldOut(Job job, Loss loss, Model shape, IntFunction<@Nullable Model> modelOfRow) {
    facts = job.files().facts();
    classes = shape.classes();
    margins = new double[shape.outputs()];
    logProbabilities = new double[shape.hasProbabilities() ? classes.length : 0];
    diagnostics = new Diagnostics(shape);
    for (Measure measure : loss.measures(classes.length)) {
      if (measure != Measure.LOSS) {
        tallies.put(
            measure,
            new Tally(
                measure,
                shape.link(),
                measure == Measure.DEVIANCE ? loss.perRow(measure) : (_, _) -> 0));
      }
    }
    Dataset data = job.data();
    for (long row = 0; row < data.rows(); row += Math.ceilDiv(data.rows(), MOST_ROWS)) {
      Model model = modelOfRow.apply((int) row);
      if (model != null) {
        add(data, (int) row, model);
      }
    }
  }

  private static double at(double @Nullable [] column, int row, double usual) {
    return column == null ? usual : column[row];
  }

  private void add(Dataset data, int row, Model model) {
    if (data.rowLength(row) > columns.length) {
      columns = new int[2 * data.rowLength(row)];
      values = new double[columns.length];
    }
    int count = data.copyRow(row, columns, values);
    double weight = at(facts.weights(), row, 1);
    double offset = at(facts.offsets(), row, 0);
    double label = data.label(row) + 0.0;
    double truth = classes.length == 0 ? label : Arrays.binarySearch(classes, label);
    model.margins(columns, values, count, offset, margins);
    for (Tally tally : tallies.values()) {
      tally.add(truth, at(facts.events(), row, 1) == 1, margins, weight);
    }
    if (logProbabilities.length > 0) {
      model.logProbabilities(columns, values, count, offset, logProbabilities);
      logLoss -= weight * logProbabilities[(int) truth];
    }
    total += weight;
    diagnostics.add(model, label, columns, values, count, offset);
  }

  /** By the keys that eval gives them. */
  Map<String, Double> results() {
    Map<String, Double> results = new LinkedHashMap<>();
    tallies.forEach((measure, tally) -> results.put(measure.id(), tally.result()));
    if (logProbabilities.length > 0) {
      results.put("log_loss", logLoss / total);
    }
    return results;
  }
}
