package dev.sprox;

import dev.sprox.training.PathSession;

/**
 * A path, and how well each of its strengths predicts rows that were held out. Immutable.
 *
 * {@snippet :
 * CrossValidation tried = Sprox.crossValidate(problem, Grid.defaults(), 8, options);
 * Model chosen = tried.path().fit(tried.bestPoint()).model();
 * }
 */
public final class CrossValidation {
  private final FitPath path;
  private final PathSession.Outcome outcome;

  CrossValidation(FitPath path, PathSession.Outcome outcome) {
    this.path = path;
    this.outcome = outcome;
  }

  /** The fits on all rows, at the points that every fold has finished. */
  public FitPath path() {
    return path;
  }

  /** The problem's own loss at a point, as a weighted mean over rows while they were held out. */
  public double meanLoss(int point) {
    return outcome.scores().get(point).mean();
  }

  /** The standard error of that mean, from its spread between folds. */
  public double standardError(int point) {
    return outcome.scores().get(point).standardError();
  }

  /** The first point with the least mean loss. */
  public int bestPoint() {
    int best = 0;
    for (int point = 1; point < outcome.scores().size(); point++) {
      best = meanLoss(point) < meanLoss(best) ? point : best;
    }
    return best;
  }

  /** The point of the largest λ whose mean loss is within one standard error of the best. */
  public int oneStandardErrorPoint() {
    int best = bestPoint();
    int point = 0;
    while (meanLoss(point) > meanLoss(best) + standardError(best)) {
      point++;
    }
    return point;
  }

  /** The largest gap, relative to its objective, over every point of every fold and of the path. */
  public double largestGap() {
    return outcome.largestGap();
  }

  /** The number of folds. */
  public int folds() {
    return outcome.folds();
  }

  /** As {@link FitPath#status}, over the folds too. */
  public Status status() {
    return outcome.status();
  }

  @Override
  public String toString() {
    return status()
        + ": "
        + folds()
        + " folds, least loss "
        + meanLoss(bestPoint())
        + " at lambda "
        + path.lambda(bestPoint());
  }
}
