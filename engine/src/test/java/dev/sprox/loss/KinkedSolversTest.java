package dev.sprox.loss;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.sprox.Dataset;
import dev.sprox.Fit;
import dev.sprox.Loss;
import dev.sprox.Options;
import dev.sprox.Problem;
import dev.sprox.Solver;
import dev.sprox.Sprox;
import dev.sprox.Status;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class KinkedSolversTest {
  @Test
  void solversThatSmoothFindKinksAwayFromTheLabelAndUnequalSlopes() {
    SplittableRandom random = new SplittableRandom(1);
    double[][] x = new double[60][];
    Arrays.setAll(x, _ -> random.doubles(4, -1, 1).toArray());
    double[] y =
        Arrays.stream(x).mapToDouble(row -> row[0] - 2 * row[1] + random.nextGaussian()).toArray();
    Options options = Options.defaults().threads(1).tolerance(1e-3).maxEpochs(20_000);
    try (Dataset data = Dataset.ofDense(x, y)) {
      for (Loss loss : List.of(Loss.absolute().with("epsilon", 0.5), Loss.quantile(0.8))) {
        Problem problem = Problem.of(data, loss).l1(0.02);
        double best = Sprox.solve(problem, options).objective();
        for (Solver solver : List.of(Solver.APPROX, Solver.PCDM)) {
          Fit fit = Sprox.solve(problem, options.solver(solver));
          assertThat(fit.status()).as("%s by %s", loss, solver).isEqualTo(Status.CONVERGED);
          assertThat(fit.objective()).isCloseTo(best, withinPercentage(0.1));
        }
      }
    }
  }
}
