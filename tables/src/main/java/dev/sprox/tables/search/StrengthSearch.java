package dev.sprox.tables.search;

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

/**
 * Cross-validates ever weaker strengths, a decade at a time, until the held-out score stops
 * improving.
 */
public final class StrengthSearch {
  /** The curve is so flat near its best point that a finer grid gains nothing. */
  private static final int POINTS_PER_DECADE = 4;

  private static final int MOST_FURTHER_DECADES = 5;

  /** A gain over half a decade of less than this share of the standard error is no gain. */
  private static final double NEGLIGIBLE = 0.2;

  private final Problem problem;
  private final Validation validation;
  private final Options options;

  private final long began = System.nanoTime();
  private Status status = Status.CONVERGED;

  StrengthSearch(Problem problem, Validation validation, Options options) {
    this.problem = problem;
    this.validation = validation;
    this.options = options;
  }

  /**
   * How far below the first λ the ridge falls to a tenth of a column's curvature. Above that it
   * holds every weight near zero, and the curve is flat. This depends on the label's unit, as λ_max
   * does.
   */
  int decadesToMildRidge(double l1Ratio, int columns) {
    if (l1Ratio == 1) {
      return 0;
    }
    double ridge = (1 - l1Ratio) * first(Grid.defaults().l1Ratio(l1Ratio));
    return (int)
        Math.ceil(Math.log10(ridge / (first(Grid.defaults().l1Ratio(0)) / (100.0 * columns))));
  }

  private double first(Grid mix) {
    return Sprox.path(problem, mix.points(1), limited().listener(_ -> {})).lambda(0);
  }

  /** Starts with so many decades below the grid's first λ. A ridge's own has no part in λ_max. */
  Curve descend(double l1Ratio, int decades) {
    Grid mix = Grid.defaults().l1Ratio(l1Ratio);
    int points = decades * POINTS_PER_DECADE + 1;
    Curve curve =
        new Curve(
            run(
                l1Ratio == 0
                    ? mix.lambdas(below(first(mix), 0, points))
                    : mix.points(points).lowestRatio(Math.pow(10, -decades))));
    for (int done = decades;
        done < decades + MOST_FURTHER_DECADES && !wasStopped() && isImproving(curve);
        done++) {
      double[] lambdas = below(curve.points().getLast().lambda(), 1, POINTS_PER_DECADE + 1);
      try {
        curve.extend(run(mix.lambdas(lambdas)));
      } catch (StoppedException stopped) {
        status = stopped.status();
      }
    }
    return curve;
  }

  private static double[] below(double lambda, int fromStep, int toStep) {
    return IntStream.range(fromStep, toStep)
        .mapToDouble(step -> lambda * Math.pow(0.1, (double) step / POINTS_PER_DECADE))
        .toArray();
  }

  /**
   * By the measure, or by the loss, which goes on falling where a measure such as accuracy has a
   * plateau.
   */
  static boolean isImproving(Curve curve) {
    List<Curve.Point> points = curve.points();
    Curve.Point last = points.getLast();
    Curve.Point earlier = points.get(Math.max(0, points.size() - 1 - POINTS_PER_DECADE / 2));
    return (last.equals(curve.best()) && last.gainOver(earlier) > NEGLIGIBLE * last.error())
        || (points.stream().allMatch(point -> point.loss() >= last.loss())
            && earlier.loss() - last.loss() > NEGLIGIBLE * last.lossError());
  }

  /** The time limit covers all runs together. */
  private Options limited() {
    return options
        .timeLimit()
        .map(limit -> limit.minusNanos(System.nanoTime() - began))
        .map(left -> options.timeLimit(left.isNegative() ? Duration.ZERO : left))
        .orElse(options);
  }

  CrossValidation run(Grid grid) {
    CrossValidation result = Sprox.crossValidate(problem, grid, validation, limited());
    status = result.status() == Status.CONVERGED ? status : result.status();
    return result;
  }

  boolean wasStopped() {
    return status == Status.CANCELLED || status == Status.TIME_LIMIT;
  }

  Status status() {
    return status;
  }
}
