package dev.sprox.tools.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sprox.Loss;
import dev.sprox.Model;
import dev.sprox.scoring.Measure;
import dev.sprox.training.Result;
import java.lang.reflect.Method;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Takes each listed loss through every command, and checks it against its written definition. */
class EveryLossTest extends Cli {
  private static final int ROWS = 90;
  private static final double L1 = 0.01;
  private static final double L2 = 0.02;

  /** Each loss, with each of its parameters away from the default. */
  static Stream<Loss> losses() {
    return Loss.builtIn().stream()
        .map(
            loss ->
                loss.parameters().entrySet().stream()
                    .reduce(
                        loss,
                        (shaped, p) -> shaped.with(p.getKey(), p.getValue() + 0.25),
                        (a, _) -> a));
  }

  private static double value(Loss loss, double y, double m) {
    double p = loss.parameters().values().stream().findAny().orElse(Double.NaN);
    double r = y - m;
    return switch (loss.name()) {
      case "logistic" -> Math.log1p(Math.exp(-y * m));
      case "hinge" -> Math.max(0, 1 - y * m);
      case "squared-hinge" -> Math.pow(Math.max(0, 1 - y * m), 2);
      case "squared" -> Math.pow(Math.max(0, Math.abs(r) - p), 2) / 2;
      case "absolute" -> Math.max(0, Math.abs(r) - p);
      case "huber" -> Math.abs(r) <= p ? r * r / 2 : p * (Math.abs(r) - p / 2);
      case "quantile" -> Math.max(p * r, (p - 1) * r);
      case "poisson" -> Math.exp(m) - y * m;
      case "gamma" -> y * Math.exp(-m) + m;
      case "tweedie" -> Math.exp((2 - p) * m) / (2 - p) + y * Math.exp((1 - p) * m) / (p - 1);
      case "negative-binomial" -> (y + 1 / p) * Math.log1p(p * Math.exp(m)) - y * m;
      default -> throw new AssertionError("write the definition of " + loss + " here");
    };
  }

  private static double weight(int row) {
    return row % 7 % 3;
  }

  private static double offset(int row) {
    return row % 5 * 0.2 - 0.3;
  }

  private static int event(int row) {
    return row % 4 == 0 ? 0 : 1;
  }

  private static Sample sample(Loss loss) {
    Sample amounts = Sample.regression(ROWS, 5, 3);
    return switch (loss.name()) {
      case "poisson", "tweedie", "negative-binomial" ->
          amounts.labels(y -> Math.floor(Math.exp(y / 2)));
      case "gamma", "cox" -> amounts.labels(y -> Math.ceil(4 * Math.exp(y / 2)));
      default -> loss.classifies() ? amounts.labels(y -> y > 0 ? 1 : -1) : amounts;
    };
  }

  /** With two classes, the multinomial loss is the logistic loss of the margins' difference. */
  private static double objective(Loss loss, Sample sample, Model model, double[] nudge) {
    double penalty = 0;
    double[] m = new double[ROWS];
    for (int k = 0; k < model.outputs(); k++) {
      int sign = k + 1 == model.outputs() ? 1 : -1;
      for (int j = 0; j < model.columns(); j++) {
        double w = model.weight(j, k) + (k == 0 ? nudge[j] : 0);
        penalty += w < -0.3 ? Double.POSITIVE_INFINITY : L1 * Math.abs(w) + L2 / 2 * w * w;
        for (int i = 0; i < ROWS; i++) {
          m[i] += sign * (w * sample.x()[i][j] + (j == 0 ? model.intercept(k) : 0));
        }
      }
    }
    double[] y = sample.y();
    IntStream.range(0, model.outputs() == 1 ? ROWS : 0).forEach(i -> m[i] += offset(i));
    double total =
        sample.mean(
            i ->
                weight(i)
                    * switch (loss.name()) {
                      case "multinomial" -> value(Loss.logistic(), y[i], m[i]);
                      case "cox" ->
                          event(i)
                              * (Math.log(
                                      ROWS
                                              * sample.mean(
                                                  j ->
                                                      y[j] >= y[i] ? weight(j) * Math.exp(m[j]) : 0)
                                          + 1e-300)
                                  - m[i]);
                      default -> value(loss, y[i], m[i]);
                    });
    return total / sample.mean(EveryLossTest::weight) + penalty;
  }

  private Path perRow(IntFunction<Object> entry) {
    return file(
        IntStream.range(0, ROWS)
            .mapToObj(row -> entry.apply(row) + "\n")
            .collect(Collectors.joining()));
  }

  private String scoringFlags(Loss loss) {
    return loss.name().equals("multinomial") ? "" : " --offsets " + perRow(EveryLossTest::offset);
  }

  private String eventFlags(Loss loss) {
    return loss.name().equals("cox") ? " --events " + perRow(EveryLossTest::event) : "";
  }

  private String flags(Loss loss) {
    StringBuilder flags =
        new StringBuilder("--loss " + loss + scoringFlags(loss) + eventFlags(loss));
    loss.parameters().forEach((name, value) -> flags.append(" --" + name + " " + value));
    return flags
        + " --l2 "
        + L2
        + " --lower -0.3 --threads 1 --row-weights "
        + perRow(EveryLossTest::weight);
  }

  @ParameterizedTest
  @MethodSource("losses")
  void trainsSavesLoadsAndScores(Loss loss) {
    Sample sample = sample(loss);
    Path data = file(sample.libsvm());
    Path saved = newPath();
    Result fit =
        sprox("train", data, flags(loss), "--json --tol 1e-8 --l1 " + L1, "--model", saved);
    assertThat(fit.json()).containsEntry("status", "converged");
    Model model = Model.load(saved);
    assertThat(model.lossName()).isEqualTo(loss.name());
    assertThat(model.lossParameters()).isEqualTo(loss.parameters());
    assertThat(objective(loss, sample, model, new double[5]))
        .isCloseTo(fit.number("objective"), within(1e-11));
    for (int move = 0; move < 10; move++) {
      double[] nudge = new double[5];
      nudge[move / 2] = move % 2 == 0 ? 1e-3 : -1e-3;
      assertThat(objective(loss, sample, model, nudge))
          .isGreaterThan(fit.number("objective") - fit.number("gap") - 1e-12);
    }

    double[] predictions = sprox("predict", saved, data, scoringFlags(loss)).numbers();
    boolean log =
        List.of("poisson", "gamma", "tweedie", "negative-binomial", "cox").contains(loss.name());
    for (int row = 0; row < ROWS; row++) {
      double margin =
          model.outputs() > 1
              ? model.predict(sample.x()[row])
              : model.margin(sample.x()[row]) + offset(row);
      double expected = loss.classifies() ? Math.signum(margin) : log ? Math.exp(margin) : margin;
      assertThat(predictions[row]).isCloseTo(expected, within(1e-9));
    }
    Map<String, Object> measures =
        sprox("eval --json", saved, data, scoringFlags(loss), eventFlags(loss)).json();
    loss.measures(2).stream()
        .skip(1)
        .forEach(measure -> assertThat(measures.get(measure.id())).as(measure.id()).isNotNull());
    double[] y = sample.y();
    if (loss.measures(2).contains(Measure.DEVIANCE)) {
      double excess =
          sample.mean(
              i ->
                  value(loss, y[i], Math.log(predictions[i]))
                      - value(loss, y[i], Math.log(y[i] + 1e-300)));
      assertThat((Double) measures.get("deviance")).isCloseTo(2 * excess, within(1e-9));
    } else if (loss.name().equals("quantile")) {
      assertThat((Double) measures.get("pinball_loss"))
          .isCloseTo(sample.mean(i -> value(loss, y[i], predictions[i])), within(1e-9));
    }
  }

  @ParameterizedTest
  @MethodSource("losses")
  void followsAPathAndCrossValidates(Loss loss) {
    Sample sample = sample(loss);
    Path data = file(sample.libsvm());
    Path saved = newPath();
    Result path =
        sprox("path", data, flags(loss), "--json --tol 1e-7 --lambdas 0.1," + L1, "--model", saved);
    assertThat(path.json()).containsEntry("status", "converged");
    assertThat(objective(loss, sample, Model.load(saved), new double[5]))
        .isCloseTo(path.number("objective"), within(1e-11));

    Map<String, Object> tried =
        sprox(
                "cv",
                data,
                flags(loss),
                "--json --points 3 --folds 3 --measure",
                loss.measures(2).get(1).id())
            .json();
    assertThat(tried).containsEntry("status", "converged");
    List<?> points = (List<?>) tried.get("points");
    assertThat(((Map<?, ?>) points.getFirst()).get("used_columns")).isEqualTo(0.0);
    assertThat((Double) ((Map<?, ?>) points.getLast()).get("held_out_loss"))
        .isLessThan((Double) ((Map<?, ?>) points.getFirst()).get("held_out_loss"));
    assertThat((Double) tried.get("best_lambda"))
        .isLessThan((Double) ((Map<?, ?>) points.getFirst()).get("lambda"));
  }

  @Test
  void everyFactoryIsListed() throws ReflectiveOperationException {
    List<Loss> made = new ArrayList<>();
    for (Method method : Loss.class.getMethods()) {
      List<Class<?>> takes = List.of(method.getParameterTypes());
      if (method.getReturnType() == Loss.class && takes.isEmpty()) {
        made.add((Loss) method.invoke(null));
      } else if (method.getReturnType() == Loss.class && takes.equals(List.of(double.class))) {
        made.add((Loss) method.invoke(null, method.getName().equals("quantile") ? 0.5 : 1.5));
      }
    }
    assertThat(made.stream().map(Loss::name))
        .containsExactlyInAnyOrderElementsOf(Loss.builtIn().stream().map(Loss::name).toList());
  }

  @Test
  void labelsThatDoNotFitNameTheRowAndALoss() {
    Path data = file("2 1:1\n0 1:2\n-1 1:3\n");
    sprox("train --loss gamma", data).fails(1, "row 2", "--loss tweedie");
    sprox("train --loss tweedie", data).fails(1, "row 3", "--loss squared");
    sprox("train --loss negative-binomial", data).fails(1, "row 3", "--loss squared");
    sprox("train --loss cox", data, "--events", file("0\n0\n0\n"))
        .fails(1, "rows 1 to 3", "--loss gamma");
    sprox("train --loss cox", data, "--events", file("0\n3\n1\n"))
        .fails(1, "line 2", "neither 1 nor 0");
    sprox("train --loss cox", data).fails(2, "--events");
    sprox("train --loss squared", data, "--events", file("0\n1\n1\n")).fails(2, "takes no events");
    sprox("eval", train("--loss cox --l2 1", data, "--events", file("0\n1\n1\n")), data)
        .fails(2, "--events");
    sprox("train --loss tweedie --tweedie-power 2", data).fails(2, "--tweedie-power", "below 2");
    sprox("train --epsilon 1", data).fails(2, "--epsilon needs --loss squared or absolute");
    sprox("cv --loss squared --folds 2 --measure auc", data).fails(2, "rmse");
  }
}
