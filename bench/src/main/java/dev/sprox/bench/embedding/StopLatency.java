package dev.sprox.bench.embedding;

import dev.sprox.Dataset;
import dev.sprox.Fit;
import dev.sprox.Grid;
import dev.sprox.Loss;
import dev.sprox.Options;
import dev.sprox.Problem;
import dev.sprox.Solver;
import dev.sprox.Sprox;
import dev.sprox.StoppedException;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * How long a call takes to return after a deadline or a cancellation, at moments from its set-up
 * on: {@code embedding.StopLatency FILE [WORK...]}. The file must have two classes. The work {@code
 * first} stops the first solve of a new JVM at each moment; the rest follow a short warm-up.
 */
public final class StopLatency {
  private static final int[] MOMENTS_IN_MILLIS = {1, 20, 60, 120, 250, 500};
  private static final int WARM_UP_MILLIS = 1000;
  private static final String ONE_STOP = "--one-stop";

  private StopLatency() {}

  public static void main(String[] arguments) {
    Path file = Path.of(arguments[0]);
    List<String> wanted = Arrays.asList(arguments).subList(1, arguments.length);
    try (Dataset data = Dataset.read(file)) {
      if (wanted.contains(ONE_STOP)) {
        Problem problem = Problem.logistic(data).l2(1e-6);
        System.out.println(delay(Integer.parseInt(wanted.getLast()), o -> solve(problem, o)));
        return;
      }
      System.out.printf("%-14s %6s %9s %9s%n", "", "stops", "median ms", "worst ms");
      if (wanted.isEmpty() || wanted.contains("first")) {
        report("first", trial -> inNewJvm(file, trial));
      }
      work(file, data)
          .forEach(
              (name, call) -> {
                if (wanted.isEmpty() || wanted.contains(name)) {
                  run(call, exact().timeLimit(Duration.ofMillis(WARM_UP_MILLIS)));
                  report(name, trial -> delay(trial, call));
                }
              });
    }
  }

  private static Map<String, Consumer<Options>> work(Path file, Dataset data) {
    Problem l2 = Problem.logistic(data).l2(1e-6);
    Problem l1 = Problem.logistic(data).l1(1e-6);
    Problem hinge = Problem.of(data, Loss.hinge()).l2(1e-6);
    int[] groups = IntStream.range(0, data.columns()).map(column -> column / 4).toArray();
    Map<String, Consumer<Options>> work = new LinkedHashMap<>();
    work.put("load", options -> Dataset.read(file, options).close());
    work.put("l2", options -> solve(l2, options));
    work.put("l1", options -> solve(l1, options));
    work.put("hinge", options -> solve(hinge, options));
    work.put("lasso", options -> solve(Problem.squared(data).l1(1e-6).standardize(true), options));
    work.put("absolute", options -> solve(Problem.of(data, Loss.absolute()).l1(1e-6), options));
    work.put("classes", options -> solve(Problem.of(data, Loss.multinomial()).l1(1e-6), options));
    work.put("groups", options -> solve(Problem.logistic(data).groupL1(1e-6, groups), options));
    work.put("sum", options -> solve(l1.sum(0), options));
    work.put("path", options -> Sprox.path(l1, Grid.defaults(), options));
    work.put("folds", options -> Sprox.crossValidate(l1, Grid.defaults(), 5, options));
    for (Solver solver : Solver.values()) {
      Problem taken = solver == Solver.PAIRWISE ? hinge : l2.intercept(false);
      if (solver != Solver.AUTO) {
        work.put(solver.id(), options -> solve(taken, options.solver(solver)));
      }
    }
    return work;
  }

  private static void report(String name, Function<Integer, Double> delayOfTrial) {
    List<Double> delays =
        IntStream.range(0, MOMENTS_IN_MILLIS.length).boxed().map(delayOfTrial).toList();
    // A call that ended before its stop has a negative delay.
    List<Double> sorted = delays.stream().filter(delay -> delay >= 0).sorted().toList();
    if (sorted.isEmpty()) {
      System.out.printf("%-14s ended before any stop%n", name);
      return;
    }
    System.out.printf(
        "%-14s %6d %9.1f %9.1f  (at %d ms)%n",
        name,
        sorted.size(),
        sorted.get(sorted.size() / 2),
        sorted.getLast(),
        MOMENTS_IN_MILLIS[delays.indexOf(Collections.max(delays))]);
  }

  /** In milliseconds. Even trials set a deadline, and odd ones cancel. */
  private static double delay(int trial, Consumer<Options> call) {
    Duration moment = Duration.ofMillis(MOMENTS_IN_MILLIS[trial]);
    long[] due = new long[1];
    Options stopping =
        trial % 2 == 0
            ? exact().timeLimit(moment)
            : exact().cancelWhen(() -> System.nanoTime() - due[0] >= 0);
    due[0] = System.nanoTime() + moment.toNanos();
    run(call, stopping);
    return (double) (System.nanoTime() - due[0]) / 1e6;
  }

  private static double inNewJvm(Path file, int trial) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
    command.addAll(List.of("-cp", System.getProperty("java.class.path")));
    command.addAll(List.of(StopLatency.class.getName(), file.toString(), ONE_STOP, "" + trial));
    try {
      Process child =
          new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.DISCARD).start();
      return Double.parseDouble(
          new String(child.getInputStream().readAllBytes(), StandardCharsets.UTF_8));
    } catch (IOException e) {
      throw new IllegalStateException("cannot start a JVM", e);
    }
  }

  private static Options exact() {
    return Options.defaults().tolerance(0);
  }

  private static void run(Consumer<Options> call, Options options) {
    try {
      call.accept(options);
    } catch (StoppedException _) {
      // A load, or a path with no point yet.
    }
  }

  private static void solve(Problem problem, Options options) {
    Fit fit = Sprox.solve(problem, options);
    if (!Double.isFinite(fit.objective())) {
      throw new IllegalStateException("an unusable model: " + fit);
    }
  }
}
