package dev.sprox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import dev.sprox.scoring.Predictor;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ScoringEveryLossTest {
  private static final int[] STARTS = {0, 2, 3};
  private static final int[] COLUMNS = {1, 0, 1};
  private static final double[] VALUES = {0.5, -2, 3};

  private final double[] into = new double[4];
  private final int[] top = new int[1];

  static List<Loss> losses() {
    return Loss.builtIn();
  }

  @ParameterizedTest
  @MethodSource("losses")
  void thePredictorAgreesWithTheModelAndNeitherAllocates(Loss loss) throws IOException {
    Model model;
    double[][] rows = {{1, 0}, {0, 1}, {1, 1}, {2, 1}, {0.5, 3}};
    try (Dataset data = Dataset.ofDense(rows, new double[] {1, 2, 2, 1, 2})) {
      Problem problem = Problem.of(data, loss).l2(0.1);
      if (loss.equals(Loss.cox())) {
        problem = problem.events(new boolean[] {true, true, false, true, true});
      }
      model = Sprox.solve(problem, Options.defaults().threads(1)).model();
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    model.save(bytes);
    Predictor predictor = Predictor.load(new ByteArrayInputStream(bytes.toByteArray()));
    assertThat(predictor.link()).isEqualTo(loss.spec.link());
    assertThat(Model.load(new ByteArrayInputStream(bytes.toByteArray()), "").lossParameters())
        .isEqualTo(loss.spec.values());

    boolean classifies = model.classes().length > 0;
    ThreadMXBean meter = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long fewest = Long.MAX_VALUE;
    for (int round = 0; round < 5; round++) { // The first round loads classes.
      long before = meter.getCurrentThreadAllocatedBytes();
      double difference = score(model, classifies) - score(predictor, classifies);
      fewest = Math.min(fewest, meter.getCurrentThreadAllocatedBytes() - before);
      assertThat(difference).isZero();
    }
    assertThat(fewest).isZero();
  }

  private double score(Model model, boolean classifies) {
    double sum = model.predict(COLUMNS, VALUES, 2, 0.25) + model.predict(VALUES);
    model.predictBatch(STARTS, COLUMNS, VALUES, 2, into);
    sum += into[1];
    model.marginsBatch(STARTS, COLUMNS, VALUES, 2, into);
    sum += into[0] + (classifies ? model.top(into, top) + top[0] : 0);
    if (model.hasProbabilities()) {
      model.logProbabilities(COLUMNS, VALUES, 2, 0.25, into);
      model.probabilities(COLUMNS, VALUES, 2, 0.25, into);
    }
    return sum + into[0];
  }

  private double score(Predictor predictor, boolean classifies) {
    double sum = predictor.predict(COLUMNS, VALUES, 2, 0.25) + predictor.predict(VALUES);
    predictor.predictBatch(STARTS, COLUMNS, VALUES, 2, into);
    sum += into[1];
    predictor.marginsBatch(STARTS, COLUMNS, VALUES, 2, into);
    sum += into[0] + (classifies ? predictor.top(into, top) + top[0] : 0);
    if (predictor.hasProbabilities()) {
      predictor.probabilities(COLUMNS, VALUES, 2, 0.25, into);
    }
    return sum + into[0];
  }

  @Test
  void rankingManyLabelsAllocatesNothing() {
    double[] labels = IntStream.range(0, 100).asDoubleStream().toArray();
    Model model = Model.of("logistic", labels, new double[200], labels).toFloats();
    double[] margins = new double[labels.length];
    ThreadMXBean meter = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long fewest = Long.MAX_VALUE;
    for (int round = 0; round < 5; round++) {
      long before = meter.getCurrentThreadAllocatedBytes();
      model.margins(COLUMNS, VALUES, 2, margins);
      model.top(margins, top);
      fewest = Math.min(fewest, meter.getCurrentThreadAllocatedBytes() - before);
    }
    assertThat(fewest).isZero();
    assertThat(top).containsExactly(99);
  }

  @Test
  void theNameOfALossSettlesTheLinkOrIsRefused() {
    double[] one = {1};
    assertThat(Model.of("Poisson", new double[0], one, one).predict(one)).isEqualTo(Math.exp(2));
    assertThat(Model.of("custom", new double[0], one, one).predict(one)).isEqualTo(2);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Model.of("probit", new double[0], one, one))
        .withMessageContaining("'probit'");
  }

  @Test
  void logProbabilitiesSurviveWhereProbabilitiesRoundToZero() {
    double[] two = {0, 1};
    Model.of("logistic", two, new double[1], new double[] {2000})
        .logProbabilities(COLUMNS, VALUES, 0, 0, into);
    assertThat(into).startsWith(-2000, 0);
    Model.of("multinomial", new double[] {0, 1, 2}, new double[3], new double[] {5, 5, -2000})
        .logProbabilities(COLUMNS, VALUES, 0, 0, into);
    double half = Math.log(0.5);
    assertThat(into).containsExactly(new double[] {half, half, half - 2005, 0}, within(1e-12));
  }
}
