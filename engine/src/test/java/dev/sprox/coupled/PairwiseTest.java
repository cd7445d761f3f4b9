package dev.sprox.coupled;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sprox.Options;
import dev.sprox.SeparablePenalty;
import dev.sprox.Status;
import dev.sprox.constraint.Vectors;
import dev.sprox.parallel.Workers;
import dev.sprox.parallel.Workspace;
import dev.sprox.training.RunSpec;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class PairwiseTest {
  private static final Options TIGHT = Options.defaults().threads(1).tolerance(1e-12);

  private static void assertSolves(Planted planted, Solution solution) {
    assertThat(solution.status()).isEqualTo(Status.CONVERGED);
    assertThat(solution.point()).containsExactly(planted.optimum, within(1e-4));
    assertThat(solution.objective() - planted.value)
        .isBetween(-1e-10, solution.gap().orElseThrow() + 1e-10);
    assertThat(planted.violation(solution.point())).isLessThan(1e-10);
  }

  @Test
  void aPoorStartDoesNotLoosenTheTolerance() {
    Planted planted = new Planted(20, 1, 0);
    double[] far = IntStream.range(0, 20).mapToDouble(j -> j % 2 == 0 ? 1e8 : -3e7).toArray();
    assertSolves(planted, Pairwise.defaults().start(far).solve(planted.problem(), TIGHT));
  }

  @ParameterizedTest
  @EnumSource
  void everyGraphReachesTheOptimum(Locking locking) {
    Planted planted = new Planted(60, 3, 0);
    CoupledProblem problem = planted.problem().blocks(IntStream.range(0, 12).map(_ -> 5).toArray());
    Graph path =
        Graph.of(IntStream.range(1, 12).mapToObj(i -> new int[] {i, i - 1}).toArray(int[][]::new));
    for (Graph graph :
        List.of(Graph.clique(), Graph.ring(), Graph.starAndRing(), Graph.treeAndRing(), path)) {
      Solution solution =
          Pairwise.defaults().graph(graph).locking(locking).solve(problem, TIGHT.threads(3));
      assertSolves(planted, solution);
      assertThat(solution.threads()).isEqualTo(3);
      assertThat(solution.multipliers()).containsExactly(planted.multipliers, within(1e-4));
    }
  }

  @ParameterizedTest
  @CsvSource({"200,1,1", "200,1,4", "120,4,1", "120,4,2", "5,3,1"})
  void theCompositeFormRestsExactlyOnZerosAndBounds(int size, int constraints, int threads) {
    Planted planted = new Planted(size, constraints, 0.5);
    Solution solution =
        Pairwise.defaults().solve(planted.problem().l1(0.5).bounds(-1, 1), TIGHT.threads(threads));
    assertSolves(planted, solution);
    for (int j = 0; j < size && size > 5; j += 2) {
      assertThat(solution.point()[j]).isEqualTo(planted.optimum[j], within(0.0));
    }
  }

  @Test
  void scalarBlocksAreMergedAndRedundantConstraintsDropped() {
    for (int size : new int[] {4, 7, 100}) {
      Planted planted = new Planted(size, 4, 0);
      double[] twin = new double[size];
      Vectors.combine(2, planted.rows[0], -3, planted.rows[2], twin);
      double[] targets = {2 * planted.targets[0] - 3 * planted.targets[2], 0};
      CoupledProblem problem =
          planted.problem().equalities(new double[][] {twin, new double[size]}, targets);
      assertSolves(planted, Pairwise.defaults().graph(Graph.treeAndRing()).solve(problem, TIGHT));
    }
  }

  @Test
  void blocksThatMustCancelEachLoseTheirMean() {
    double[] centres = {1, 10, 2, 20, 6, 60};
    CoupledProblem problem =
        CoupledProblem.of(Cost.quadratic(Vectors.filled(6, 1), centres)).blockSum(new double[2]);
    assertThat(Pairwise.defaults().solve(problem, TIGHT.tolerance(1e-14)).point())
        .containsExactly(new double[] {-2, -20, -1, -10, 3, 30}, within(1e-4));
    assertThat(Pairwise.defaults().solve(problem.bounds(-5, 5), TIGHT).point())
        .containsExactly(new double[] {-2, -5, -1, 0, 3, 5}, within(1e-4));
  }

  @Test
  void anEntropyOfOnesOwnGivesTheSoftmax() {
    SeparablePenalty entropy =
        new SeparablePenalty() {
          @Override
          public double value(int column, double weight) {
            return weight == 0 ? 0 : weight * Math.log(weight);
          }

          @Override
          public double prox(int column, double point, double step) {
            double log = Math.log(Math.max(1, point));
            for (int round = 0; round < 60 && step > 0; round++) {
              log -= (step * (log + 1) + Math.exp(log) - point) / (step + Math.exp(log));
            }
            return step == 0 ? Math.max(0, point) : Math.exp(log);
          }

          @Override
          public double conjugate(int column, double slope) {
            return Math.exp(slope - 1);
          }
        };
    double[] scores = {0, 1, 2, 0.5};
    Cost linear = new Own(4, x -> -Vectors.dot(scores, x), (j, _) -> -scores[j], 0);
    Solution solution =
        Pairwise.defaults().solve(CoupledProblem.of(linear).sum(1).penalty(entropy), TIGHT);
    double total = Arrays.stream(scores).map(Math::exp).sum();
    assertThat(solution.gap()).isPresent();
    assertThat(solution.point())
        .containsExactly(
            Arrays.stream(scores).map(s -> Math.exp(s) / total).toArray(), within(1e-5));
  }

  @Test
  void withoutConvexityThereIsAGapOnlyWithinBounds() {
    Cost strain =
        new Own(
            30,
            x -> Arrays.stream(x).map(v -> Math.hypot(1, v)).sum(),
            (_, v) -> v / Math.hypot(1, v),
            1);
    Pairwise lopsided =
        Pairwise.defaults().start(IntStream.range(0, 30).mapToDouble(j -> j % 5).toArray());
    CoupledProblem problem = CoupledProblem.of(strain).sum(30);
    Solution free = lopsided.solve(problem, TIGHT.tolerance(1e-8));
    Solution simplex =
        lopsided.solve(problem.bounds(0, Double.POSITIVE_INFINITY), TIGHT.tolerance(1e-8));
    assertThat(free.gap()).isEmpty();
    assertThat(simplex.gap()).isPresent();
    for (Solution solution : List.of(free, simplex)) {
      assertThat(solution.status()).isEqualTo(Status.CONVERGED);
      assertThat(solution.objective()).isCloseTo(30 * Math.sqrt(2), within(1e-6));
    }
  }

  @Test
  void aLipschitzConstantThatIsTooSmallIsSurvived() {
    Cost steep = new Own(10, x -> 50 * Vectors.dot(x, x), (_, v) -> 100 * v, 1);
    Solution solution =
        Pairwise.defaults()
            .start(new Random(1).doubles(10).toArray())
            .solve(CoupledProblem.of(steep).sum(10), TIGHT);
    assertThat(solution.point()).containsExactly(Vectors.filled(10, 1), within(1e-5));
  }

  @Test
  void leastSquaresIsSolvedInFullOrOneRowAtATime() {
    Random random = new Random(5);
    double[] truth = {0.4, -0.3, 0.2, 0.5, 0.1, 0.1};
    double[][] rows = new double[400][];
    Arrays.setAll(rows, _ -> random.doubles(6, -1, 1).toArray());
    double[] targets =
        Arrays.stream(rows)
            .mapToDouble(row -> Vectors.dot(row, truth) + 0.1 * random.nextGaussian())
            .toArray();
    CoupledProblem problem = CoupledProblem.of(Cost.leastSquares(rows, targets)).sum(1);
    Solution full = Pairwise.defaults().solve(problem, TIGHT);
    Solution sampled = Pairwise.defaults().stochastic(true).solve(problem, TIGHT.tolerance(1e-2));
    assertThat(full.point()).containsExactly(truth, within(0.03));
    assertThat(sampled.status()).isEqualTo(Status.CONVERGED);
    assertThat(sampled.objective() - full.objective()).isBetween(0.0, sampled.gap().orElseThrow());
    assertThat(Arrays.stream(sampled.point()).sum()).isCloseTo(1, within(1e-11));
  }

  @Test
  void limitsAndCancellationLeaveAFeasiblePointAndATrueGap() {
    Planted planted = new Planted(600, 2, 0);
    Pairwise slow = Pairwise.defaults().graph(Graph.ring());
    AtomicInteger polls = new AtomicInteger();
    List<Solution> solutions =
        List.of(
            slow.solve(planted.problem(), TIGHT.maxEpochs(3)),
            slow.solve(
                planted.problem(),
                TIGHT.threads(2).cancelWhen(() -> polls.incrementAndGet() > 500)),
            slow.solve(planted.problem(), TIGHT.timeLimit(Duration.ZERO)));
    assertThat(solutions)
        .extracting(Solution::status)
        .containsExactly(Status.EPOCH_LIMIT, Status.CANCELLED, Status.TIME_LIMIT);
    for (Solution solution : solutions) {
      assertThat(planted.violation(solution.point())).isLessThan(1e-10);
      assertThat(solution.objective() - planted.value).isBetween(0.0, solution.gap().orElseThrow());
    }
  }

  @Test
  void oneThreadRepeatsBitForBitWithOrWithoutKeptFactors() {
    CoupledProblem problem = new Planted(90, 3, 0).problem();
    Options options = TIGHT.seed(7).maxEpochs(20);
    assertThat(Pairwise.defaults().solve(problem, options).point())
        .isEqualTo(Pairwise.defaults().solve(problem, options.memoryBudget(1)).point());
  }

  /** No check or repair comes between these steps, and half of them fight over the star's hub. */
  @Test
  void tenMillionLockFreeStepsOnEightThreadsKeepTheConstraints() {
    Planted planted = new Planted(96, 2, 0);
    // Noise in the gradient keeps the steps large, so that a single lost increment would show.
    Cost noisy =
        new Own(
            96,
            x -> Vectors.dot(x, x) / 2,
            (_, v) -> v + ThreadLocalRandom.current().nextDouble(),
            1);
    CoupledProblem problem =
        CoupledProblem.of(noisy)
            .equalities(planted.rows, planted.targets)
            .blocks(IntStream.range(0, 32).map(_ -> 3).toArray());
    Pairwise method = Pairwise.defaults().graph(Graph.starAndRing()).locking(Locking.LOCK_FREE);
    RunSpec controls = Controls.of(Options.defaults().threads(8));
    try (Workspace workspace = new Workspace(Long.MAX_VALUE);
        Workers workers = controls.openWorkers()) {
      Setup setup = Setup.of(problem, method, controls, workers, workspace);
      assertThat(setup.threads()).isEqualTo(8);
      assertThat(planted.violation(new Descent(setup).advance(10_000_000))).isLessThan(1e-9);
    }
  }
}
