package dev.sprox.solver.newton;

import dev.sprox.kernels.Doubles;
import dev.sprox.kernels.Floats;
import dev.sprox.kernels.Ints;
import dev.sprox.objective.Objective;
import dev.sprox.parallel.Workers;
import dev.sprox.parallel.Workspace;
import dev.sprox.penalty.ElasticNet;
import dev.sprox.penalty.GroupPenalty;
import dev.sprox.penalty.Penalty;
import java.util.Objects;

/**
 * Ranks the penalty's blocks by their KKT ratio: the gradient over the threshold that holds the
 * block at zero. The ratio has no units, and a block above 1 must move.
 */
final class Screening {
  /** The fewest blocks to add, so that a round's full pass is not spent on a handful. */
  private static final int FEWEST = 32;

  /** The same as a share of all blocks. Chosen on gene expressions and text. */
  private static final double LEAST_SHARE = 1.0 / 100;

  /** Ratios are binned by their bits, 128 bins to a doubling. */
  private static final int BINS = 2048;

  private static final float IN_SUPPORT = Float.POSITIVE_INFINITY;

  private final Workers workers;
  private final Floats ratios;
  private final Ints members; // 1 for a block of the working set.
  private final int blocks;
  private boolean leftViolators;

  Screening(int blocks, Workers workers, Workspace memory) {
    this.blocks = blocks;
    this.workers = workers;
    this.ratios = memory.floats(blocks);
    this.members = memory.ints(blocks);
  }

  /** Ranks every block, and returns the largest ratio outside the working set. */
  double rank(Penalty penalty, Doubles weights, Doubles gradient) {
    ElasticNet net = Objects.requireNonNull(penalty.net());
    GroupPenalty groups = penalty.groups();
    return workers.max(
        blocks,
        (_, from, to) -> {
          float largest = 0;
          for (int block = from; block < to; block++) {
            float ratio =
                groups == null
                    ? ratio(net, block, weights, gradient)
                    : ratio(groups, block, weights, gradient);
            ratios.set(block, ratio);
            largest = ratio > largest && members.get(block) == 0 ? ratio : largest;
          }
          return largest;
        });
  }

  private static float ratio(ElasticNet net, int index, Doubles weights, Doubles gradient) {
    double push = push(net, index, gradient);
    double l1 = net.l1().get(index);
    if (weights.get(index) != 0 || (l1 == 0 && !net.bounded())) {
      return IN_SUPPORT;
    }
    return l1 > 0 ? finite(push / l1) : push > 0 ? finite(2 + push) : 0;
  }

  private static float ratio(GroupPenalty groups, int group, Doubles weights, Doubles gradient) {
    double squares = 0;
    for (int k = groups.starts().get(group); k < groups.starts().get(group + 1); k++) {
      int index = groups.members().get(k);
      if (weights.get(index) != 0) {
        return IN_SUPPORT;
      }
      double excess =
          Math.max(0, push(groups.net(), index, gradient) - groups.net().l1().get(index));
      squares += excess * excess;
    }
    double strength = groups.strength().get(group);
    return strength > 0 ? finite(Math.sqrt(squares) / strength) : IN_SUPPORT;
  }

  /** The size of a zero weight's gradient, if its bounds let it follow. */
  private static double push(ElasticNet net, int index, Doubles gradient) {
    double slope = gradient.get(index);
    return net.bounded() && (slope > 0 ? net.lower() : net.upper()).get(index) == 0
        ? 0
        : Math.abs(slope);
  }

  private static float finite(double ratio) {
    return ratio < Float.MAX_VALUE ? (float) ratio : Float.MAX_VALUE;
  }

  /**
   * The support, and up to as many more blocks from those whose ratio is at least {@code least}.
   */
  WorkingSet choose(Objective objective, float least, Workspace memory) {
    int support = 0;
    float largest = least;
    for (int block = 0; block < blocks; block++) {
      float ratio = ratios.get(block);
      support += ratio == IN_SUPPORT ? 1 : 0;
      largest = ratio > largest && ratio != IN_SUPPORT ? ratio : largest;
    }
    int[] counts = new int[BINS];
    for (int block = 0; block < blocks; block++) {
      if (ratios.get(block) >= least && ratios.get(block) != IN_SUPPORT) {
        counts[bin(block, largest)]++;
      }
    }
    int room = Math.max(Math.max(FEWEST, (int) (LEAST_SHARE * blocks)), support);
    int last = 0;
    for (; last < BINS - 1 && counts[last] < room; last++) {
      room -= counts[last];
    }
    GroupPenalty groups = objective.penalty().groups();
    int weights = 0;
    leftViolators = false;
    for (int block = 0; block < blocks; block++) {
      float ratio = ratios.get(block);
      boolean member =
          ratio >= least
              && (ratio == IN_SUPPORT
                  || bin(block, largest) < last
                  || (bin(block, largest) == last && room-- > 0));
      members.set(block, member ? 1 : 0);
      leftViolators |= !member && ratio > 1;
      weights +=
          !member
              ? 0
              : groups == null ? 1 : groups.starts().get(block + 1) - groups.starts().get(block);
    }
    return new WorkingSet(objective, block -> members.get(block) == 1, weights, memory);
  }

  /** Whether the last choice had no room for some block that must move. */
  boolean leftViolators() {
    return leftViolators;
  }

  WorkingSet chooseAll(Objective objective, Workspace memory) {
    for (int block = 0; block < blocks; block++) {
      members.set(block, 1);
    }
    return new WorkingSet(objective, _ -> true, objective.weights(), memory);
  }

  private int bin(int block, float largest) {
    int distance = Float.floatToRawIntBits(largest) - Float.floatToRawIntBits(ratios.get(block));
    return Math.min(BINS - 1, distance >> 16);
  }
}
