package dev.sprox.tables.search;

import dev.sprox.CrossValidation;
import dev.sprox.Fit;
import java.util.ArrayList;
import java.util.List;

/** Held-out scores along descending strengths, from one cross-validation or several in a row. */
public final class Curve {
  private final List<Point> points = new ArrayList<>();
  private int best;

  /** A point of one of the runs. */
  public record Point(CrossValidation run, int index) {
    public double lambda() {
      return run.path().lambda(index);
    }

    public Fit fit() {
      return run.path().fit(index);
    }

    public double score() {
      return run.score(index);
    }

    public double error() {
      return run.scoreError(index);
    }

    public double loss() {
      return run.meanLoss(index);
    }

    public double lossError() {
      return run.standardError(index);
    }

    /** How much better this point's score is than another's. */
    double gainOver(Point other) {
      return (score() - other.score()) * (run.measure().largerIsBetter() ? 1 : -1);
    }
  }

  public Curve(CrossValidation first) {
    extend(first);
  }

  void extend(CrossValidation run) {
    int start = points.size();
    for (int index = 0; index < run.path().size(); index++) {
      points.add(new Point(run, index));
    }
    if (start == 0 || points.get(start + run.bestPoint()).gainOver(best()) > 0) {
      best = start + run.bestPoint();
    }
  }

  public List<Point> points() {
    return points;
  }

  public Point best() {
    return points.get(best);
  }

  /** The strongest point within a standard error of the best. */
  public Point oneStandardError() {
    return points.stream()
        .filter(point -> best().gainOver(point) <= best().error())
        .findFirst()
        .orElse(best());
  }
}
