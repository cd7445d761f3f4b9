package dev.sprox.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sprox.SproxException;
import dev.sprox.Status;
import dev.sprox.spark.Sample.Point;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class UnchangedRowsTest {
  private static final Sample SAMPLE = Sample.of(3, 200, 5, true);
  private static final Terms TERMS = Sample.terms(true, 0.01, 0.01, true, false);

  /**
   * The statistics and the first rounds see the sample, and the later ones see these partitions.
   */
  private static Driver.Result fit(int calmRounds, Cluster recomputed) {
    Cluster changing =
        new Cluster() {
          private int round;

          @Override
          public RowStatistics statistics() {
            return current().statistics();
          }

          @Override
          public double[] sum(Task task, double[] message, int length) {
            return current().sum(task, message, length);
          }

          private Cluster current() {
            return round++ < calmRounds ? SAMPLE.cluster(3) : recomputed;
          }
        };
    Input input = new Input("features", "label", "weight", true);
    return Driver.fit(new UnchangedRows(changing), input, TERMS, 1e-8, 500);
  }

  private static Cluster withFirstRow(Point row) {
    List<Point> points = new ArrayList<>(SAMPLE.points());
    points.set(0, row);
    return new Sample(points, 5, true).cluster(3);
  }

  @Test
  void theSameRowsInOtherPartitionsGiveATrueGap() {
    FitSummary summary = fit(3, SAMPLE.sortedByLabel().cluster(5)).summary();
    assertThat(summary.status()).isEqualTo(Status.CONVERGED);
    assertThat(summary.objective() - SAMPLE.objective(TERMS, SAMPLE.optimum(TERMS)))
        .isBetween(-1e-14, summary.gap().orElseThrow() + 1e-14);
  }

  @Test
  void anyOtherRowIsAnErrorInAnyRound() {
    Point row = SAMPLE.points().getFirst();
    double[] values = row.values().clone();
    values[2] += 1e-9;
    for (Cluster changed :
        List.of(
            withFirstRow(new Point(1 - row.label(), row.weight(), row.values())),
            withFirstRow(new Point(row.label(), 2, row.values())),
            withFirstRow(new Point(row.label(), 0, row.values())),
            withFirstRow(new Point(row.label(), row.weight(), values)),
            Sample.of(3, 200, 50, true).cluster(3))) {
      for (int calmRounds = 1; calmRounds <= 4; calmRounds++) {
        int rounds = calmRounds;
        assertThatThrownBy(() -> fit(rounds, changed))
            .isInstanceOf(SproxException.class)
            .hasMessageStartingWith("the rows changed during the fit");
      }
    }
  }

  @Test
  void aNanInARecomputedPartitionIsNamed() {
    Cluster changed = withFirstRow(new Point(0, 1, new double[] {0, Double.NaN, 0, 0, 0}));
    assertThatThrownBy(() -> fit(2, changed))
        .hasMessageContainingAll("the rows changed", "holds NaN at index 1");
  }
}
