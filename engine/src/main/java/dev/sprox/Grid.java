package dev.sprox;

import dev.sprox.path.RidgeRange;
import dev.sprox.path.Strengths;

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

  private static final double LOWEST = 0.01;
  private static final double LARGEST_PRIOR_WEIGHT = 100;

  /** With a given lowest ratio, a ridge's path starts where this share of l1 would. */
  private static final double LEAST_L1_RATIO = 1e-3;

  private final double l1Ratio;
  private final int points;

  /** NaN for the default. */
  private final double lowest;

  private final boolean ofPrior;
  private final double[] given;

  private Grid(int points, double lowest, double l1Ratio, double[] given, boolean ofPrior) {
    this.ofPrior = ofPrior;
    this.points = points;
    this.lowest = lowest;
    this.l1Ratio = l1Ratio;
    this.given = given;
  }

  /** The lasso at 100 points, evenly spaced in log λ from λ_max down to a hundredth of it. */
  public static Grid defaults() {
    return new Grid(100, Double.NaN, 1, new double[0], false);
  }

  /**
   * Values of the {@link Problem#priorWeight} in place of λ: 17 from 100 down to 0.01. The
   * problem's own penalties stay.
   */
  public static Grid priorWeights() {
    return new Grid(17, 1e-4, 1, new double[0], true);
  }

  /** The number of points. */
  public Grid points(int count) {
    Arguments.require(
        count >= 1 && count <= MOST_POINTS, "points", "from 1 to " + MOST_POINTS, count);
    return new Grid(count, lowest, l1Ratio, given, ofPrior);
  }

  /** The last λ, as a share of λ_max. */
  public Grid lowestRatio(double ratio) {
    Arguments.require(ratio > 0 && ratio < 1, "the lowest ratio", "above 0 and below 1", ratio);
    return new Grid(points, ratio, l1Ratio, given, ofPrior);
  }

  /**
   * The share of λ that goes to l1: 1 is the lasso, and 0 is ridge. Unless {@link #lowestRatio} is
   * given, a ridge runs from 10·T down to T/(100·rows), where T is the trace of the loss's Hessian.
   */
  public Grid l1Ratio(double ratio) {
    Arguments.require(ratio >= 0 && ratio <= 1, "the l1 ratio", "from 0 to 1", ratio);
    return new Grid(points, lowest, ratio, given, ofPrior);
  }

  /**
   * These very strengths, descending, whatever {@link #points} and {@link #lowestRatio}. The last λ
   * may be 0.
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
          (copy[i] > 0 || (copy[i] == 0 && !ofPrior)) && Double.isFinite(copy[i]),
          name,
          "positive and finite",
          copy[i]);
      Arguments.require(i == 0 || copy[i] < copy[i - 1], name, "below the one before it", copy[i]);
    }
    return new Grid(points, lowest, l1Ratio, copy, ofPrior);
  }

  /** The settings that are in force, for people to read. */
  @Override
  public String toString() {
    String strengths =
        given.length > 0
            ? "lambdas=" + given.length + " from " + given[0] + " to " + given[given.length - 1]
            : "points="
                + points
                + (Double.isNaN(lowest) && l1Ratio == 0
                    ? ""
                    : ", lowestRatio=" + (Double.isNaN(lowest) ? LOWEST : lowest));
    return "Grid[" + strengths + (ofPrior ? ", of the prior" : ", l1Ratio=" + l1Ratio) + "]";
  }

  Strengths strengths() {
    return new Strengths(this::strengths, l1Ratio, ofPrior);
  }

  private double[] strengths(Strengths.Scales scales) {
    if (given.length > 0) {
      return given;
    } else if (ofPrior) {
      return spaced(LARGEST_PRIOR_WEIGHT, lowest);
    } else if (l1Ratio == 0 && Double.isNaN(lowest)) {
      RidgeRange ridges = scales.ridges().get();
      return spaced(ridges.strongest(), ridges.weakest() / ridges.strongest());
    }
    return spaced(
        scales.lambdaMax().getAsDouble() / (l1Ratio > 0 ? l1Ratio : LEAST_L1_RATIO),
        Double.isNaN(lowest) ? LOWEST : lowest);
  }

  private double[] spaced(double largest, double ratio) {
    double[] lambdas = new double[points];
    lambdas[0] = largest > 0 ? largest : 1; // Every λ then gives the same model.
    for (int i = 1; i < points; i++) {
      lambdas[i] = lambdas[0] * Math.pow(ratio, i / (points - 1.0));
    }
    return lambdas;
  }
}
