package example;

import dev.sprox.Dataset;
import dev.sprox.Fit;
import dev.sprox.Model;
import dev.sprox.Options;
import dev.sprox.Problem;
import dev.sprox.Sprox;
import dev.sprox.Status;
import dev.sprox.scoring.FeatureHasher;
import example.server.Visit;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** Predicts clicks on its callers' threads, and learns from the outcomes in the background. */
final class ClickService implements AutoCloseable {
  private static final int MOST_WAITING = 1_000_000;

  /**
   * Each refresh counts the earlier rows for this much, so that the model follows changing taste.
   */
  private static final double MEMORY = 0.02;

  private static final Options LIMITS =
      Options.defaults().threads(1).memoryBudget(256 << 20).timeLimit(Duration.ofSeconds(30));

  private record Outcome(Visit visit, boolean clicked) {}

  private final Path modelFile;
  private final List<Outcome> outcomes = new ArrayList<>();
  private final ExecutorService trainer = Executors.newSingleThreadExecutor();
  private final ThreadLocal<FeatureHasher> rows =
      ThreadLocal.withInitial(() -> new FeatureHasher(Visit.COLUMNS));
  private volatile Model model;

  /** Resumes from the model file if there is one, and else starts at even odds. */
  ClickService(Path modelFile) {
    this.modelFile = modelFile;
    model =
        Files.exists(modelFile)
            ? Model.load(modelFile)
            : Model.of("logistic", new double[] {0, 1}, new double[0], new double[] {0});
  }

  /** Takes no lock and allocates nothing. */
  double chanceOfClick(Visit visit) {
    FeatureHasher row = visit.features(rows.get());
    return model.probability(row.columns(), row.values(), row.count());
  }

  void record(Visit visit, boolean clicked) {
    synchronized (outcomes) {
      if (outcomes.size() < MOST_WAITING) {
        outcomes.add(new Outcome(visit, clicked));
      }
    }
  }

  /**
   * Refreshes the model in the background from the outcomes since the last refresh, and publishes
   * it to its file. If that fails or is cut short, the old model stays in service and the outcomes
   * wait for the next.
   */
  Future<Fit> refresh() {
    return trainer.submit(
        () -> {
          List<Outcome> latest;
          synchronized (outcomes) {
            latest = List.copyOf(outcomes);
          }
          try (Dataset data = toRows(latest)) {
            Problem problem = Problem.logistic(data).l1(1e-5).l2(1e-4).precisions(true);
            Fit fit =
                Sprox.solve(
                    model.hasPrecisions() ? problem.prior(model).priorWeight(MEMORY) : problem,
                    LIMITS);
            if (fit.status() == Status.CONVERGED) {
              fit.model().save(modelFile);
              model = fit.model();
              synchronized (outcomes) {
                outcomes.subList(0, latest.size()).clear();
              }
            }
            return fit;
          }
        });
  }

  private Dataset toRows(List<Outcome> latest) {
    try (Dataset.Builder builder = Dataset.builder(LIMITS)) {
      for (Outcome outcome : latest) {
        FeatureHasher row = outcome.visit().features(rows.get());
        builder.add(outcome.clicked() ? 1 : 0, row.columns(), row.values(), row.count());
      }
      return builder.build();
    }
  }

  /** The interrupt cancels a solve that is under way. */
  @Override
  public void close() {
    trainer.shutdownNow();
    trainer.close();
  }
}
