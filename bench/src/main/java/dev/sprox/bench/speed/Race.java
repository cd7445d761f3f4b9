package dev.sprox.bench.speed;

import dev.sprox.Dataset;
import dev.sprox.Fit;
import dev.sprox.Options;
import dev.sprox.Sprox;
import dev.sprox.bench.Workload;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.logging.LogManager;

/**
 * Races the JVM peers in one process: {@code speed.Race FILE|SHAPE:ROWS [l2|l1|hinge|lasso...]}.
 * Every runner gets the loosest tolerance, in steps of ten, that lands within 1e-6, relative, of a
 * certified optimum. Its time is the best of three runs at that tolerance, or of two if it is slow.
 */
public final class Race {
  private static final double ACCURACY = 1e-6;
  private static final double GIVE_UP_SECONDS = 30;

  private Race() {}

  public static void main(String[] arguments) {
    LogManager.getLogManager().reset(); // Tribuo logs each iteration.
    List<String> names = Arrays.asList(arguments).subList(1, arguments.length);
    String[] shape = arguments[0].split(":", 2);
    try (Dataset data =
        arguments[0].matches("[a-z]+:\\d+")
            ? Workload.named(shape[0]).dataset(Long.parseLong(shape[1]))
            : Dataset.read(Path.of(arguments[0]))) {
      System.out.println(data);
      for (String name : names.isEmpty() ? List.of("l2", "l1", "hinge") : names) {
        race(RaceProblem.named(name, data));
      }
    }
  }

  private static void race(RaceProblem problem) {
    Fit reference = Sprox.solve(problem.problem(), Options.defaults().tolerance(ACCURACY / 100));
    System.out.printf(
        "%s (l1 %.3g, l2 %.3g): %s%n", problem.name(), problem.l1(), problem.l2(), reference);
    List<Runner> runners = new ArrayList<>();
    runners.add(Runner.sprox(problem, Runtime.getRuntime().availableProcessors()));
    runners.add(Runner.sprox(problem, 1));
    runners.addAll(Runner.peers(problem));
    for (Runner runner : runners) {
      System.gc();
      System.out.printf(
          "  %-22s %s%n", runner.name(), time(runner, problem, reference.objective()));
    }
  }

  private static String time(Runner runner, RaceProblem problem, double optimum) {
    for (int digits = -2; ; digits++) {
      double tolerance = Math.pow(10, -digits);
      long began = System.nanoTime();
      Supplier<double[]> weights = runner.train().apply(tolerance);
      double seconds = secondsSince(began);
      double error = problem.objective(weights.get()) / optimum - 1;
      if (error <= ACCURACY) {
        for (int left = seconds < 1 ? 2 : 1; left > 0; left--) {
          began = System.nanoTime();
          var _ = runner.train().apply(tolerance);
          seconds = Math.min(seconds, secondsSince(began));
        }
        return String.format("%8.3f s  tolerance %.0e, error %.1e", seconds, tolerance, error);
      }
      if (digits == 10 || seconds > GIVE_UP_SECONDS) {
        return String.format("fell short: error %.1e after %.3f s", error, seconds);
      }
    }
  }

  private static double secondsSince(long began) {
    return (double) (System.nanoTime() - began) / 1e9;
  }
}
