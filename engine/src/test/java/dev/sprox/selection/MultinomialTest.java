package dev.sprox.selection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.sprox.Dataset;
import dev.sprox.Fit;
import dev.sprox.Loss;
import dev.sprox.Model;
import dev.sprox.Options;
import dev.sprox.Problem;
import dev.sprox.Solver;
import dev.sprox.Sprox;
import dev.sprox.SproxException;
import dev.sprox.Status;
import dev.sprox.solver.Toy;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MultinomialTest {
  private static final int CLASSES = 5;
  private static final Options TIGHT = Options.defaults().threads(1).tolerance(1e-10);

  private final Toy toy =
      new Toy(1, 120, 6, 0.7, target -> Math.clamp(Math.round(target) + 2, 0, 4));

  @ParameterizedTest
  @CsvSource({"0, 0.01, true", "0, 0.01, false", "0.02, 0, true", "0, 0, true"})
  void meetsTheConditionsOfOptimality(double l1, double l2, boolean intercept) {
    try (Dataset data = toy.dataset()) {
      Problem problem = Problem.of(data, Loss.multinomial()).l1(l1).l2(l2).intercept(intercept);
      Fit fit = Sprox.solve(problem, TIGHT);
      assertThat(fit.status()).isEqualTo(Status.CONVERGED);
      Model model = fit.model();
      double[][] gradient = new double[toy.columns][CLASSES];
      double value = 0;
      for (int i = 0; i < toy.rows; i++) {
        double[] margins = new double[CLASSES];
        model.margins(toy.x[i], margins);
        double total = Arrays.stream(margins).map(Math::exp).sum();
        value += (Math.log(total) - margins[(int) toy.y[i]]) / toy.rows;
        for (int k = 0; k < CLASSES; k++) {
          double slope = Math.exp(margins[k]) / total - (k == toy.y[i] ? 1 : 0);
          for (int j = 0; j < toy.columns; j++) {
            gradient[j][k] += slope * toy.x[i][j] / toy.rows;
          }
        }
      }
      for (int j = 0; j < toy.columns; j++) {
        for (int k = 0; k < CLASSES; k++) {
          double weight = model.weight(j, k);
          value += l1 * Math.abs(weight) + l2 / 2 * weight * weight;
          assertThat(gradient[j][k] + l2 * weight + l1 * Math.signum(weight))
              .isCloseTo(0, within(1e-5 + (weight == 0 ? l1 : 0)));
        }
      }
      assertThat(fit.objective()).isCloseTo(value, within(1e-13));
    }
  }

  /** Two classes split the logistic weights in halves, which halves the ridge. */
  @Test
  void twoClassesAreLogisticRegression() {
    try (Dataset data = Toy.twoClasses(2, 60, 5, 0.8).dataset()) {
      assertThat(Sprox.solve(Problem.of(data, Loss.multinomial()).l2(0.02), TIGHT).objective())
          .isCloseTo(Sprox.solve(Problem.logistic(data).l2(0.01), TIGHT).objective(), within(1e-9));
    }
  }

  @Test
  void theGapBoundsTheErrorFromTheFirstStep() {
    double[] rowWeights = new double[toy.rows];
    Arrays.setAll(rowWeights, i -> i % 3);
    try (Dataset data = toy.dataset()) {
      Problem base = Problem.of(data, Loss.multinomial());
      for (Problem problem :
          List.of(
              base.l2(0.01).classWeights(Map.of(0.0, 50.0)),
              base.l1(0.01).rowWeights(rowWeights),
              base.groupL1(0.05, new int[] {0, 0, 1, 1, 2, 2}),
              base.l2(0.1).penaltyFactors(new double[] {0, 1, 1, 1, 1, 1}),
              base.l2(0.01).bounds(0, 0.5))) {
        Fit best = Sprox.solve(problem, TIGHT);
        assertThat(best.status()).isEqualTo(Status.CONVERGED);
        for (int epochs = 1; epochs < 20; epochs *= 2) {
          Fit early = Sprox.solve(problem, TIGHT.solver(Solver.FISTA).maxEpochs(epochs));
          assertThat(early.objective() - early.gap().orElseThrow())
              .isLessThan(best.objective() + 1e-13);
        }
      }
    }
  }

  @Test
  void separableClassesNeedAPenalty() {
    try (Dataset data = Dataset.ofDense(new double[][] {{-1}, {0}, {1}}, new double[] {1, 2, 3})) {
      assertThatThrownBy(() -> Sprox.solve(Problem.of(data, Loss.multinomial())))
          .isInstanceOf(SproxException.class)
          .hasMessageContaining("no finite optimum");
    }
  }
}
