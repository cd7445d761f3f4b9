package dev.sprox.selection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sprox.Dataset;
import dev.sprox.Fit;
import dev.sprox.Options;
import dev.sprox.Problem;
import dev.sprox.Sprox;
import dev.sprox.Status;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class AutoOptimumTest {
  private static final Options TIGHT = Options.defaults().tolerance(1e-9).maxEpochs(20_000);

  static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("sprox.cases", 60));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void anyMixOfTermsReachesItsOptimum(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    int width = new int[] {6, 40, 400}[seed % 3];
    RandomProblem p = new RandomProblem(seed, RandomProblem.SMOOTH[seed % 5], 500, width, 10);
    int penalty = random.nextInt(3);
    p.l1 = penalty == 0 ? 0 : Math.pow(10, random.nextDouble(-3.3, -2));
    p.l2 = penalty == 1 ? 0 : Math.pow(10, random.nextDouble(-4, -1));
    p.intercept = random.nextInt(3) > 0;
    p.standardize = random.nextInt(4) == 0;
    if (random.nextInt(4) == 0) {
      p.lower = new double[] {-0.3, 0, 0.01}[random.nextInt(3)];
      p.upper = random.nextBoolean() ? 0.5 : Double.POSITIVE_INFINITY;
    }
    if (random.nextInt(3) == 0) {
      Arrays.setAll(p.factors, j -> j < 2 ? 0 : random.nextDouble(0.5, 2));
    }
    if (random.nextInt(3) == 0) {
      Arrays.setAll(p.rowWeights, _ -> random.nextInt(4));
    }
    if (random.nextInt(3) == 0) {
      Arrays.setAll(p.offsets, _ -> random.nextDouble(-0.5, 0.5));
    }
    solveAndCheck(p);
  }

  @ParameterizedTest
  @ValueSource(strings = {"logistic", "squared"})
  void dualAscentTakesWideSparseDataButNotItsLasso(String loss) {
    for (double l1 : new double[] {0, 3e-4}) {
      RandomProblem p = new RandomProblem(1, loss, 5000, 3000, 24);
      p.l1 = l1;
      p.l2 = l1 == 0 ? 1e-3 : 0;
      boolean lasso = l1 > 0 && loss.equals("squared");
      assertThat(solveAndCheck(p).solver()).isEqualTo(lasso ? "newton-cd" : "dual-ascent");
    }
  }

  @Test
  void columnsOfOneRowAreFoldedOutAndComeBack() {
    RandomProblem p = new RandomProblem(2, "logistic", 600, 300_000, 20);
    p.l2 = 1e-3;
    try (Dataset data = p.dataset()) {
      Fit fit = Sprox.solve(p.on(data), TIGHT);
      assertThat(fit.solver()).isEqualTo("dual-ascent");
      assertThat(p.residual(fit.model())).isLessThan(1e-5);
      assertThat(fit.epochs()).isLessThan(30);
    }
  }

  @Test
  void denseRowsTakeNewtonsMethod() {
    RandomProblem p = new RandomProblem(3, "logistic", 1500, 50, 50);
    p.l1 = 1e-4;
    assertThat(solveAndCheck(p).solver()).startsWith("newton");
  }

  @Test
  void oneHotFieldsThatAreExactlyCollinearDoNotStall() {
    RandomProblem p = new RandomProblem(4, "logistic", 2000, 24, 6);
    SplittableRandom random = new SplittableRandom(4);
    for (int i = 0; i < p.labels.length; i++) {
      p.columns[i] = IntStream.range(0, 6).map(field -> 4 * field + random.nextInt(4)).toArray();
      p.values[i] = new double[] {1, 1, 1, 1, 1, 1};
      p.labels[i] = p.columns[i][0] + random.nextGaussian() > 2.2 ? 1 : -1;
    }
    p.l1 = 1e-4;
    p.intercept = false;
    solveAndCheck(p);
  }

  @Test
  void uncentredColumnsInWideDataMakeItChangeMethod() {
    RandomProblem p = new RandomProblem(5, "huber", 2000, 4000, 8);
    SplittableRandom random = new SplittableRandom(5);
    for (int i = 0; i < p.labels.length; i++) {
      p.columns[i] =
          IntStream.concat(IntStream.range(0, 3), Arrays.stream(p.columns[i]).filter(j -> j > 2))
              .toArray();
      p.values[i] =
          Arrays.stream(p.columns[i])
              .mapToDouble(j -> (j < 3 ? 1e4 : 0) + random.nextGaussian())
              .toArray();
      p.labels[i] = p.values[i][0] - p.values[i][2] + random.nextGaussian();
    }
    p.l1 = 1e-2;
    try (Dataset data = p.dataset()) {
      List<String> methods = new ArrayList<>();
      Fit fit =
          Sprox.solve(p.on(data), TIGHT.tolerance(1e-7).listener(now -> methods.add(now.solver())));
      assertThat(fit.status()).isEqualTo(Status.CONVERGED);
      assertThat(methods.getFirst()).isEqualTo("dual-ascent");
      assertThat(methods.getLast()).startsWith("newton");
      assertThat(fit.model().weight(0)).isCloseTo(1, within(0.15));
    }
  }

  @Test
  void boundsAloneStillHaveAGap() {
    RandomProblem p = new RandomProblem(6, "squared", 300, 12, 6);
    p.lower = 0;
    assertThat(solveAndCheck(p).model().usedColumns()).hasSizeBetween(1, 11);
  }

  @ParameterizedTest
  @ValueSource(strings = {"hinge", "absolute"})
  void kinkedLossesAreCertified(String loss) {
    for (boolean intercept : new boolean[] {false, true}) {
      RandomProblem p = new RandomProblem(7, loss, 600, 60, 10);
      p.l2 = 2e-3;
      p.intercept = intercept;
      try (Dataset data = p.dataset()) {
        checkGaps(p, data, Sprox.solve(p.on(data), TIGHT.tolerance(1e-7)));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 3e-4})
  void aNearbyModelSavesWork(double l1) {
    RandomProblem p = new RandomProblem(8, "logistic", 3000, 2500, 20);
    p.l1 = l1;
    p.l2 = 3e-4;
    try (Dataset data = p.dataset()) {
      Options options = TIGHT.threads(1).tolerance(1e-6);
      Fit near = Sprox.solve(p.on(data).l2(3.03e-4), options);
      Fit cold = Sprox.solve(p.on(data), options);
      Fit warm = Sprox.solve(p.on(data), options.start(near.model()));
      assertThat(warm.epochs()).isLessThan(0.7 * cold.epochs());
      assertThat(warm.objective()).isCloseTo(cold.objective(), within(1e-6 * cold.objective()));
    }
  }

  private static Fit solveAndCheck(RandomProblem p) {
    try (Dataset data = p.dataset()) {
      Fit best = Sprox.solve(p.on(data), TIGHT);
      checkGaps(p, data, best);
      assertThat(p.residual(best.model())).isLessThan(1e-4);
      return best;
    }
  }

  /** No run, however short, may claim a bound above the objective of any known weights. */
  private static void checkGaps(RandomProblem p, Dataset data, Fit best) {
    assertThat(best.status()).as("%s", best).isEqualTo(Status.CONVERGED);
    double optimum = p.objective(best.model());
    double rounding = 1e-11 * Math.abs(optimum);
    Problem problem = p.on(data);
    List<Fit> fits = new ArrayList<>(List.of(best));
    for (int epochs : new int[] {0, 1, 6}) {
      fits.add(Sprox.solve(problem, TIGHT.maxEpochs(epochs)));
    }
    for (Fit fit : fits) {
      assertThat(fit.objective()).isCloseTo(p.objective(fit.model()), within(100 * rounding));
      assertThat(fit.objective() - fit.gap().orElseThrow()).isLessThanOrEqualTo(optimum + rounding);
    }
  }
}
