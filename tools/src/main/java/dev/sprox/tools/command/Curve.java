package dev.sprox.tools.command;

import dev.sprox.CrossValidation;
import dev.sprox.Fit;
import dev.sprox.scoring.Measure;
import dev.sprox.tools.report.Chart;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/** Held-out scores along descending strengths, from one cross-validation or several in a row. */
final class Curve {
  private final List<Point> points = new ArrayList<>();
  private int best;

  /** A point of one of the runs. */
  record Point(CrossValidation run, int index) {
    double lambda() {
      return run.path().lambda(index);
    }

    Fit fit() {
      return run.path().fit(index);
    }

    double score() {
      return run.score(index);
    }

    double error() {
      return run.scoreError(index);
    }

    /** How much better this point's score is than another's. */
    double gainOver(Point other) {
      return (score() - other.score()) * (run.measure().largerIsBetter() ? 1 : -1);
    }

    Map<String, Object> toJson() {
      Map<String, Object> json = new LinkedHashMap<>(new PathView(run.path()).pointToJson(index));
      json.put("held_out_loss", run.meanLoss(index));
      json.put("standard_error", run.standardError(index));
      json.put("score", score());
      json.put("score_error", error());
      return json;
    }
  }

  Curve(CrossValidation first) {
    extend(first);
  }

  void extend(CrossValidation run) {
    int start = points.size();
    for (int index = 0; index < run.path().size(); index++) {
      points.add(new Point(run, index));
    }
    if (start == 0 || points.get(start + run.bestPoint()).gainOver(best()) > 0) {
      best = start + run.bestPoint();
    }
  }

  List<Point> points() {
    return points;
  }

  Point best() {
    return points.get(best);
  }

  /** The strongest point within a standard error of the best. */
  Point oneStandardError() {
    return points.stream()
        .filter(point -> best().gainOver(point) <= best().error())
        .findFirst()
        .orElse(best());
  }

  Chart chart() {
    Measure measure = best().run.measure();
    double[] lambdas = values(Point::lambda);
    return new Chart(
            "Held-out " + measure.id(), "lambda", "mean " + measure.id() + " ± standard error")
        .logX()
        .withErrors("mean", lambdas, values(Point::score), values(Point::error))
        .marked(
            "one-se",
            new double[] {oneStandardError().lambda()},
            new double[] {oneStandardError().score()})
        .marked("best", new double[] {best().lambda()}, new double[] {best().score()})
        .onRightAxis(
            "columns used", lambdas, values(point -> point.fit().model().usedColumns().length));
  }

  private double[] values(ToDoubleFunction<Point> part) {
    return points.stream().mapToDouble(part).toArray();
  }
}
