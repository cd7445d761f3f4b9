package dev.sprox.coupled;

import dev.sprox.constraint.Coupling;
import java.util.Arrays;

/**
 * The variables cut into blocks, with each block's columns Aᵢ of the constraints, and its step size
 * 1/Lᵢ. A lone block gets an empty one to pair with.
 */
abstract sealed class Blocks permits DenseBlocks, SumBlocks {
  final int[][] variables;
  final double[] stepSizes;
  final int constraints;
  final int longest;

  Blocks(int[][] groups, int constraints, Cost cost) {
    this.variables = groups.length > 1 ? groups : new int[][] {groups[0], {}};
    this.constraints = constraints;
    this.longest = Arrays.stream(groups).mapToInt(group -> group.length).max().orElseThrow();
    double[] bounds = new double[variables.length];
    for (int block = 0; block < groups.length; block++) {
      bounds[block] =
          Checks.requireNonNegative(
              "the Lipschitz constant of block", block, cost.lipschitz(groups[block]));
    }
    // Where the cost is linear any constant is valid.
    double least = Arrays.stream(bounds).filter(bound -> bound > 0).min().orElse(1);
    this.stepSizes = Arrays.stream(bounds).map(bound -> 1 / Math.max(bound, least)).toArray();
  }

  int count() {
    return variables.length;
  }

  /** sum += factor·Aᵢ·local. */
  abstract void addImage(int block, double factor, double[] local, double[] sum);

  /** local += Aᵢᵀ·multipliers. */
  abstract void addPull(int block, double[] multipliers, double[] local);

  /** Adds the terms of Aᵢ·xᵢ to the sums, and their magnitudes to the magnitudes. */
  abstract void measure(int block, double[] x, double[] sums, double[] magnitudes);

  /** Multiplies by the pseudo-inverse of Σ AᵢAᵢᵀ/Lᵢ over the pair. Any thread may call it. */
  abstract void solve(Edges.Pair pair, double[] image, double[][] scratch);

  /** What one thread needs for {@link #solve}. */
  double[][] scratch() {
    return new double[0][];
  }

  /** As {@link #solve}, over all blocks. */
  abstract void solveAll(double[] image);

  /** Adds the block's entries in one row, naming its k-th variable {@code first + k}. */
  abstract void addEntries(int block, int row, int first, Coupling.Builder builder);

  /** The constraints over these blocks' variables, side by side. */
  Coupling coupling(double[] targets, int... blocks) {
    int size = 0;
    for (int block : blocks) {
      size += variables[block].length;
    }
    Coupling.Builder builder = new Coupling.Builder(size);
    for (int row = 0; row < constraints; row++) {
      int first = 0;
      for (int block : blocks) {
        addEntries(block, row, first, builder);
        first += variables[block].length;
      }
      builder.equality(targets[row]);
    }
    return builder.build();
  }
}
