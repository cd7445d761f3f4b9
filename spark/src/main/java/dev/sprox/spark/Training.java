package dev.sprox.spark;

import dev.sprox.Status;
import org.apache.spark.sql.Dataset;
import org.slf4j.LoggerFactory;

/** What the two estimators have in common: their defaults, and the way from params to a fit. */
final class Training {
  private Training() {}

  static void setDefaults(SproxParams params) {
    params.setDefault(params.regParam(), 0.0);
    params.setDefault(params.elasticNetParam(), 0.0);
    params.setDefault(params.fitIntercept(), true);
    params.setDefault(params.standardization(), false);
    params.setDefault(params.tol(), 1e-4);
    params.setDefault(params.maxIter(), 500);
  }

  static Fitted fit(
      Dataset<?> frame, SproxParams params, String featuresCol, String labelCol, boolean logistic) {
    String weightCol = params.isDefined(params.weightCol()) ? params.getWeightCol() : "";
    Input input = new Input(featuresCol, labelCol, weightCol, logistic);
    double strength = params.getRegParam();
    double share = params.getElasticNetParam();
    Terms terms =
        new Terms(
            logistic,
            strength * share,
            strength * (1 - share),
            params.getFitIntercept(),
            params.getStandardization());
    try (SparkCluster cluster = new SparkCluster(frame, input)) {
      Driver.Result result =
          Driver.fit(
              new UnchangedRows(cluster), input, terms, params.getTol(), params.getMaxIter());
      if (result.summary().status() != Status.CONVERGED) {
        LoggerFactory.getLogger(params.getClass())
            .warn("{} ended before it reached tol: {}", params.uid(), result.summary());
      }
      return Fitted.of(result, terms, params.getTol());
    }
  }
}
