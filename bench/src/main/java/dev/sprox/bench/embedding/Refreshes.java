package dev.sprox.bench.embedding;

import dev.sprox.Dataset;
import dev.sprox.Fit;
import dev.sprox.Loss;
import dev.sprox.Model;
import dev.sprox.Options;
import dev.sprox.Phase;
import dev.sprox.Problem;
import dev.sprox.Sprox;
import dev.sprox.Status;
import dev.sprox.bench.Workload;
import dev.sprox.scoring.Measure;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What a prior gains and costs: {@code embedding.Refreshes [ROWS]}. It cuts clicks into eight
 * periods and refreshes through them, and then fits many small models around one wide prior.
 */
public final class Refreshes {
  private static final int PERIODS = 8;
  private static final int RUNS = 3;
  private static final int CUSTOMERS = 2000;
  private static final int CUSTOMER_ROWS = 50;
  private static final int WIDE = 1 << 24;
  private static final int NARROW = 100;
  private static final Options ONE_THREAD = Options.defaults().threads(1);

  private Refreshes() {}

  public static void main(String[] arguments) {
    Sprox.warmUp();
    periods(arguments.length > 0 ? Integer.parseInt(arguments[0]) : Workload.CLICKS.usualRows());
    customers();
  }

  /**
   * Rows from one place of the stream to another, with each column hashed to a width if one is
   * given.
   */
  private static Dataset clicks(long seed, int from, int to, int width) {
    try (Dataset.Builder builder = Dataset.builder()) {
      int[] row = {0};
      Workload.CLICKS.forEachRow(
          to,
          seed,
          (label, columns, values, count) -> {
            if (row[0]++ >= from) {
              int[] own = width == 0 ? columns : hashed(columns, count, width);
              builder.add(label, own, values, Math.min(count, own.length));
            }
          });
      return builder.columns(width).build();
    }
  }

  private static int[] hashed(int[] columns, int count, int width) {
    return IntStream.of(columns)
        .limit(count)
        .map(column -> Math.floorMod(column * 0x9E3779B1 >> 7, width))
        .distinct()
        .toArray();
  }

  private static Problem ridge(Dataset data) {
    return Problem.logistic(data).l2(20.0 / data.rows());
  }

  private static void periods(int rows) {
    int each = rows / PERIODS;
    Model model;
    try (Dataset first = clicks(1, 0, each, 0)) {
      model = Sprox.solve(ridge(first).precisions(true)).model();
    }
    for (int period = 1; period < PERIODS - 1; period++) {
      try (Dataset next = clicks(1, period * each, (period + 1) * each, 0)) {
        model = Sprox.solve(ridge(next).prior(model).precisions(true)).model();
      }
    }
    try (Dataset last = clicks(1, rows - each, rows, 0);
        Dataset all = clicks(1, 0, rows, 0);
        Dataset test = clicks(2, 0, rows / 5, 0)) {
      Problem refresh = ridge(last).prior(model).precisions(true);
      Fit[] fits =
          quickest(
              List.of(ridge(last), refresh, ridge(all), refresh.l1(1e-6), ridge(last).l1(1e-6)));
      List<String> names =
          List.of(
              "the last period",
              "a refresh",
              "all periods",
              "a refresh with l1",
              "the last with l1");
      for (int k = 0; k < fits.length; k++) {
        System.out.printf(
            Locale.ROOT,
            "%-18s held-out loss %.5f, %.3f s, %.1f epochs of %s%n",
            names.get(k),
            loss(fits[k], test),
            seconds(fits[k]),
            fits[k].epochs(),
            fits[k].solver());
      }
      System.out.printf(
          Locale.ROOT,
          "the refreshes gain %.1f%% of what all periods do, in %.1f%% of the time%n",
          100
              * (loss(fits[0], test) - loss(fits[1], test))
              / (loss(fits[0], test) - loss(fits[2], test)),
          100 * seconds(fits[1]) / seconds(fits[2]));
    }
  }

  private static Fit[] quickest(List<Problem> problems) {
    Fit[] fits = problems.stream().map(Sprox::solve).toArray(Fit[]::new);
    for (int run = 0; run < RUNS * fits.length; run++) {
      Fit fit = Sprox.solve(problems.get(run % fits.length));
      fits[run % fits.length] =
          seconds(fit) < seconds(fits[run % fits.length]) ? fit : fits[run % fits.length];
    }
    return fits;
  }

  /** With the building of the model. */
  private static double seconds(Fit fit) {
    return Stream.of(Phase.values()).mapToLong(phase -> fit.phases().elapsed(phase).toNanos()).sum()
        / 1e9;
  }

  private static double loss(Fit fit, Dataset test) {
    double[] margins = new double[test.rows()];
    fit.model().margins(test, margins);
    DoubleBinaryOperator loss = Loss.logistic().perRow(Measure.LOSS);
    return IntStream.range(0, test.rows())
            .mapToDouble(row -> loss.applyAsDouble(test.label(row), margins[row]))
            .sum()
        / test.rows();
  }

  private static void customers() {
    Model shared;
    try (Dataset all = clicks(1, 0, 100_000, WIDE)) {
      shared = Sprox.solve(ridge(all).precisions(true)).model();
    }
    List<int[]> rows = new ArrayList<>();
    List<Double> labels = new ArrayList<>();
    Workload.CLICKS.forEachRow(
        CUSTOMERS * CUSTOMER_ROWS,
        3,
        (label, columns, _, count) -> {
          labels.add(label);
          rows.add(Arrays.copyOf(columns, count));
        });
    for (int fields : new int[] {10, rows.getFirst().length}) {
      List<int[]> wide = rows.stream().map(row -> hashed(row, fields, WIDE)).toList();
      List<int[]> narrow = rows.stream().map(row -> hashed(row, fields, NARROW)).toList();
      double[] around = {Double.MAX_VALUE, Double.MAX_VALUE};
      double[] plain = around.clone();
      for (int run = 0; run < RUNS; run++) {
        fitEach(wide, labels, WIDE, data -> ridge(data).prior(shared), around);
        fitEach(narrow, labels, NARROW, Refreshes::ridge, plain);
      }
      System.out.printf(
          Locale.ROOT,
          "%d models, %d fields: %.3f s around the prior, %.3f s plain, %.2fx; their solves alone %.3f s, %.3f s, %.2fx%n",
          CUSTOMERS,
          fields,
          around[0],
          plain[0],
          around[0] / plain[0],
          around[1],
          plain[1],
          around[1] / plain[1]);
    }
  }

  /** Lowers the least seconds so far: from rows to models, and of the solves alone. */
  private static void fitEach(
      List<int[]> rows,
      List<Double> labels,
      int width,
      Function<Dataset, Problem> problem,
      double[] least) {
    double[] ones = DoubleStream.generate(() -> 1).limit(NARROW).toArray();
    long began = System.nanoTime();
    long solving = 0;
    for (int first = 0; first < rows.size(); first += CUSTOMER_ROWS) {
      try (Dataset.Builder builder = Dataset.builder(ONE_THREAD).columns(width)) {
        for (int row = first; row < first + CUSTOMER_ROWS; row++) {
          builder.add(labels.get(row), rows.get(row), ones, rows.get(row).length);
        }
        try (Dataset data = builder.build()) {
          solving -= System.nanoTime();
          if (Sprox.solve(problem.apply(data), ONE_THREAD).status() != Status.CONVERGED) {
            throw new IllegalStateException("a small model did not converge");
          }
          solving += System.nanoTime();
        }
      }
    }
    least[0] = Math.min(least[0], (System.nanoTime() - began) / 1e9);
    least[1] = Math.min(least[1], solving / 1e9);
  }
}
