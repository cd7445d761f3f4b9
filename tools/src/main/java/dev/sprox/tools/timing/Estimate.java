package dev.sprox.tools.timing;

import java.util.List;
import java.util.stream.DoubleStream;

/**
 * The logarithm of a typical time, and the variance of that estimate. Runs in one JVM share its
 * compiled code and its pages, so they understate how far the next JVM will differ. That part is
 * taken as 12%, until the results of several JVMs measure it.
 */
public record Estimate(double logSeconds, double variance) {
  private static final double BETWEEN_JVMS = 0.12;

  /** The assumed spread counts as much as this many measured differences. */
  private static final int ASSUMED_WEIGHT = 2;

  /** The spread of runs that is assumed where there are under three. */
  private static final double FEW_RUNS = 0.15;

  /**
   * A normal variable's deviation over its median absolute one, and its median's error over its
   * mean's.
   */
  private static final double PER_MEDIAN_DEVIATION = 1.4826;

  private static final double MEDIAN_ERROR = 1.2533;

  /** From each JVM's times. */
  public static Estimate of(List<List<Double>> jvms) {
    int count = jvms.size();
    double[] centres = jvms.stream().mapToDouble(runs -> Math.log(median(runs))).toArray();
    double mean = DoubleStream.of(centres).sum() / count;
    double within = jvms.stream().mapToDouble(Estimate::varianceOfMedian).sum() / count;
    double squares =
        DoubleStream.of(centres).map(centre -> (centre - mean) * (centre - mean)).sum();
    double assumed = BETWEEN_JVMS * BETWEEN_JVMS + within;
    return new Estimate(
        mean, (ASSUMED_WEIGHT * assumed + squares) / (ASSUMED_WEIGHT + count - 1) / count);
  }

  private static double varianceOfMedian(List<Double> runs) {
    double centre = median(runs);
    double deviation =
        runs.size() < 3
            ? FEW_RUNS
            : PER_MEDIAN_DEVIATION
                * median(runs.stream().map(run -> Math.abs(Math.log(run / centre))).toList());
    return Math.pow(MEDIAN_ERROR * deviation, 2) / runs.size();
  }

  static double median(List<Double> values) {
    List<Double> sorted = values.stream().sorted().toList();
    return (sorted.get((sorted.size() - 1) / 2) + sorted.get(sorted.size() / 2)) / 2;
  }

  public double seconds() {
    return Math.exp(logSeconds);
  }
}
