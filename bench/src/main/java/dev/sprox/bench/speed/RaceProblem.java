package dev.sprox.bench.speed;

import dev.sprox.Dataset;
import dev.sprox.Loss;
import dev.sprox.Model;
import dev.sprox.Problem;
import dev.sprox.Sprox;
import java.util.Arrays;

/** One problem of the race, with its own plain evaluation of the objective to judge all runners. */
record RaceProblem(String name, Dataset data, Loss loss, double l1, double l2) {
  /** The l2 is LIBLINEAR's C = 1. An l1 is a twentieth of the least that zeroes every weight. */
  static RaceProblem named(String name, Dataset data) {
    double l2 = 1.0 / data.rows();
    return switch (name) {
      case "l2" -> new RaceProblem(name, data, Loss.logistic(), 0, l2);
      case "hinge" -> new RaceProblem(name, data, Loss.hinge(), 0, l2);
      case "l1", "lasso" -> {
        Loss loss = name.equals("l1") ? Loss.logistic() : Loss.squared();
        double most = Sprox.lambdaMax(Problem.of(data, loss));
        yield new RaceProblem(name, data, loss, most / 20, 0);
      }
      default -> throw new IllegalArgumentException("the problems are l2, l1, hinge and lasso");
    };
  }

  /** LIBLINEAR has no free intercept, and Tribuo always has one. */
  boolean hasIntercept() {
    return name.equals("lasso");
  }

  Problem problem() {
    return Problem.of(data, loss).l1(l1).l2(l2).intercept(hasIntercept());
  }

  /** Where there is an intercept, the best one for these weights is granted. */
  double objective(double[] weights) {
    double[] margins = new double[data.rows()];
    Model.of("squared", new double[0], weights, new double[1])
        .withSchema(data.schema())
        .margins(data, margins);
    double[] labels = data.labels();
    double shift =
        hasIntercept()
            ? (Arrays.stream(labels).sum() - Arrays.stream(margins).sum()) / labels.length
            : 0;
    double positive = Arrays.stream(labels).max().orElseThrow();
    double sum = 0;
    for (int row = 0; row < margins.length; row++) {
      double signed = labels[row] == positive ? margins[row] : -margins[row];
      sum +=
          switch (loss.name()) {
            case "logistic" -> Math.max(-signed, 0) + Math.log1p(Math.exp(-Math.abs(signed)));
            case "hinge" -> Math.max(0, 1 - signed);
            default -> Math.pow(labels[row] - margins[row] - shift, 2) / 2;
          };
    }
    return sum / margins.length
        + Arrays.stream(weights).map(w -> l1 * Math.abs(w) + l2 * w * w / 2).sum();
  }
}
