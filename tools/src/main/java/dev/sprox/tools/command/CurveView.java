package dev.sprox.tools.command;

import dev.sprox.tables.search.Curve;
import dev.sprox.tools.report.Chart;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/** The points of a cross-validation, as JSON and as a chart. */
record CurveView(Curve curve) {
  List<Map<String, Object>> toJson() {
    return curve.points().stream().map(CurveView::toJson).toList();
  }

  private static Map<String, Object> toJson(Curve.Point point) {
    Map<String, Object> json =
        new LinkedHashMap<>(new PathView(point.run().path()).pointToJson(point.index()));
    json.put("held_out_loss", point.loss());
    json.put("standard_error", point.lossError());
    json.put("score", point.score());
    json.put("score_error", point.error());
    return json;
  }

  Chart chart() {
    Curve.Point best = curve.best();
    Curve.Point simpler = curve.oneStandardError();
    String measure = best.run().measure().id();
    double[] lambdas = values(Curve.Point::lambda);
    return new Chart("Held-out " + measure, "lambda", measure + " ± standard error")
        .logX()
        .withErrors("mean", lambdas, values(Curve.Point::score), values(Curve.Point::error))
        .marked("one-se", new double[] {simpler.lambda()}, new double[] {simpler.score()})
        .marked("best", new double[] {best.lambda()}, new double[] {best.score()})
        .onRightAxis(
            "columns used", lambdas, values(point -> point.fit().model().usedColumns().length));
  }

  private double[] values(ToDoubleFunction<Curve.Point> part) {
    return curve.points().stream().mapToDouble(part).toArray();
  }
}
