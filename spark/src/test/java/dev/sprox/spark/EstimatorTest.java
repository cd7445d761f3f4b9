package dev.sprox.spark;

import static dev.sprox.spark.LocalSpark.classifier;
import static dev.sprox.spark.LocalSpark.frame;
import static dev.sprox.spark.LocalSpark.regressor;
import static org.apache.spark.sql.functions.col;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.sprox.Model;
import dev.sprox.Status;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.classification.LogisticRegression;
import org.apache.spark.ml.evaluation.RegressionEvaluator;
import org.apache.spark.ml.feature.VectorSlicer;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.tuning.CrossValidator;
import org.apache.spark.ml.tuning.CrossValidatorModel;
import org.apache.spark.ml.tuning.ParamGridBuilder;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EstimatorTest {
  private static final Sample CLASSES = Sample.of(1, 200, 5, true);
  private static final Sample VALUES = Sample.of(2, 200, 5, false);

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void classifiesAsSparksOwnLogisticRegression(boolean standardized) {
    Dataset<Row> rows = frame(CLASSES.sortedByLabel(), 2).union(frame(List.of(), 1));
    SproxClassificationModel ours =
        classifier()
            .setStandardization(standardized)
            .setElasticNetParam(0.75)
            .setTol(1e-10)
            .fit(rows);
    var theirs =
        new LogisticRegression()
            .setLabelCol("y")
            .setFeaturesCol("x")
            .setWeightCol("s")
            .setStandardization(standardized)
            .setRegParam(0.04)
            .setElasticNetParam(0.75)
            .setTol(1e-10)
            .fit(rows);
    assertThat(ours.summary().status()).isEqualTo(Status.CONVERGED);
    assertThat(ours.coefficients().toArray())
        .containsExactly(theirs.coefficients().toArray(), within(1e-4));
    assertThat(ours.transform(rows).schema()).isEqualTo(theirs.transform(rows).schema());

    Model exported = ours.toSprox();
    for (Row row : ours.transform(rows).collectAsList()) {
      Vector x = row.getAs("x");
      Vector probability = row.getAs("probability");
      assertThat(probability.toArray())
          .containsExactly(theirs.predictProbability(x).toArray(), within(1e-4));
      assertThat(exported.probability(x.toArray())).isCloseTo(probability.apply(1), within(1e-14));
      assertThat(exported.predict(x.toArray())).isEqualTo(row.<Double>getAs("prediction"));
    }
  }

  @Test
  void emptyColumnsChangeNoWeightThoughTheMessagesOutgrowTheirJobs() {
    int size = SparkCluster.LONGEST_ENCLOSED + 1;
    int[] used = {0, 1, 2, 3, size - 1};
    List<Row> wide =
        VALUES.points().stream()
            .map(
                p ->
                    RowFactory.create(
                        p.label(), p.weight(), Vectors.sparse(size, used, p.values())))
            .toList();
    Vector fitted = regressor().setTol(1e-10).fit(frame(wide, 2)).coefficients();
    double[] best = VALUES.optimum(Sample.terms(false, 0, 0.04, true, false));
    assertThat(fitted.toSparse().indices()).isEqualTo(used);
    assertThat(fitted.toSparse().values()).containsExactly(Arrays.copyOf(best, 5), within(1e-4));
  }

  @Test
  void aPipelineSavesAndLoadsBeforeAndAfterItsFit() throws IOException {
    Dataset<Row> rows = frame(CLASSES, 2).withColumn("y", col("y").cast("int"));
    PipelineStage[] stages = {
      new VectorSlicer().setInputCol("x").setOutputCol("some").setIndices(new int[] {0, 2, 3}),
      classifier().setFeaturesCol("some").setThresholds(new double[] {0.2, 0.8})
    };
    new Pipeline().setStages(stages).save(folder + "/plan");
    PipelineModel fitted = Pipeline.load(folder + "/plan").fit(rows);
    fitted.save(folder + "/fitted");
    PipelineModel loaded = PipelineModel.load(folder + "/fitted");

    var before = (SproxClassificationModel) fitted.stages()[1];
    var after = (SproxClassificationModel) loaded.stages()[1];
    assertThat(after.uid()).isEqualTo(stages[1].uid());
    assertThat(after.explainParams()).contains("regParam", "current: 0.04");
    assertThat(after.getThresholds()).containsExactly(0.2, 0.8);
    assertThat(after.summary()).isEqualTo(before.summary());
    assertThat(loaded.transform(rows).collectAsList())
        .isEqualTo(fitted.transform(rows).collectAsList());
  }

  @Test
  void crossValidationPicksTheWeakPenalty() throws IOException {
    SproxRegressor lasso = regressor().setElasticNetParam(1).setTol(1e-3);
    ParamMap[] grid =
        new ParamGridBuilder().addGrid(lasso.regParam(), new double[] {100, 0.01}).build();
    CrossValidatorModel result =
        new CrossValidator()
            .setEstimator(lasso)
            .setEstimatorParamMaps(grid)
            .setEvaluator(new RegressionEvaluator().setLabelCol("y"))
            .setNumFolds(2)
            .setParallelism(2)
            .setSeed(1)
            .fit(frame(VALUES, 2));
    var best = (SproxRegressionModel) result.bestModel();
    assertThat(best.getRegParam()).isEqualTo(0.01);
    Terms terms = Sample.terms(false, 0.01, 0, true, false);
    double optimum = VALUES.objective(terms, VALUES.optimum(terms));
    assertThat(best.summary().objective()).isBetween(optimum - 1e-12, optimum * (1 + 1e-3));

    best.save(folder + "/best");
    Vector x = Vectors.dense(1, 2, 3, 4, 5);
    assertThat(SproxRegressionModel.load(folder + "/best").predict(x)).isEqualTo(best.predict(x));
    assertThat(Model.load(folder.resolve("best/model.sprox")).predict(x.toArray()))
        .isCloseTo(best.predict(x), within(1e-12));
    assertThatThrownBy(() -> SproxClassificationModel.load(folder + "/best"))
        .hasMessageContaining("SproxRegressionModel");
  }

  @Test
  void aTweedieModelPredictsTheMeanAndKeepsItsPower() throws IOException {
    Sample amounts =
        VALUES.map(p -> new Sample.Point(Math.max(0, p.label()), p.weight(), p.values()));
    SproxRegressor tweedie = regressor().setLoss("tweedie").setTweediePower(1.2).setMaxIter(1);
    tweedie.fit(frame(amounts, 1)).save(folder + "/tweedie");
    var loaded = SproxRegressionModel.load(folder + "/tweedie");
    Vector x = Vectors.dense(1, 2, 3, 4, 5);
    double mean = Math.exp(loaded.coefficients().dot(x) + loaded.intercept());
    assertThat(loaded.predict(x)).isCloseTo(mean, within(1e-12));
    assertThat(loaded.toSprox().predict(x.toArray())).isCloseTo(mean, within(1e-12));
    assertThat(loaded.toSprox().lossParameters()).containsEntry("tweedie-power", 1.2);
    assertThat(loaded.getTweediePower()).isEqualTo(1.2);
    assertThatThrownBy(() -> tweedie.setTweediePower(2)).hasMessageContaining("tweediePower");
    assertThatThrownBy(() -> tweedie.setLoss("hinge")).hasMessageContaining("loss");
  }

  /** The folder was saved by the first release, and must open for ever. */
  @Test
  void opensTheFirstFormat() {
    var model = SproxClassificationModel.load("src/test/resources/classifier-1");
    assertThat(model.coefficients().toArray()).containsExactly(1.5, 0, -2);
    assertThat(model.intercept()).isEqualTo(0.25);
    assertThat(model.getRegParam()).isEqualTo(0.04);
    assertThat(model.summary().rounds()).isEqualTo(12);
  }

  @Test
  void aThresholdIsTheProbabilityAboveWhichThePredictionIsOne() {
    var model = SproxClassificationModel.load("src/test/resources/classifier-1");
    Vector x = Vectors.dense(0.5, 0, 0); // The margin is 1, and the probability 0.731.
    assertThat(model.setThreshold(0.73).predict(x)).isEqualTo(1);
    assertThat(model.setThreshold(0.74).predict(x)).isEqualTo(0);
    assertThat(model.setThreshold(0).predict(x)).isEqualTo(1);
    assertThat(model.setThreshold(1).predict(x)).isEqualTo(0);
    assertThat(classifier().setThreshold(0.25).getThresholds()).containsExactly(0.75, 0.25);
    assertThatThrownBy(() -> model.setThreshold(1.5)).hasMessageContaining("threshold");
  }

  @Test
  void badParamsAreRefusedAtOnce() {
    for (double bad : new double[] {-1, Double.NaN, Double.POSITIVE_INFINITY}) {
      assertThatThrownBy(() -> classifier().setRegParam(bad)).hasMessageContaining("regParam");
      assertThatThrownBy(() -> regressor().setTol(bad)).hasMessageContaining("tol");
      assertThatThrownBy(() -> regressor().setElasticNetParam(bad))
          .hasMessageContaining("elasticNetParam");
    }
  }

  @Test
  void sparksOwnNamesOfLossesAndThresholdsAreTaken() {
    Dataset<Row> rows = frame(VALUES, 1);
    assertThat(regressor().setLoss("huber").setEpsilon(0.2).fit(rows).toSprox().lossParameters())
        .containsEntry("huber-delta", 0.2);
    assertThat(regressor().setLoss("squaredError").setMaxIter(1).fit(rows).toSprox().lossName())
        .isEqualTo("squared");
    SproxClassificationModel model = classifier().setMaxIter(1).fit(frame(CLASSES, 1));
    for (double threshold : new double[] {0, 1}) {
      assertThat(
              model
                  .transform(frame(CLASSES, 1), model.threshold().w(threshold))
                  .select("prediction")
                  .distinct()
                  .collectAsList())
          .containsExactly(RowFactory.create(1 - threshold));
    }
    assertThat(model.setThreshold(0.9).setThresholds(new double[] {3, 1}).getThreshold())
        .isEqualTo(0.25);
  }

  @Test
  void anOrdinaryModelKeepsTheNamesOfAssembledColumns() {
    Dataset<Row> rows =
        new org.apache.spark.ml.feature.VectorAssembler()
            .setInputCols(new String[] {"s", "y"})
            .setOutputCol("named")
            .transform(frame(VALUES, 1));
    assertThat(
            regressor()
                .setFeaturesCol("named")
                .setMaxIter(1)
                .fit(rows)
                .toSprox()
                .schema()
                .columnNames())
        .containsExactly("s", "y");
  }
}
