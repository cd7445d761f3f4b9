package dev.sprox.bench.papers;

import dev.sprox.Dataset;
import dev.sprox.Model;
import dev.sprox.Options;
import dev.sprox.Problem;
import dev.sprox.Solver;
import dev.sprox.Sprox;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Table 4 of the APPROX paper: what the new step sizes gain over Richtárik and Takáč's. */
final class ApproxSteps {
  private static final int SIZE = 1000;

  private ApproxSteps() {}

  static void run(Experiment experiment) {
    List<List<String>> table =
        new ArrayList<>(
            List.of(List.of("rows", "tau", "ratio of the norms of x*", "ratio of epochs")));
    if (experiment.file().isPresent()) {
      compare("the file's", Dataset.read(experiment.file().get()), table);
    } else {
      compare("uniform", generate(_ -> 30), table);
      compare("intermediate", generate(row -> 1 + 30 * row * row / (SIZE * SIZE)), table);
      compare("extreme", generate(row -> row == 1 ? 500 : 3), table);
    }
    experiment.table("approx-steps", table);
  }

  private static void compare(String name, Dataset data, List<List<String>> table) {
    try (data) {
      Problem free = Problem.squared(data).intercept(false);
      Problem lasso = free.l1(Sprox.lambdaMax(free) / 20);
      Model optimum = Sprox.solve(lasso, Options.defaults().tolerance(1e-9)).model();
      int longest = IntStream.range(0, data.rows()).map(data::rowLength).max().orElse(1);
      for (int tau : new int[] {10, 100, 1000}) {
        double older = squaredNorm(data, optimum, tau, _ -> longest);
        double newer = squaredNorm(data, optimum, tau, data::rowLength);
        Options options =
            Options.defaults()
                .solver(Solver.APPROX)
                .threads(1)
                .tolerance(1e-6)
                .setting("tau", Integer.toString(tau))
                .setting("working-set", "off");
        double epochs =
            medianEpochs(lasso, options.setting("steps", "richtarik-takac"))
                / medianEpochs(lasso, options);
        table.add(
            List.of(
                name,
                Integer.toString(tau),
                Trace.number(Math.sqrt(older / newer)),
                Trace.number(epochs)));
      }
    }
  }

  private static double medianEpochs(Problem lasso, Options options) {
    return IntStream.range(0, 5)
        .mapToDouble(seed -> Sprox.solve(lasso, options.seed(seed)).epochs())
        .sorted()
        .toArray()[2];
  }

  /** Σ v·x², up to a factor, where row j counts as having omega(j) entries. */
  private static double squaredNorm(Dataset data, Model x, int tau, IntUnaryOperator omega) {
    int[] columns = new int[data.columns()];
    double[] values = new double[data.columns()];
    double crowding = (Math.min(tau, data.columns()) - 1.0) / Math.max(1, data.columns() - 1);
    double sum = 0;
    for (int row = 0; row < data.rows(); row++) {
      double beta = 1 + (omega.applyAsInt(row) - 1) * crowding;
      for (int k = 0, count = data.copyRow(row, columns, values); k < count; k++) {
        sum += beta * Math.pow(values[k] * x.weight(columns[k]), 2);
      }
    }
    return sum;
  }

  private static Dataset generate(IntUnaryOperator length) {
    Random random = new Random(1);
    List<Integer> deck =
        IntStream.range(0, SIZE).boxed().collect(Collectors.toCollection(ArrayList::new));
    try (Dataset.Builder builder = Dataset.builder().columns(SIZE)) {
      for (int row = 1; row <= SIZE; row++) {
        Collections.shuffle(deck, random);
        int count = length.applyAsInt(row);
        int[] columns = deck.stream().limit(count).mapToInt(Integer::intValue).toArray();
        builder.add(random.nextGaussian(), columns, random.doubles(count, -1, 1).toArray(), count);
      }
      return builder.build();
    }
  }
}
