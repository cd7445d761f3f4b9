package dev.sprox.spark;

import dev.sprox.Model;
import org.apache.spark.ml.classification.ProbabilisticClassificationModel;
import org.apache.spark.ml.linalg.DenseVector;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;
import scala.Tuple3;

/**
 * What {@link SproxClassifier} fits. It adds the raw prediction, probability and prediction
 * columns.
 */
public final class SproxClassificationModel
    extends ProbabilisticClassificationModel<Vector, SproxClassificationModel>
    implements SproxParams, SproxClassifierParams, MLWritable {
  private static final long serialVersionUID = 1;

  private final String uid;
  private final Fitted fitted;

  SproxClassificationModel(String uid, Fitted fitted) {
    this.uid = uid; // The superclass's params ask for it.
    this.fitted = fitted;
    super();
    Training.setDefaults(this);
  }

  /** The reader of saved models. */
  public static MLReader<SproxClassificationModel> read() {
    return ModelFolder.reader(SproxClassificationModel.class, SproxClassificationModel::new);
  }

  /** Loads a saved model. */
  public static SproxClassificationModel load(String path) {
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

  /** The same weights as an ordinary model, which serves without Spark. It has no thresholds. */
  public Model toSprox() {
    return fitted.toModel();
  }

  /** Sets {@link #threshold}, and {@code thresholds} to 1 − value and value. */
  public SproxClassificationModel setThreshold(double value) {
    setThresholds(new double[] {1 - value, value});
    set(threshold(), value);
    return this;
  }

  @Override
  public SproxClassificationModel setThresholds(double[] value) {
    clear(threshold());
    set(thresholds(), value);
    return this;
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
  public int numClasses() {
    return 2;
  }

  @Override
  public Vector predictRaw(Vector features) {
    double margin = fitted.margin(features, this::getFeaturesCol);
    return new DenseVector(new double[] {-margin, margin});
  }

  @Override
  public Vector raw2probabilityInPlace(Vector raw) {
    double[] values = ((DenseVector) raw).values();
    for (int k = 0; k < values.length; k++) {
      values[k] = 1 / (1 + Math.exp(-values[k]));
    }
    return raw;
  }

  @Override
  public double raw2prediction(Vector raw) {
    return isSet(threshold())
        ? probability2prediction(raw2probability(raw))
        : super.raw2prediction(raw);
  }

  @Override
  public double probability2prediction(Vector probability) {
    return isSet(threshold())
        ? (probability.apply(1) > getThreshold() ? 1 : 0)
        : super.probability2prediction(probability);
  }

  @Override
  public SproxClassificationModel copy(ParamMap extra) {
    return copyValues(new SproxClassificationModel(uid, fitted), extra).setParent(parent());
  }

  /** Spark's own. Java needs it restated, as two superclasses give it types that conflict. */
  @Override
  @SuppressWarnings({"rawtypes", "unchecked"})
  public Tuple3 findSummaryModel() {
    return super.findSummaryModel();
  }

  @Override
  public MLWriter write() {
    return ModelFolder.writer(this, fitted);
  }
}
