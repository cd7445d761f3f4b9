package dev.sprox;

import dev.sprox.scoring.Measure;
import dev.sprox.training.PathSession;
import java.util.List;
import java.util.stream.Stream;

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
  private final List<Fit> foldFits;

  CrossValidation(List<Fit> fits, PathSession.Outcome outcome) {
    int points = outcome.lambdas().length;
    this.path =
        new FitPath(
            outcome.lambdas(),
            fits.subList(0, points),
            outcome.pathStatus(),
            fits.getLast().phases());
    this.foldFits = List.copyOf(fits.subList(points, fits.size()));
    this.outcome = outcome;
  }

  /** The fits on all rows, at the points that every fold has finished. */
  public FitPath path() {
    return path;
  }

  /** The problem's own loss at a point, as a weighted mean over rows while they were held out. */
  public double meanLoss(int point) {
    return outcome.losses().get(point).mean();
  }

  /** The standard error of that mean, from its spread between folds. */
  public double standardError(int point) {
    return outcome.losses().get(point).standardError();
  }

  /** What chooses the best point: the loss, unless {@link Validation#measure} named another. */
  public Measure measure() {
    return outcome.measure();
  }

  /**
   * That measure at a point: RMSE and R² over all held-out rows together, and any other as a mean
   * over the folds that define it, each by its weight.
   */
  public double score(int point) {
    return outcome.scores().get(point).mean();
  }

  /** The standard error of that score, from its spread between folds. */
  public double scoreError(int point) {
    return outcome.scores().get(point).standardError();
  }

  /** The first point with the best score. */
  public int bestPoint() {
    return outcome.best();
  }

  /** The point of the largest λ whose score is within one standard error of the best. */
  public int oneStandardErrorPoint() {
    int point = 0;
    while (Math.abs(score(point) - score(bestPoint())) > scoreError(bestPoint())) {
      point++;
    }
    return point;
  }

  /** The fold that scored a row, counting from 0; −1 for weight 0, or the first period in time. */
  public int fold(int row) {
    return outcome.foldOfRow()[row];
  }

  /** The fit without a fold's rows, at the {@link #bestPoint best point}. */
  public Fit foldFit(int fold) {
    return foldFits.get(fold);
  }

  /** The largest gap, relative to its objective, over every point of every fold and of the path. */
  public double largestGap() {
    return outcome.largestGap();
  }

  /**
   * What a user should know, as sentences: that the best point may lie past the grid, and the best
   * fit's own {@link Fit#warnings}.
   */
  public List<String> warnings() {
    int last = path.size() - 1;
    boolean open =
        last > 0
            && bestPoint() == last
            && path.lambda(last) > 0
            && status() != Status.CANCELLED
            && status() != Status.TIME_LIMIT;
    return Stream.concat(
            open
                ? Stream.of(
                    "the weakest strength was the best, so a weaker one may be better still; see Grid.lowestRatio")
                : Stream.empty(),
            path.fit(bestPoint()).warnings().stream())
        .toList();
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
        + " folds, best "
        + measure().id()
        + " "
        + score(bestPoint())
        + " at lambda "
        + path.lambda(bestPoint());
  }
}
