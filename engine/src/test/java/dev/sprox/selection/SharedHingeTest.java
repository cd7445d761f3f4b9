package dev.sprox.selection;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sprox.Dataset;
import dev.sprox.Fit;
import dev.sprox.Loss;
import dev.sprox.Options;
import dev.sprox.Phase;
import dev.sprox.Problem;
import dev.sprox.Sprox;
import dev.sprox.Status;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/**
 * With as many workers as there are cores, up to four. CI's check of optima also runs four and
 * nine.
 */
class SharedHingeTest {
  @Test
  void workersShareTheSweepsAndProveTheOptimumOfOne() {
    org.junit.jupiter.api.Assumptions.assumeTrue(
        Runtime.getRuntime().availableProcessors() > 1, "auto starts no more workers than cores");
    SplittableRandom random = new SplittableRandom(1);
    try (Dataset.Builder builder = Dataset.builder()) {
      double[] values = DoubleStream.generate(() -> 0.2).limit(30).toArray();
      for (int row = 0; row < 40_000; row++) {
        int[] columns =
            IntStream.range(0, 30)
                .map(k -> 500 * k + (int) Math.pow(500, random.nextDouble()) - 1)
                .toArray();
        builder.add(
            IntStream.of(columns).map(j -> j % 3 - 1).sum() + 3 * random.nextGaussian() > -4
                ? 1
                : 0,
            columns,
            values,
            30);
      }
      try (Dataset data = builder.build()) {
        Problem problem = Problem.of(data, Loss.hinge()).l2(1e-3);
        Fit alone = Sprox.solve(problem, Options.defaults().threads(1));
        Fit shared = Sprox.solve(problem, Options.defaults().threads(4));
        assertThat(shared.solver()).isEqualTo("dual-ascent");

        assertThat(shared.phases().elapsed(Phase.MERGES)).isPositive();
        assertThat(shared.status()).isEqualTo(Status.CONVERGED);
        assertThat(shared.objective() - alone.objective())
            .isBetween(-alone.gap().orElseThrow(), shared.gap().orElseThrow());
      }
    }
  }
}
