package dev.sprox.bench.speed;

import de.bwaldvogel.liblinear.Feature;
import de.bwaldvogel.liblinear.FeatureNode;
import de.bwaldvogel.liblinear.Linear;
import de.bwaldvogel.liblinear.Parameter;
import de.bwaldvogel.liblinear.SolverType;
import dev.sprox.Dataset;
import dev.sprox.Model;
import dev.sprox.Options;
import dev.sprox.Sprox;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.tribuo.MutableDataset;
import org.tribuo.impl.ArrayExample;
import org.tribuo.provenance.SimpleDataSourceProvenance;
import org.tribuo.regression.RegressionFactory;
import org.tribuo.regression.Regressor;
import org.tribuo.regression.slm.ElasticNetCDTrainer;
import org.tribuo.regression.slm.SparseLinearModel;

/**
 * A solver with the rows already in its own form. Only {@code train}, which takes a tolerance, is
 * timed; what it returns then reads the weights out.
 */
record Runner(String name, DoubleFunction<Supplier<double[]>> train) {
  /** Far more than Tribuo's default, which could stop it short of the optimum. */
  private static final int ITERATIONS = 100_000;

  static Runner sprox(RaceProblem problem, int threads) {
    return new Runner(
        "sprox, " + threads + (threads == 1 ? " thread" : " threads"),
        tolerance -> {
          Options options = Options.defaults().threads(threads).tolerance(tolerance);
          Model model = Sprox.solve(problem.problem(), options).model();
          return () -> IntStream.range(0, model.columns()).mapToDouble(model::weight).toArray();
        });
  }

  static List<Runner> peers(RaceProblem problem) {
    return switch (problem.name()) {
      case "l2" -> liblinear(problem, SolverType.L2R_LR_DUAL, SolverType.L2R_LR);
      case "l1" -> liblinear(problem, SolverType.L1R_LR);
      case "hinge" -> liblinear(problem, SolverType.L2R_L1LOSS_SVC_DUAL);
      default -> List.of(tribuo(problem));
    };
  }

  private static List<Runner> liblinear(RaceProblem problem, SolverType... solvers) {
    Linear.disableDebugOutput();
    Dataset data = problem.data();
    var rows = new de.bwaldvogel.liblinear.Problem();
    rows.l = data.rows();
    rows.n = data.columns();
    rows.bias = -1;
    rows.y = data.labels();
    rows.x = new Feature[rows.l][];
    Arrays.setAll(rows.x, row -> features(data, row));
    double cost = 1 / (rows.l * (problem.l1() + problem.l2()));
    return Arrays.stream(solvers)
        .map(
            solver ->
                new Runner(
                    "liblinear-java -s " + solver.getId(),
                    tolerance -> {
                      var model = Linear.train(rows, new Parameter(solver, cost, tolerance));
                      double sign = model.getLabels()[0] > model.getLabels()[1] ? 1 : -1;
                      return () ->
                          Arrays.stream(model.getFeatureWeights()).map(w -> sign * w).toArray();
                    }))
        .toList();
  }

  private static Runner tribuo(RaceProblem problem) {
    Dataset data = problem.data();
    RegressionFactory factory = new RegressionFactory();
    var rows = new MutableDataset<>(new SimpleDataSourceProvenance("race", factory), factory);
    for (int row = 0; row < data.rows(); row++) {
      var example = new ArrayExample<>(new Regressor("y", data.label(row)));
      for (Feature feature : features(data, row)) {
        example.add(Integer.toString(feature.getIndex() - 1), feature.getValue());
      }
      rows.add(example);
    }
    return new Runner(
        "Tribuo ElasticNetCD",
        tolerance -> {
          var trainer = new ElasticNetCDTrainer(problem.l1(), 1, tolerance, ITERATIONS, false, 1);
          var model = (SparseLinearModel) trainer.train(rows);
          return () -> {
            double[] weights = new double[data.columns()];
            for (var entry : model.getWeights().values().iterator().next()) {
              weights[Integer.parseInt(model.getFeatureIDMap().get(entry.index).getName())] =
                  entry.value;
            }
            return weights;
          };
        });
  }

  private static Feature[] features(Dataset data, int row) {
    int[] columns = new int[data.rowLength(row)];
    double[] values = new double[columns.length];
    Feature[] features = new Feature[data.copyRow(row, columns, values)];
    Arrays.setAll(features, at -> new FeatureNode(columns[at] + 1, values[at]));
    return features;
  }
}
