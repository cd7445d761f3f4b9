package dev.sprox;

import java.util.List;

/** A fit for each λ of a {@link Grid}, from the strongest down. Immutable. */
public final class FitPath {
  private final double[] lambdas;
  private final List<Fit> fits;
  private final Status status;
  private final Phases phases;

  FitPath(double[] lambdas, List<Fit> fits, Status status, Phases phases) {
    this.phases = phases;
    this.lambdas = lambdas;
    this.fits = List.copyOf(fits);
    this.status = status;
  }

  /** At least 1, and fewer than the grid's points only after a deadline or a cancellation. */
  public int size() {
    return fits.size();
  }

  /** The strength at a point, counting from 0. */
  public double lambda(int point) {
    return lambdas[point];
  }

  /** The fit at a point. Its epochs are its own, and its time counts from the start of the path. */
  public Fit fit(int point) {
    return fits.get(point);
  }

  /** Where the whole call's time went, its folds' included. */
  public Phases phases() {
    return phases;
  }

  /** Why the path was cut short; or else the status of the first point that did not converge. */
  public Status status() {
    return status;
  }

  @Override
  public String toString() {
    return status
        + ": "
        + size()
        + " points, lambda from "
        + lambda(0)
        + " to "
        + lambda(size() - 1);
  }
}
