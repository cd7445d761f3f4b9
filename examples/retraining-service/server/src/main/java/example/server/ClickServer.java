package example.server;

import dev.sprox.scoring.FeatureHasher;
import dev.sprox.scoring.Predictor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/**
 * Predicts clicks on its callers' threads, with the model that was last published to a file. A
 * model is saved by a rename, so the file is never seen half written.
 */
final class ClickServer implements AutoCloseable {
  private static final System.Logger LOG = System.getLogger("clicks");

  private final Path modelFile;
  private final ScheduledExecutorService watcher = Executors.newSingleThreadScheduledExecutor();
  private final ThreadLocal<FeatureHasher> rows =
      ThreadLocal.withInitial(() -> new FeatureHasher(Visit.COLUMNS));
  private List<?> seen = List.of();
  private volatile Predictor predictor; // Null until a model is published.

  ClickServer(Path modelFile) {
    this.modelFile = modelFile;
    reload();
    watcher.scheduleWithFixedDelay(this::reload, 50, 50, TimeUnit.MILLISECONDS);
  }

  /** Takes no lock and allocates nothing. The odds are even until there is a model. */
  double chanceOfClick(Visit visit) {
    Predictor current = predictor;
    FeatureHasher row = visit.features(rows.get());
    return current == null ? 0.5 : current.probability(row.columns(), row.values(), row.count());
  }

  /** If the file is missing, damaged or of another kind, the old model stays in service. */
  private void reload() {
    try {
      BasicFileAttributes file = Files.readAttributes(modelFile, BasicFileAttributes.class);
      List<?> version = Arrays.asList(file.fileKey(), file.lastModifiedTime(), file.size());
      if (version.equals(seen)) {
        return;
      }
      seen = version;
      Predictor next = Predictor.load(modelFile);
      if (next.hasProbabilities() && next.outputs() == 1 && next.columns() == Visit.COLUMNS) {
        predictor = next;
      } else {
        LOG.log(System.Logger.Level.WARNING, "not a model of clicks: " + next);
      }
    } catch (NoSuchFileException e) {
      LOG.log(System.Logger.Level.DEBUG, "no model is published");
    } catch (IOException e) {
      LOG.log(System.Logger.Level.WARNING, e.getMessage());
    }
  }

  @Override
  public void close() {
    watcher.shutdown();
  }
}
