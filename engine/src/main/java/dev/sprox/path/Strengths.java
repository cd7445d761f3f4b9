package dev.sprox.path;

import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * What a path varies, and over which values.
 *
 * @param l1Ratio the share of each that goes to l1, unless they are the prior's weights
 */
public record Strengths(Function<Scales, double[]> lambdas, double l1Ratio, boolean ofPrior) {
  /** What the values may be measured against. Each costs passes over the data. */
  public record Scales(DoubleSupplier lambdaMax, Supplier<RidgeRange> ridges) {}
}
