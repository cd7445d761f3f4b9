package dev.sprox.spark;

import dev.sprox.Model;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.regression.RegressionModel;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;

/**
 * What {@link SproxRegressor} fits. It adds the prediction column, which holds e^margin under a
 * loss with the log link.
 */
public final class SproxRegressionModel extends RegressionModel<Vector, SproxRegressionModel>
    implements SproxParams, SproxLossParams, MLWritable {
  private static final long serialVersionUID = 1;

  private final String uid;
  private final Fitted fitted;

  SproxRegressionModel(String uid, Fitted fitted) {
    this.uid = uid; // The superclass's params ask for it.
    this.fitted = fitted;
    super();
    Training.setRegressionDefaults(this);
  }

  /** The reader of saved models. */
  public static MLReader<SproxRegressionModel> read() {
    return ModelFolder.reader(SproxRegressionModel.class, SproxRegressionModel::new);
  }

  /** Loads a saved model. */
  public static SproxRegressionModel load(String path) {
    return read().load(path);
  }

  /** The weight of each feature. Those that l1 removes are exactly zero. */
  public Vector coefficients() {
    return fitted.coefficients();
  }

  /** The intercept, or 0 if none was fitted. */
  public double intercept() {
    return fitted.intercept();
  }

  /** The status, objective, gap and rounds of the fit. */
  public FitSummary summary() {
    return fitted.summary();
  }

  /** The same weights as an ordinary model, which serves without Spark. */
  public Model toSprox() {
    return fitted.toModel();
  }

  @Override
  public String uid() {
    return uid;
  }

  @Override
  public int numFeatures() {
    return fitted.coefficients().size();
  }

  @Override
  public double predict(Vector features) {
    return fitted.link().mean(fitted.margin(features, this::getFeaturesCol));
  }

  @Override
  public SproxRegressionModel copy(ParamMap extra) {
    return copyValues(new SproxRegressionModel(uid, fitted), extra).setParent(parent());
  }

  @Override
  public MLWriter write() {
    return ModelFolder.writer(this, fitted);
  }
}
