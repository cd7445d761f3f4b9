package dev.sprox.coupled;

import dev.sprox.constraint.Coupling;
import dev.sprox.constraint.Feasibility;
import java.util.Arrays;

/** With no h, both the projection and the multipliers come from the factor of all blocks. */
final class SmoothBound extends LowerBound {
  SmoothBound(Setup setup) {
    super(setup);
  }

  @Override
  void project(double[] x) {
    double miss = measure(x);
    double[] scale = magnitudes.clone();
    for (int pass = 0; pass < 6 && miss > 1e-14; pass++) {
      double[] correction = residuals.clone();
      blocks.solveAll(correction);
      visitAll(
          (block, _, _, local) -> {
            Arrays.fill(local, 0);
            blocks.addPull(block, correction, local);
            for (int k = 0; k < blocks.variables[block].length; k++) {
              x[blocks.variables[block][k]] -= blocks.stepSizes[block] * local[k];
            }
          });
      miss = measure(x);
    }
    // A row may be met by zeros, and then holds only the rounding of the largest variable.
    double[] roundings = new double[scale.length];
    double[] largest = new double[x.length];
    Arrays.fill(largest, Arrays.stream(x).map(Math::abs).max().orElse(0));
    if (miss > Coupling.SLACK) {
      visitAll(
          (block, sums, sizes, _) -> blocks.measure(block, largest, sums, sizes),
          new double[scale.length],
          roundings);
    }
    for (int row = 0; row < scale.length; row++) {
      if (!(Math.abs(residuals[row])
          <= Coupling.SLACK * (scale[row] + magnitudes[row]) + 1e-15 * roundings[row])) {
        throw Feasibility.contradiction("constraint " + row);
      }
    }
  }

  @Override
  void findMultipliers(double[] x) {
    double[] image = new double[multipliers.length];
    visitAll(
        (block, sums, _, local) ->
            blocks.addImage(block, -blocks.stepSizes[block], pick(block, local), sums),
        image,
        new double[image.length]);
    blocks.solveAll(image);
    multipliers = image;
    double[] decreases = new double[blocks.count()];
    visitAll(
        (block, _, _, local) -> {
          blocks.addPull(block, image, pick(block, local));
          for (int k = 0; k < blocks.variables[block].length; k++) {
            gradient[blocks.variables[block][k]] = local[k];
            decreases[block] += blocks.stepSizes[block] * local[k] * local[k] / 2;
          }
        });
    predictedDecrease = Arrays.stream(decreases).sum();
  }

  private double[] pick(int block, double[] local) {
    for (int k = 0; k < blocks.variables[block].length; k++) {
      local[k] = gradient[blocks.variables[block][k]];
    }
    return local;
  }
}
