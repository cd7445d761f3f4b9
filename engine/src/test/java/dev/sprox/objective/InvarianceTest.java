package dev.sprox.objective;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sprox.Dataset;
import dev.sprox.Fit;
import dev.sprox.Loss;
import dev.sprox.Options;
import dev.sprox.Problem;
import dev.sprox.Sprox;
import dev.sprox.Status;
import java.util.Arrays;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Restating a problem changes neither its optimum nor, by more than threefold, the work. */
class InvarianceTest {
  private static final int ROWS = 60;
  private static final int COLUMNS = 12;

  private enum Change {
    NONE,
    SHIFT,
    RESCALE,
    DUPLICATE_ROWS,
    PERMUTE_ROWS,
    PERMUTE_COLUMNS
  }

  @ParameterizedTest
  @CsvSource({
    "logistic, l1",
    "logistic, none",
    "logistic, equality",
    "squared, l1",
    "squared, group",
    "squared, bounds",
    "poisson, l2",
    "poisson, equality",
    "huber, l1",
    "hinge, l1",
    "hinge, group",
    "absolute, none",
    "absolute, equality",
    "quantile, bounds",
    "multinomial, l2"
  })
  void theAnswerAndTheWorkStay(String loss, String penalty) {
    for (int seed = 0; seed < 3; seed++) {
      Fit plain = solve(seed, loss, penalty, Change.NONE);
      for (Change change : Change.values()) {
        Fit fit = solve(seed, loss, penalty, change);
        String name = change + " of seed " + seed;
        assertThat(fit.status()).as(name).isEqualTo(Status.CONVERGED);
        assertThat(fit.objective())
            .as(name)
            .isCloseTo(plain.objective(), within(1e-4 * Math.abs(plain.objective())));
        assertThat(fit.epochs() / plain.epochs()).as(name).isBetween(1 / 3.0, 3.0);
      }
    }
  }

  private static Fit solve(int seed, String loss, String penalty, Change change) {
    Random random = new Random(seed);
    IntUnaryOperator rowOf = i -> (change == Change.PERMUTE_ROWS ? 7 * i : i) % ROWS;
    IntUnaryOperator columnOf = j -> (change == Change.PERMUTE_COLUMNS ? 5 * j : j) % COLUMNS;
    double[][] plain = new double[ROWS][COLUMNS + 1];
    Arrays.stream(plain).forEach(row -> Arrays.setAll(row, _ -> random.nextGaussian()));
    // A group's columns share their scale, as they share their penalty factor.
    double[] scales = new double[COLUMNS];
    Arrays.setAll(
        scales, j -> change == Change.RESCALE ? Math.pow(100, Math.floorDiv(j, 3) - 1.5) : 1);
    double[][] x = new double[change == Change.DUPLICATE_ROWS ? 2 * ROWS : ROWS][COLUMNS];
    double[] y = new double[x.length];
    for (int i = 0; i < x.length; i++) {
      double[] row = plain[rowOf.applyAsInt(i)];
      Arrays.setAll(
          x[i], j -> scales[j] * row[columnOf.applyAsInt(j)] + (change == Change.SHIFT ? 1e4 : 0));
      double signal = (row[0] - row[4]) / 2 + row[COLUMNS];
      y[i] =
          switch (loss) {
            case "logistic", "hinge" -> Math.signum(signal);
            case "poisson" -> Math.floor(Math.exp(signal));
            case "multinomial" -> Math.clamp(Math.round(signal), -1, 1);
            default -> signal;
          };
    }
    int[] groups = new int[COLUMNS];
    Arrays.setAll(groups, j -> columnOf.applyAsInt(j) / 3);
    try (Dataset data = Dataset.ofDense(x, y);
        Dataset equality = Dataset.ofDense(new double[][] {scales}, new double[] {1})) {
      Problem base = Problem.of(data, Loss.named(loss));
      Problem problem =
          switch (penalty) {
            case "l1" -> base.l1(0.02).penaltyFactors(scales);
            case "l2" ->
                base.l2(0.02).penaltyFactors(Arrays.stream(scales).map(s -> s * s).toArray());
            case "group" -> base.groupL1(0.05, groups).penaltyFactors(scales);
            case "equality" -> base.l1(0.02).penaltyFactors(scales).equalities(equality);
            case "bounds" ->
                base.bounds(new double[COLUMNS], Arrays.stream(scales).map(s -> 0.3 / s).toArray());
            default -> base;
          };
      return Sprox.solve(problem, Options.defaults().threads(1));
    }
  }
}
