package dev.sprox.solver;

import dev.sprox.objective.Certificate;
import dev.sprox.objective.Objective;
import dev.sprox.parallel.Workers;
import dev.sprox.parallel.Workspace;

/** All that a solver is given. */
public record Run(
    Objective objective,
    Certificate certificate,
    Workers workers,
    Workspace workspace,
    Settings settings,
    long seed) {

  /** A run whose certificate holds the null model. */
  public static Run begin(
      Objective objective,
      double tolerance,
      Workers workers,
      Workspace workspace,
      Settings settings,
      long seed) {
    Certificate certificate = new Certificate(objective, tolerance, workers, workspace);
    certificate.offerNullModel();
    return new Run(objective, certificate, workers, workspace, settings, seed);
  }

  /** The same run at other strengths of the penalty, with a certificate that has had no offer. */
  public Run retarget(Objective next) {
    certificate.restart(next);
    return new Run(next, certificate, workers, workspace, settings, seed);
  }

  /** The same run with memory that can be freed sooner. */
  public Run within(Workspace other) {
    return new Run(objective, certificate, workers, other, settings, seed);
  }
}
