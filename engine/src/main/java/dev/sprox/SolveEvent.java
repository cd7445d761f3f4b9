package dev.sprox;

import java.util.List;
import jdk.jfr.Category;
import jdk.jfr.Event;
import jdk.jfr.Label;
import jdk.jfr.Name;
import jdk.jfr.Timespan;

/** A solve or a path, for Flight Recorder. Load this class only where the recorder is running. */
@Name("dev.sprox.Solve")
@Label("Solve")
@Category("sprox")
@SuppressWarnings("UnusedVariable") // The recorder reads the fields.
final class SolveEvent extends Event {
  private String solver = "";
  private String status = "";
  private String backend = "";
  private int threads;
  private int busyWorkers;
  private int rows;
  private int columns;
  private long nonzeros;
  private int points;
  private int folds;
  private double epochs;
  private double objective;
  private double gap;
  @Timespan private long setup;
  @Timespan private long layout;
  @Timespan private long sweeps;
  @Timespan private long merges;
  @Timespan private long certificates;

  /** The fits are those on all rows. The last one gives the objective. */
  void finish(Dataset data, List<Fit> fits, int foldCount, Status result, Phases phases) {
    Fit last = fits.getLast();
    solver = last.solver();
    status = result.name();
    backend = last.backend();
    threads = last.threads();
    busyWorkers = last.busyWorkers();
    rows = data.rows();
    columns = data.columns();
    nonzeros = data.nonzeros();
    points = fits.size();
    folds = foldCount;
    epochs = fits.stream().mapToDouble(Fit::epochs).sum();
    objective = last.objective();
    gap = last.gap().orElse(Double.NaN);
    setup = phases.elapsed(Phase.SETUP).toNanos();
    layout = phases.elapsed(Phase.LAYOUT).toNanos();
    sweeps = phases.elapsed(Phase.SWEEPS).toNanos();
    merges = phases.elapsed(Phase.MERGES).toNanos();
    certificates = phases.elapsed(Phase.CERTIFICATES).toNanos();
    commit();
  }
}
