package dev.sprox.tables.encode;

import dev.sprox.Dataset;
import dev.sprox.LabelledRows;
import dev.sprox.Problem;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What is known of each row beside its label. Null where nothing is.
 *
 * @param offsets with the logarithm of the exposure
 * @param folds numbered from 0 in order of first appearance
 */
@SuppressWarnings("ArrayRecordComponent")
public record RowFacts(
    double @Nullable [] weights,
    double @Nullable [] offsets,
    double @Nullable [] exposures,
    double @Nullable [] events,
    int @Nullable [] folds,
    double @Nullable [] times) {
  public static final RowFacts NONE = new RowFacts(null, null, null, null, null, null);

  public RowFacts with(
      double @Nullable [] otherWeights,
      double @Nullable [] otherOffsets,
      double @Nullable [] otherEvents) {
    return new RowFacts(otherWeights, otherOffsets, exposures, otherEvents, folds, times);
  }

  public Problem addTo(Problem plain) {
    Problem problem = weights == null ? plain : plain.rowWeights(weights);
    problem = offsets == null ? problem : problem.offsets(offsets);
    return events == null ? problem : problem.events(observed(events));
  }

  private static boolean[] observed(double[] marks) {
    boolean[] observed = new boolean[marks.length];
    for (int row = 0; row < marks.length; row++) {
      observed[row] = marks[row] == 1;
    }
    return observed;
  }

  public LabelledRows of(Dataset data) {
    return new LabelledRows() {
      @Override
      public Dataset data() {
        return data;
      }

      @Override
      public Optional<double[]> rowWeights() {
        return Optional.ofNullable(weights).map(double[]::clone);
      }

      @Override
      public Optional<double[]> offsets() {
        return Optional.ofNullable(offsets).map(double[]::clone);
      }

      @Override
      public Optional<boolean[]> events() {
        return Optional.ofNullable(events).map(RowFacts::observed);
      }
    };
  }
}
