package dev.sprox.path;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.sprox.CrossValidation;
import dev.sprox.Dataset;
import dev.sprox.Grid;
import dev.sprox.Loss;
import dev.sprox.Model;
import dev.sprox.Options;
import dev.sprox.Problem;
import dev.sprox.Sprox;
import dev.sprox.Validation;
import dev.sprox.scoring.Measure;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Folds by group and by time, against single fits on the rows that each should train on. */
class OwnFoldsTest {
  private static final int ROWS = Sample.ROWS;
  private static final Options TIGHT = Options.defaults().threads(1).tolerance(1e-10);
  private static final Grid GRID = Grid.defaults().lambdas(0.5, 0.02);

  private static Problem on(Problem problem, IntPredicate rows) {
    return problem.rowWeights(
        IntStream.range(0, ROWS).mapToDouble(i -> rows.test(i) ? 1 : 0).toArray());
  }

  private static Model fit(Problem problem, IntPredicate rows) {
    return Sprox.solve(on(problem, rows).l1(0.02), TIGHT).model();
  }

  @Test
  void groupsStayTogetherAndAccuracyChooses() {
    try (Dataset data = Sample.LOGISTIC.data()) {
      Problem problem = Problem.logistic(data);
      int[] groups = IntStream.range(0, ROWS).map(i -> -7 * (i * i % 23)).toArray();
      CrossValidation tried =
          Sprox.crossValidate(
              problem, GRID, Validation.folds(3).groups(groups).measure(Measure.ACCURACY), TIGHT);
      double right = 0;
      for (int fold = 0; fold < 3; fold++) {
        int own = fold;
        Model model = fit(problem, i -> tried.fold(i) != own);
        assertThat(tried.foldFit(fold).model().intercept())
            .isCloseTo(model.intercept(), within(1e-3));
        double[] predicted = new double[ROWS];
        model.predict(data, predicted);
        int[] rows = IntStream.range(0, ROWS).filter(i -> tried.fold(i) == own).toArray();
        assertThat(rows.length).isBetween(ROWS / 4, ROWS / 2);
        right += IntStream.of(rows).filter(i -> predicted[i] == data.label(i)).count();
      }
      IntStream.range(23, ROWS)
          .forEach(i -> assertThat(tried.fold(i)).isEqualTo(tried.fold(i - 23)));
      assertThat(tried.score(1)).isCloseTo(right / ROWS, within(1e-12));
      assertThat(tried.bestPoint()).isOne();

      int[] byLabel = IntStream.range(0, ROWS).map(i -> (int) data.label(i)).toArray();
      assertThatThrownBy(
              () -> Sprox.crossValidate(problem, GRID, Validation.folds(5).groups(byLabel), TIGHT))
          .hasMessageContaining("fold 1 has no row with the label");
    }
  }

  @Test
  void periodsAreScoredByFitsOnEarlierRows() {
    try (Dataset data = Sample.LASSO.data()) {
      Problem problem = Problem.squared(data);
      double[] times = IntStream.range(0, ROWS).mapToDouble(i -> -i).toArray();
      CrossValidation tried =
          Sprox.crossValidate(problem, GRID, Validation.folds(2).times(times), TIGHT);
      double[] margins = new double[ROWS];
      double sum = 0;
      for (int from : new int[] {67, 0}) {
        fit(problem, i -> i >= from + 67).margins(data, margins);
        sum +=
            IntStream.range(from, from + 67)
                .mapToDouble(i -> Math.pow(margins[i] - data.label(i), 2) / 2)
                .sum();
      }
      assertThat(tried.meanLoss(1)).isCloseTo(sum / 134, within(1e-4));
      assertThat(IntStream.of(0, 66, 67, 133, 134).map(tried::fold))
          .containsExactly(1, 1, 0, 0, -1);
    }
  }

  @Test
  void aCoxFoldCostsWhatItsRowsAddToThePartialLikelihood() {
    try (Dataset data = Sample.LASSO.data()) {
      boolean[] events = new boolean[ROWS];
      IntStream.range(0, ROWS).forEach(i -> events[i] = i % 3 > 0);
      Problem problem = Problem.of(data, Loss.cox()).events(events);
      CrossValidation tried = Sprox.crossValidate(problem, GRID, 2, TIGHT);
      double[] margins = new double[ROWS];
      double sum = 0;
      for (int own : new int[] {0, 1}) {
        fit(problem, i -> tried.fold(i) != own).margins(data, margins);
        sum +=
            partialLikelihood(data, events, margins, _ -> true)
                - partialLikelihood(data, events, margins, i -> tried.fold(i) != own);
      }
      assertThat(tried.meanLoss(1)).isCloseTo(sum / ROWS, within(1e-4));
    }
  }

  private static double partialLikelihood(
      Dataset data, boolean[] events, double[] m, IntPredicate kept) {
    double[] times = data.labels();
    return IntStream.range(0, ROWS)
        .filter(kept.and(i -> events[i]))
        .mapToDouble(
            i ->
                Math.log(
                    IntStream.range(0, ROWS)
                        .filter(kept.and(j -> times[j] >= times[i]))
                        .mapToDouble(j -> Math.exp(m[j] - m[i]))
                        .sum()))
        .sum();
  }
}
