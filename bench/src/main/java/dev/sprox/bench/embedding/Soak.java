package dev.sprox.bench.embedding;

import dev.sprox.Dataset;
import dev.sprox.Fit;
import dev.sprox.Loss;
import dev.sprox.Model;
import dev.sprox.Options;
import dev.sprox.Problem;
import dev.sprox.Sprox;
import dev.sprox.Status;
import dev.sprox.StoppedException;
import dev.sprox.bench.Workload;
import dev.sprox.scoring.Predictor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.LongAdder;

/**
 * Scores, retrains, refreshes from a prior, cancels and swaps models in one JVM, for the given
 * seconds (600 by default). Fails on a wrong score, or if memory, threads or open files grow.
 */
public final class Soak {
  private static final int SAMPLES = 20;
  private static final int PROBES = 256;
  private static final int SCORERS = 2;
  private static final int ROWS = 20_000;
  private static final int CLASSES = 5;

  /** How a retraining is made to end. */
  private enum Ending {
    NONE,
    CANCEL,
    INTERRUPT,
    DEADLINE
  }

  /** A model, its file as a service loads it, and each probe's margins by a plain loop. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Published(Model model, Predictor predictor, double[][] margins) {}

  private final List<int[]> columns = new ArrayList<>();
  private final List<double[]> values = new ArrayList<>();
  private final SplittableRandom random = new SplittableRandom(1);
  private final Map<String, Integer> endings = new TreeMap<>();
  private final LongAdder scores = new LongAdder();
  private final boolean[] events = new boolean[ROWS];
  private final Path file;

  /**
   * By loss, the last model with precisions. Few are kept, so that the heap can level off at once.
   */
  private final Map<Loss, Model> priors = new HashMap<>();

  private volatile Published published;
  private volatile boolean done;

  private Soak(Path file) throws IOException {
    this.file = file;
    Arrays.fill(events, ROWS / 2, ROWS, true);
    Workload.CLICKS.forEachRow(
        PROBES,
        2,
        (_, own, sizes, count) -> {
          columns.add(Arrays.copyOf(own, count));
          values.add(Arrays.copyOf(sizes, count));
        });
    published = publish(Model.of("squared", new double[0], new double[0], new double[1]));
  }

  public static void main(String[] arguments) throws IOException {
    Duration duration =
        Duration.ofSeconds(arguments.length > 0 ? Long.parseLong(arguments[0]) : 600);
    Path file = Files.createTempFile("soak", ".sprox");
    try {
      new Soak(file).run(duration);
    } finally {
      Files.delete(file);
    }
  }

  private void run(Duration duration) throws IOException {
    Resources resources = new Resources();
    try (ExecutorService pool = Executors.newFixedThreadPool(SCORERS)) {
      List<CompletableFuture<Void>> scorers = new ArrayList<>();
      try {
        while (scorers.size() < SCORERS) {
          scorers.add(CompletableFuture.runAsync(this::score, pool));
        }
        long began = System.nanoTime();
        for (int sample = 1; sample <= SAMPLES && !done; sample++) {
          do {
            retrain();
          } while (!done && System.nanoTime() - began < duration.toNanos() / SAMPLES * sample);
          resources.sample((System.nanoTime() - began) / 1e9);
        }
      } finally {
        done = true;
      }
      scorers.forEach(CompletableFuture::join);
    }
    System.out.printf("%,d scores, none wrong; retrainings: %s%n", scores.sum(), endings);
    resources.requireLevel();
  }

  private void score() {
    double[] found = new double[CLASSES];
    try {
      while (!done) {
        Published current = published;
        for (int row = 0; row < PROBES; row++) {
          int[] own = columns.get(row);
          if (row % 2 == 0) {
            current.model().margins(own, values.get(row), own.length, found);
          } else {
            current.predictor().margins(own, values.get(row), own.length, found);
          }
          double[] expected = current.margins()[row];
          if (!Arrays.equals(found, 0, expected.length, expected, 0, expected.length)) {
            throw new IllegalStateException(current.model() + " scored row " + row + " wrongly");
          }
        }
        scores.add(PROBES);
      }
    } finally {
      done = true;
    }
  }

  /** Every model goes into service, even one that was cut short. */
  private void retrain() throws IOException {
    boolean refreshes = random.nextBoolean();
    List<Loss> losses = refreshes ? List.of(Loss.logistic(), Loss.poisson()) : Loss.builtIn();
    Loss loss = losses.get(random.nextInt(losses.size()));
    Model prior = refreshes ? priors.get(loss) : null;
    int rows = prior != null && random.nextBoolean() ? 50 : ROWS;
    Ending ending = Ending.values()[random.nextInt(Ending.values().length)];
    boolean many = loss.equals(Loss.multinomial());
    try (Dataset.Builder builder = Dataset.builder()) {
      Workload.CLICKS.forEachRow(
          rows,
          random.nextLong(),
          (label, own, sizes, count) ->
              builder.add(many ? own[0] % CLASSES : label > 0 ? 2 : 1, own, sizes, count));
      try (Dataset data = builder.build()) {
        Problem problem = Problem.of(data, loss).l2(1e-4).l1(random.nextBoolean() ? 1e-4 : 0);
        problem = loss.equals(Loss.cox()) ? problem.events(events) : problem;
        problem =
            prior == null ? problem.precisions(refreshes) : problem.prior(prior).precisions(true);
        Fit fit = Sprox.solve(problem, options(ending));
        if (refreshes) {
          priors.put(loss, fit.model());
        }
        Thread.interrupted();
        endings.merge(fit.status() + (prior == null ? "" : " from a prior"), 1, Integer::sum);
        if (fit.status() == Status.CANCELLED && ending == Ending.NONE) {
          throw new IllegalStateException("an earlier cancellation reached " + problem);
        }
        published = publish(random.nextInt(4) == 0 ? fit.model().toFloats() : fit.model());
      }
    } catch (StoppedException e) {
      Thread.interrupted();
      endings.merge("stopped before a model", 1, Integer::sum);
    }
  }

  private Options options(Ending ending) {
    Options options =
        Options.defaults().threads(1 + random.nextInt(3)).timeLimit(Duration.ofSeconds(1));
    Duration patience = Duration.ofNanos(random.nextLong(1, 100_000_000));
    long end = System.nanoTime() + patience.toNanos();
    Thread caller = Thread.currentThread();
    return switch (ending) {
      case NONE -> options;
      case DEADLINE -> options.timeLimit(patience);
      case CANCEL -> options.cancelWhen(() -> System.nanoTime() - end > 0);
      case INTERRUPT ->
          options.cancelWhen(
              () -> {
                if (System.nanoTime() - end > 0) {
                  caller.interrupt();
                }
                return false;
              });
    };
  }

  private Published publish(Model model) throws IOException {
    model.save(file);
    double[][] margins = new double[PROBES][model.outputs()];
    for (int row = 0; row < PROBES; row++) {
      for (int output = 0; output < model.outputs(); output++) {
        for (int at = 0; at < columns.get(row).length; at++) {
          margins[row][output] += model.weight(columns.get(row)[at], output) * values.get(row)[at];
        }
        margins[row][output] += model.intercept(output);
      }
    }
    return new Published(model, Predictor.load(file), margins);
  }
}
