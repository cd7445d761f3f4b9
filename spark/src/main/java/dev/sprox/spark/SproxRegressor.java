package dev.sprox.spark;

import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.regression.Regressor;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.DefaultParamsWritable;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Dataset;

/**
 * Regression with an elastic-net penalty and a certified gap. The default {@link #loss} is (label −
 * margin)²/2.
 *
 * {@snippet :
 * SproxRegressionModel lasso =
 *     new SproxRegressor().setRegParam(1e-3).setElasticNetParam(1).fit(ratings);
 * }
 *
 * <p>Bad rows make {@code fit} throw a {@link dev.sprox.SproxException} that names the column.
 */
public final class SproxRegressor extends Regressor<Vector, SproxRegressor, SproxRegressionModel>
    implements SproxParams, SproxLossParams, DefaultParamsWritable {
  private static final long serialVersionUID = 1;

  private final String uid;

  /** An estimator with the default params. */
  public SproxRegressor() {
    this(Identifiable.randomUID("sproxRegressor"));
  }

  /** An estimator with a given identity, as Spark makes to copy or load one. */
  public SproxRegressor(String uid) {
    this.uid = uid; // The superclass's params ask for it.
    super();
    Training.setRegressionDefaults(this);
  }

  /** The reader of saved estimators. */
  public static MLReader<SproxRegressor> read() {
    return new DefaultParamsReader<>();
  }

  /** Loads a saved estimator. */
  public static SproxRegressor load(String path) {
    return read().load(path);
  }

  /** Sets {@link #loss}. */
  public SproxRegressor setLoss(String value) {
    set(loss(), value);
    return this;
  }

  /** Sets {@link #tweediePower}. */
  public SproxRegressor setTweediePower(double value) {
    set(tweediePower(), value);
    return this;
  }

  /** Sets {@link #dispersion}. */
  public SproxRegressor setDispersion(double value) {
    set(dispersion(), value);
    return this;
  }

  /** Sets {@link #epsilon}. */
  public SproxRegressor setEpsilon(double value) {
    set(epsilon(), value);
    return this;
  }

  /** Sets {@link #huberDelta}. */
  public SproxRegressor setHuberDelta(double value) {
    set(huberDelta(), value);
    return this;
  }

  /** Sets {@link #regParam}. */
  public SproxRegressor setRegParam(double value) {
    set(regParam(), value);
    return this;
  }

  /** Sets {@link #elasticNetParam}. */
  public SproxRegressor setElasticNetParam(double value) {
    set(elasticNetParam(), value);
    return this;
  }

  /** Sets {@link #fitIntercept}. */
  public SproxRegressor setFitIntercept(boolean value) {
    set(fitIntercept(), value);
    return this;
  }

  /** Sets {@link #standardization}. */
  public SproxRegressor setStandardization(boolean value) {
    set(standardization(), value);
    return this;
  }

  /** Sets {@link #tol}. */
  public SproxRegressor setTol(double value) {
    set(tol(), value);
    return this;
  }

  /** Sets {@link #maxIter}. */
  public SproxRegressor setMaxIter(int value) {
    set(maxIter(), value);
    return this;
  }

  /** Sets {@link #weightCol}. */
  public SproxRegressor setWeightCol(String value) {
    set(weightCol(), value);
    return this;
  }

  @Override
  public String uid() {
    return uid;
  }

  @Override
  public SproxRegressionModel train(Dataset<?> frame) {
    return new SproxRegressionModel(
        uid, Training.fit(frame, this, getFeaturesCol(), getLabelCol(), Training.chosenLoss(this)));
  }

  @Override
  public SproxRegressor copy(ParamMap extra) {
    return defaultCopy(extra);
  }
}
