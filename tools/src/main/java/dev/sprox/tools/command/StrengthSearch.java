package dev.sprox.tools.command;

import dev.sprox.CrossValidation;
import dev.sprox.Grid;
import dev.sprox.Options;
import dev.sprox.Problem;
import dev.sprox.Sprox;
import dev.sprox.Status;
import dev.sprox.StoppedException;
import dev.sprox.Validation;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Cross-validates ever weaker strengths, a decade at a time, until the held-out score stops
 * improving.
 */
final class StrengthSearch {
  /** The curve is so flat near its best point that a finer grid gains nothing. */
  private static final int POINTS_PER_DECADE = 4;

  private static final int MOST_DECADES = 7;

  /** A gain over half a decade of less than this share of the standard error is no gain. */
  private static final double NEGLIGIBLE = 0.2;

  private final Problem problem;
  private final Validation validation;
  private final Options options;
  private final @Nullable Double maxSeconds;
  private final long began = System.nanoTime();
  private Status status = Status.CONVERGED;

  StrengthSearch(
      Problem problem, Validation validation, Options options, @Nullable Double maxSeconds) {
    this.problem = problem;
    this.validation = validation;
    this.options = options;
    this.maxSeconds = maxSeconds;
  }

  /** Starts with so many decades below λ_max. */
  Curve descend(Grid mix, int decades) {
    Curve curve =
        new Curve(
            run(mix.points(decades * POINTS_PER_DECADE + 1).lowestRatio(Math.pow(10, -decades))));
    for (int done = decades; done < MOST_DECADES && !wasStopped() && isImproving(curve); done++) {
      double last = curve.points().getLast().lambda();
      double[] lambdas =
          IntStream.rangeClosed(1, POINTS_PER_DECADE)
              .mapToDouble(step -> last * Math.pow(0.1, (double) step / POINTS_PER_DECADE))
              .toArray();
      try {
        curve.extend(run(mix.lambdas(lambdas)));
      } catch (StoppedException stopped) {
        status = stopped.status();
      }
    }
    return curve;
  }

  static boolean isImproving(Curve curve) {
    List<Curve.Point> points = curve.points();
    Curve.Point last = points.getLast();
    return last.equals(curve.best())
        && last.gainOver(points.get(Math.max(0, points.size() - 1 - POINTS_PER_DECADE / 2)))
            > NEGLIGIBLE * last.error();
  }

  /** The time limit covers all runs together. */
  CrossValidation run(Grid grid) {
    Options limited =
        maxSeconds == null
            ? options
            : options.timeLimit(
                Duration.ofNanos((long) (1e9 * Math.max(0, maxSeconds - seconds()))));
    CrossValidation result = Sprox.crossValidate(problem, grid, validation, limited);
    status = result.status() == Status.CONVERGED ? status : result.status();
    return result;
  }

  boolean wasStopped() {
    return status == Status.CANCELLED || status == Status.TIME_LIMIT;
  }

  Status status() {
    return status;
  }

  private double seconds() {
    return (System.nanoTime() - began) / 1e9;
  }
}
