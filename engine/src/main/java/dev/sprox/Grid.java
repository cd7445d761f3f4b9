package dev.sprox;

import dev.sprox.training.PathSession;
import java.util.function.DoubleSupplier;

/**
 * The strengths λ of a path. Immutable: each method returns a changed copy.
 *
 * {@snippet :
 * FitPath path = Sprox.path(problem, Grid.defaults().points(50).l1Ratio(0.9), options);
 * }
 *
 * <p>At each λ, l1 is l1Ratio·λ, and l2 is the problem's own plus (1 − l1Ratio)·λ. In a problem
 * with groups, group-l1 takes the place of l1, and the problem's own l1 stays.
 */
public final class Grid {
  private static final int MOST_POINTS = 100_000;

  /** No ridge zeroes the weights, so its path starts where this share of l1 would. */
  private static final double LEAST_L1_RATIO = 1e-3;

  private final double l1Ratio;
  private final int points;
  private final double lowest;
  private final double[] given;

  private Grid(int points, double lowest, double l1Ratio, double[] given) {
    this.points = points;
    this.lowest = lowest;
    this.l1Ratio = l1Ratio;
    this.given = given;
  }

  /** The lasso at 100 points, evenly spaced in log λ from λ_max down to a hundredth of it. */
  public static Grid defaults() {
    return new Grid(100, 0.01, 1, new double[0]);
  }

  /** The number of points. */
  public Grid points(int count) {
    Arguments.require(
        count >= 1 && count <= MOST_POINTS, "points", "from 1 to " + MOST_POINTS, count);
    return new Grid(count, lowest, l1Ratio, given);
  }

  /** The last λ, as a share of λ_max. */
  public Grid lowestRatio(double ratio) {
    Arguments.require(ratio > 0 && ratio < 1, "the lowest ratio", "above 0 and below 1", ratio);
    return new Grid(points, ratio, l1Ratio, given);
  }

  /** The share of λ that goes to l1: 1 is the lasso, and 0 is ridge. */
  public Grid l1Ratio(double ratio) {
    Arguments.require(ratio >= 0 && ratio <= 1, "the l1 ratio", "from 0 to 1", ratio);
    return new Grid(points, lowest, ratio, given);
  }

  /**
   * These very strengths, positive and descending, whatever {@link #points} and {@link
   * #lowestRatio}.
   */
  public Grid lambdas(double... descending) {
    double[] copy = descending.clone();
    Arguments.require(
        copy.length >= 1 && copy.length <= MOST_POINTS,
        "the number of lambdas",
        "from 1 to " + MOST_POINTS,
        copy.length);
    for (int i = 0; i < copy.length; i++) {
      String name = "lambda " + (i + 1);
      Arguments.require(
          copy[i] > 0 && Double.isFinite(copy[i]), name, "positive and finite", copy[i]);
      Arguments.require(i == 0 || copy[i] < copy[i - 1], name, "below the one before it", copy[i]);
    }
    return new Grid(points, lowest, l1Ratio, copy);
  }

  /** The settings that are in force, for people to read. */
  @Override
  public String toString() {
    String strengths =
        given.length > 0
            ? "lambdas=" + given.length + " from " + given[0] + " to " + given[given.length - 1]
            : "points=" + points + ", lowestRatio=" + lowest;
    return "Grid[" + strengths + ", l1Ratio=" + l1Ratio + "]";
  }

  PathSession.Strengths strengths() {
    return new PathSession.Strengths(this::strengths, l1Ratio);
  }

  private double[] strengths(DoubleSupplier lambdaMax) {
    if (given.length > 0) {
      return given;
    }
    double largest = lambdaMax.getAsDouble() / (l1Ratio > 0 ? l1Ratio : LEAST_L1_RATIO);
    double[] lambdas = new double[points];
    lambdas[0] = largest > 0 ? largest : 1; // Every λ then gives the same model.
    for (int i = 1; i < points; i++) {
      lambdas[i] = lambdas[0] * Math.pow(lowest, i / (points - 1.0));
    }
    return lambdas;
  }
}
