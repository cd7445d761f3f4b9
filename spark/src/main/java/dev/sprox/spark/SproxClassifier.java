package dev.sprox.spark;

import org.apache.spark.ml.classification.ProbabilisticClassifier;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.DefaultParamsWritable;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Dataset;

/**
 * Logistic regression for the labels 0 and 1, with an elastic-net penalty and a certified gap.
 *
 * {@snippet :
 * SproxClassificationModel model = new SproxClassifier().setRegParam(1e-6).fit(clicks);
 * model.transform(impressions).select("probability").show();
 * model.toSprox().save(Path.of("clicks.sprox"));
 * }
 *
 * <p>Bad rows make {@code fit} throw a {@link dev.sprox.SproxException} that names the column.
 */
public final class SproxClassifier
    extends ProbabilisticClassifier<Vector, SproxClassifier, SproxClassificationModel>
    implements SproxParams, SproxClassifierParams, DefaultParamsWritable {
  private static final long serialVersionUID = 1;

  private final String uid;

  /** An estimator with the default params. */
  public SproxClassifier() {
    this(Identifiable.randomUID("sproxClassifier"));
  }

  /** An estimator with a given identity, as Spark makes to copy or load one. */
  public SproxClassifier(String uid) {
    this.uid = uid; // The superclass's params ask for it.
    super();
    Training.setDefaults(this);
  }

  /** The reader of saved estimators. */
  public static MLReader<SproxClassifier> read() {
    return new DefaultParamsReader<>();
  }

  /** Loads a saved estimator. */
  public static SproxClassifier load(String path) {
    return read().load(path);
  }

  /** Sets {@link #regParam}. */
  public SproxClassifier setRegParam(double value) {
    set(regParam(), value);
    return this;
  }

  /** Sets {@link #elasticNetParam}. */
  public SproxClassifier setElasticNetParam(double value) {
    set(elasticNetParam(), value);
    return this;
  }

  /** Sets {@link #fitIntercept}. */
  public SproxClassifier setFitIntercept(boolean value) {
    set(fitIntercept(), value);
    return this;
  }

  /** Sets {@link #standardization}. */
  public SproxClassifier setStandardization(boolean value) {
    set(standardization(), value);
    return this;
  }

  /** Sets {@link #tol}. */
  public SproxClassifier setTol(double value) {
    set(tol(), value);
    return this;
  }

  /** Sets {@link #maxIter}. */
  public SproxClassifier setMaxIter(int value) {
    set(maxIter(), value);
    return this;
  }

  /** Sets {@link #weightCol}. */
  public SproxClassifier setWeightCol(String value) {
    set(weightCol(), value);
    return this;
  }

  /** Sets {@link #threshold}, and {@code thresholds} to 1 − value and value. */
  public SproxClassifier setThreshold(double value) {
    setThresholds(new double[] {1 - value, value});
    set(threshold(), value);
    return this;
  }

  @Override
  public SproxClassifier setThresholds(double[] value) {
    clear(threshold());
    set(thresholds(), value);
    return this;
  }

  @Override
  public String uid() {
    return uid;
  }

  @Override
  public SproxClassificationModel train(Dataset<?> frame) {
    return new SproxClassificationModel(
        uid, Training.fit(frame, this, getFeaturesCol(), getLabelCol(), NamedLoss.LOGISTIC));
  }

  @Override
  public SproxClassifier copy(ParamMap extra) {
    return defaultCopy(extra);
  }
}
