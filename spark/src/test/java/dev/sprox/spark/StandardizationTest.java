package dev.sprox.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.sprox.Status;
import dev.sprox.spark.Sample.Point;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class StandardizationTest {
  static IntStream seeds() {
    return IntStream.range(0, 12);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void isTheFitOfColumnsDividedByTheirDeviations(int seed) {
    boolean logistic = seed % 2 == 0;
    double l1 = seed < 4 ? 0 : 0.03;
    double l2 = seed < 8 ? 0.01 : 0;
    Terms plain = Sample.terms(logistic, l1, l2, seed % 4 < 2, false);
    Sample raw =
        mapped(
            Sample.of(seed, 200, 6, logistic),
            x -> new double[] {x[0] * 1e6, x[1] * 1e-6, x[2], x[3], x[4] + 3, x[5]});
    double[] deviations = IntStream.range(0, 6).mapToDouble(j -> deviation(raw, j)).toArray();
    Sample scaled =
        mapped(raw, x -> IntStream.range(0, 6).mapToDouble(j -> x[j] / deviations[j]).toArray());

    LocalCluster cluster = raw.cluster(4);
    Driver.Result fit =
        cluster.fit(Sample.terms(logistic, l1, l2, plain.intercept(), true), 1e-9, 500);
    double[] weights = fit.weights().clone();
    Arrays.setAll(weights, j -> weights[j] * (j < 6 ? deviations[j] : 1));
    assertThat(fit.summary().status()).isEqualTo(Status.CONVERGED);
    assertThat(scaled.objective(plain, weights))
        .isCloseTo(scaled.objective(plain, scaled.optimum(plain)), withinPercentage(1e-7))
        .isCloseTo(fit.summary().objective(), withinPercentage(1e-10));
    assertThat(fit.summary().rounds())
        .isEqualTo(1 + cluster.tasks.size())
        .isCloseTo(1 + scaled.cluster(4).fit(plain, 1e-9, 500).summary().rounds(), within(2));
  }

  @Test
  void tellsAConstantColumnFromOneFarFromZero() {
    Sample sample =
        mapped(Sample.of(1, 20_000, 4, false), x -> new double[] {0.1, 0, x[2] + 1e9, x[3]});
    LocalCluster cluster = sample.cluster(3);
    double[] reciprocals = Deviations.reciprocals(cluster, cluster.statistics());
    assertThat(reciprocals).startsWith(0, 0);
    assertThat(reciprocals[2] * deviation(sample, 2)).isCloseTo(1, within(1e-9));
    for (boolean intercept : new boolean[] {false, true}) {
      Driver.Result fit = cluster.fit(Sample.terms(false, 0, 0.01, intercept, true), 1e-4, 500);
      assertThat(fit.summary().status()).isEqualTo(Status.CONVERGED);
      assertThat(fit.weights()).startsWith(0, 0);
    }
  }

  @Test
  void inASingleRowEveryColumnIsConstant() {
    Sample sample = mapped(Sample.of(1, 1, 2, false), _ -> new double[] {2, 3});
    Driver.Result fit = sample.cluster(1).fit(Sample.terms(false, 0, 0.01, true, true), 1e-6, 500);
    assertThat(fit.weights()).containsExactly(0, 0, sample.points().getFirst().label());
  }

  private static double deviation(Sample sample, int j) {
    var points = sample.points();
    double total = sample.totalWeight();
    double squares = points.stream().mapToDouble(p -> p.weight() * p.weight()).sum();
    double mean = points.stream().mapToDouble(p -> p.weight() * p.values()[j]).sum() / total;
    double spread =
        points.stream().mapToDouble(p -> p.weight() * Math.pow(p.values()[j] - mean, 2)).sum();
    return Math.sqrt(spread / (total - squares / total));
  }

  private static Sample mapped(Sample sample, UnaryOperator<double[]> change) {
    return sample.map(p -> new Point(p.label(), p.weight(), change.apply(p.values())));
  }
}
