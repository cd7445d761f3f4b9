package dev.sprox.model;

import dev.sprox.scoring.internal.Layers;
import dev.sprox.scoring.internal.ModelParts;
import dev.sprox.scoring.internal.Precisions;
import dev.sprox.scoring.internal.WeightTable;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A model that a fit is held to, with its weights as the centres of a ridge and its precisions as
 * the strengths. Its methods put it into the columns and classes of new data.
 *
 * @param loose the columns that have a weight but no precision to hold it
 */
@SuppressWarnings("ArrayRecordComponent")
public record Prior(
    WeightTable weights,
    Precisions precisions,
    double[] classes,
    double[] intercepts,
    boolean multiLabel,
    int[] loose) {
  /** It reads every weight, so a model keeps the result. */
  public static Prior of(ModelParts model, Precisions precisions) {
    WeightTable weights = model.weights().prepared();
    precisions.listed().prepared();
    int[] loose =
        IntStream.of(precisions.areComplete() ? new int[0] : weights.usedColumns())
            .filter(
                j ->
                    IntStream.range(0, model.outputs())
                        .anyMatch(k -> weights.weight(j, k) != 0 && precisions.of(j, k) == 0))
            .toArray();
    return new Prior(
        weights, precisions, model.classes(), model.intercepts(), model.multiLabel(), loose);
  }

  public int outputs() {
    return intercepts.length;
  }

  /** With column j at {@code places[j]}, among so many. */
  public Prior moved(int[] places, int width) {
    double[] centres = new double[places.length * outputs()];
    double[] strengths = new double[centres.length];
    Arrays.setAll(centres, at -> weights.weight(at / outputs(), at % outputs()));
    Arrays.setAll(strengths, at -> precisions.of(at / outputs(), at % outputs()));
    return new Prior(
        Layers.sorted(width, outputs(), places, centres).prepared(),
        new Precisions(
            Layers.sorted(width, outputs(), places, strengths).prepared(),
            new int[0],
            new double[0]),
        classes,
        intercepts,
        multiLabel,
        IntStream.of(loose).map(j -> places[j]).toArray());
  }

  /** With a new first column, as where a one-based file is followed by a zero-based one. */
  public Prior shifted() {
    double[] ofRanges = new double[precisions.ofRanges().length + outputs()];
    System.arraycopy(precisions.ofRanges(), 0, ofRanges, outputs(), precisions.ofRanges().length);
    int[] ends =
        IntStream.concat(IntStream.of(0), IntStream.of(precisions.ends()))
            .map(end -> end + 1)
            .toArray();
    OutputMatch same = new OutputMatch(IntStream.range(0, outputs()).toArray(), 1, intercepts);
    return new Prior(
        rearranged(weights, same, 1),
        new Precisions(rearranged(precisions.listed(), same, 1), ends, ofRanges),
        classes,
        intercepts,
        multiLabel,
        IntStream.of(loose).map(j -> j + 1).toArray());
  }

  /** With these outputs. A new one has zero weights, and no precisions. */
  public Prior withOutputs(OutputMatch match, double[] newClasses) {
    if (match.isIdentity(outputs())) {
      return new Prior(weights, precisions, newClasses, intercepts, multiLabel, loose);
    }
    int[] sources = match.sources();
    double[] ofRanges = new double[precisions.ends().length * sources.length];
    Arrays.setAll(
        ofRanges,
        at ->
            sources[at % sources.length] < 0
                ? 0
                : precisions
                    .ofRanges()[at / sources.length * outputs() + sources[at % sources.length]]);
    return new Prior(
        rearranged(weights, match, 0),
        new Precisions(
            rearranged(precisions.listed(), new OutputMatch(sources, 1, intercepts), 0),
            precisions.ends(),
            ofRanges),
        newClasses,
        match.intercepts(),
        multiLabel,
        loose);
  }

  private static WeightTable rearranged(WeightTable table, OutputMatch match, int shift) {
    int[] used = table.usedColumns();
    int count = match.sources().length;
    double[] values = new double[Math.multiplyExact(used.length, count)];
    Arrays.setAll(values, at -> match.weight(table, used[at / count], at % count));
    return WeightTable.adopt(
            table.columns() + shift,
            count,
            IntStream.of(used).map(j -> j + shift).toArray(),
            values)
        .prepared();
  }
}
