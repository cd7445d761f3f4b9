package dev.sprox.solver.newton;

import dev.sprox.kernels.memory.Doubles;
import dev.sprox.kernels.memory.Floats;
import dev.sprox.kernels.memory.Ints;
import dev.sprox.objective.Objective;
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

  /** A support that filled this share of the last working set is far from complete. */
  private static final double FILLED = 0.8;

  /** Ratios are binned by their bits, 128 bins to a doubling. */
  private static final int BINS = 2048;

  private static final float IN_SUPPORT = Float.POSITIVE_INFINITY;

  private final int blocks;
  private final Ints candidates;
  private final Floats ratios;

  /** The blocks of the working set, ascending. */
  private final Ints members;

  private int candidateCount;
  private int memberCount;
  private boolean leftViolators;

  Screening(int blocks, Workspace memory) {
    this.blocks = blocks;
    this.candidates = memory.ints(blocks);
    this.ratios = memory.floats(blocks);
    this.members = memory.ints(blocks);
  }

  /**
   * Lists the support and the blocks whose ratio is above {@code least}. Returns the largest ratio
   * outside the working set.
   */
  double rank(Penalty penalty, Doubles weights, Doubles gradient, float least) {
    ElasticNet net = Objects.requireNonNull(penalty.net());
    GroupPenalty groups = penalty.groups();
    candidateCount = 0;
    for (int block = 0; block < blocks; block++) {
      if (groups != null) {
        consider(block, ratio(groups, block, weights, gradient), least);
      } else if (Math.abs(gradient.get(block)) >= least * net.l1().get(block)
          || weights.get(block) != 0
          || net.centred()) {
        consider(block, ratio(net, block, weights, gradient), least);
      }
    }
    float largest = 0;
    for (int k = 0, member = 0; k < candidateCount; k++) {
      while (member < memberCount && members.get(member) < candidates.get(k)) {
        member++;
      }
      if (member == memberCount || members.get(member) != candidates.get(k)) {
        largest = Math.max(largest, ratios.get(k));
      }
    }
    return largest;
  }

  private void consider(int block, float ratio, float least) {
    if (ratio >= least) {
      candidates.set(candidateCount, block);
      ratios.set(candidateCount++, ratio);
    }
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
    double slope = gradient.get(index) + net.ridgeSlope(index, 0);
    return net.bounded() && (slope > 0 ? net.lower() : net.upper()).get(index) == 0
        ? 0
        : Math.abs(slope);
  }

  private static float finite(double ratio) {
    return ratio < Float.MAX_VALUE ? (float) ratio : Float.MAX_VALUE;
  }

  /** The support, and about as many more of the listed blocks, by their ratios. */
  WorkingSet choose(Objective objective, Workspace memory) {
    int support = 0;
    float largest = 0;
    for (int k = 0; k < candidateCount; k++) {
      support += ratios.get(k) == IN_SUPPORT ? 1 : 0;
      largest = ratios.get(k) > largest && ratios.get(k) != IN_SUPPORT ? ratios.get(k) : largest;
    }
    int[] counts = new int[BINS];
    for (int k = 0; k < candidateCount; k++) {
      if (ratios.get(k) != IN_SUPPORT) {
        counts[bin(k, largest)]++;
      }
    }
    boolean filled = support > FILLED * memberCount && support < objective.rows() / 4;
    int room =
        Math.max(Math.max(FEWEST, (int) (LEAST_SHARE * blocks)), filled ? 4 * support : support);
    int last = 0;
    for (; last < BINS - 1 && counts[last] < room; last++) {
      room -= counts[last];
    }
    memberCount = 0;
    leftViolators = false;
    for (int k = 0; k < candidateCount; k++) {
      if (ratios.get(k) == IN_SUPPORT
          || bin(k, largest) < last
          || (bin(k, largest) == last && room-- > 0)) {
        members.set(memberCount++, candidates.get(k));
      } else {
        leftViolators |= ratios.get(k) > 1;
      }
    }
    return new WorkingSet(objective, members.slice(0, memberCount), memory);
  }

  /** Whether the last choice had no room for some block that must move. */
  boolean leftViolators() {
    return leftViolators;
  }

  WorkingSet chooseAll(Objective objective, Workspace memory) {
    for (memberCount = 0; memberCount < blocks; memberCount++) {
      members.set(memberCount, memberCount);
    }
    leftViolators = false;
    return new WorkingSet(objective, members, memory);
  }

  private int bin(int candidate, float largest) {
    int distance =
        Float.floatToRawIntBits(largest) - Float.floatToRawIntBits(ratios.get(candidate));
    return Math.min(BINS - 1, distance >> 16);
  }
}
