package dev.sprox.training;

import dev.sprox.Status;
import dev.sprox.objective.Objective;
import dev.sprox.solver.Snapshot;
import jdk.jfr.Category;
import jdk.jfr.Event;
import jdk.jfr.Label;
import jdk.jfr.Name;

/** One solve, for the flight recorder. Load this class only where the recorder is running. */
@Name("dev.sprox.Solve")
@Label("Solve")
@Category("sprox")
@SuppressWarnings("UnusedVariable") // The recorder reads the fields.
public final class SolveEvent extends Event {
  private String solver = "";
  private String status = "";
  private int threads;
  private int rows;
  private int columns;
  private long nonzeros;
  private double epochs;
  private double objective;
  private double gap;

  public void finish(Objective problem, int workers, Status result, Snapshot end) {
    solver = end.solver();
    status = result.name();
    threads = workers;
    rows = problem.rows();
    columns = problem.columns();
    nonzeros = problem.matrix().nonzeros();
    epochs = end.epochs();
    objective = end.objective();
    gap = end.gap().orElse(Double.NaN);
    commit();
  }
}
