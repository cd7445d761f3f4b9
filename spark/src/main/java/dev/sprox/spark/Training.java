package dev.sprox.spark;

import dev.sprox.Loss;
import dev.sprox.Status;
import dev.sprox.loss.LossSpec;
import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.spark.ml.attribute.AttributeGroup;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.sql.Dataset;
import org.slf4j.LoggerFactory;
import scala.Function1;

/** What the two estimators have in common: their defaults, and the way from params to a fit. */
final class Training {
  /** Spark's name for the squared loss. */
  static final String SQUARED_ERROR = "squaredError";

  private Training() {}

  static void setDefaults(SproxParams params) {
    params.setDefault(params.regParam(), 0.0);
    params.setDefault(params.elasticNetParam(), 0.0);
    params.setDefault(params.fitIntercept(), true);
    params.setDefault(params.standardization(), false);
    params.setDefault(params.tol(), 1e-4);
    params.setDefault(params.maxIter(), 500);
  }

  /** Each parameter of a loss is the param of the same name in camel case. */
  static <P extends SproxParams & SproxLossParams> void setRegressionDefaults(P params) {
    setDefaults(params);
    params.setDefault(params.loss(), Loss.squared().name());
    for (LossSpec loss : NamedLoss.REGRESSION) {
      loss.values().forEach((name, value) -> params.setDefault(param(params, name), value));
    }
  }

  static NamedLoss chosenLoss(SproxLossParams params) {
    Loss loss =
        params.getLoss().equals(SQUARED_ERROR) ? Loss.squared() : Loss.named(params.getLoss());
    if (loss.equals(Loss.huber(1))
        && !params.isSet(params.huberDelta())
        && params.getEpsilon() > 0) {
      return NamedLoss.of(Loss.huber(params.getEpsilon()));
    }
    for (String name : loss.parameters().keySet()) {
      loss = loss.with(name, (Double) params.getOrDefault(param(params, name)));
    }
    return NamedLoss.of(loss);
  }

  /** The param for one parameter of a loss, with the engine's words and its check. */
  static DoubleParam param(SproxLossParams owner, String name) {
    LossSpec.Parameter parameter = parameter(name);
    return new DoubleParam(
        owner,
        Pattern.compile("-(.)").matcher(name).replaceAll(m -> m.group(1).toUpperCase(Locale.ROOT)),
        parameter.meaning() + " (" + parameter.rule() + ")",
        new ValidFor(name));
  }

  private static LossSpec.Parameter parameter(String name) {
    return NamedLoss.REGRESSION.stream()
        .flatMap(loss -> loss.parameters().stream())
        .filter(each -> each.name().equals(name))
        .findAny()
        .orElseThrow();
  }

  /** No lambda: a model travels to the executors with its params. */
  private record ValidFor(String name) implements Function1<Object, Object>, Serializable {
    @Override
    public Object apply(Object value) {
      return Double.isFinite((Double) value) && parameter(name).valid().test((Double) value);
    }
  }

  static Fitted fit(
      Dataset<?> frame, SproxParams params, String featuresCol, String labelCol, NamedLoss loss) {
    String weightCol = params.isDefined(params.weightCol()) ? params.getWeightCol() : "";
    Input input = new Input(featuresCol, labelCol, weightCol, loss.equals(NamedLoss.LOGISTIC));
    double strength = params.getRegParam();
    double share = params.getElasticNetParam();
    Terms terms =
        new Terms(
            loss,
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
      return Fitted.of(result, terms, params.getTol(), featureNames(frame, featuresCol));
    }
  }

  /** Those that an assembler or an encoder recorded, if every feature has one. */
  private static List<String> featureNames(Dataset<?> frame, String featuresCol) {
    var attributes =
        AttributeGroup.fromStructField(frame.select(featuresCol).schema().apply(0)).attributes();
    return attributes.isDefined()
            && Stream.of(attributes.get()).allMatch(attribute -> attribute.name().isDefined())
        ? Stream.of(attributes.get()).map(attribute -> attribute.name().get()).toList()
        : List.of();
  }
}
