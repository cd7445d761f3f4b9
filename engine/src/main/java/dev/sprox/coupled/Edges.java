package dev.sprox.coupled;

import dev.sprox.SproxException;
import dev.sprox.constraint.UnionFind;
import java.util.SplittableRandom;
import java.util.stream.LongStream;

/** The edges of a connected graph, to draw from. A clique's are not stored. */
final class Edges {
  /** An edge with its own number, and its two ends in random order. */
  record Pair(long edge, int master, int partner) {}

  private final int blocks;
  private final long[] packed;

  private Edges(int blocks, long[] packed) {
    this.blocks = blocks;
    this.packed = packed;
  }

  static Edges clique(int blocks) {
    return new Edges(blocks, new long[0]);
  }

  static Edges connected(int blocks, LongStream edges) {
    long[] packed = edges.sorted().distinct().toArray();
    UnionFind parts = new UnionFind(blocks);
    for (long edge : packed) {
      parts.join((int) (edge >>> 32), (int) edge);
    }
    for (int block = 1; block < blocks; block++) {
      if (parts.find(block) != parts.find(0)) {
        throw new SproxException(
            "the graph is disconnected: no path joins block " + block + " to block 0");
      }
    }
    return new Edges(blocks, packed);
  }

  static long pack(int one, int other) {
    return (long) Math.min(one, other) << 32 | Math.max(one, other);
  }

  long count() {
    return packed.length > 0 ? packed.length : blocks * (blocks - 1L) / 2;
  }

  Pair draw(SplittableRandom random) {
    if (packed.length > 0) {
      int edge = random.nextInt(packed.length);
      long ends = Long.rotateLeft(packed[edge], random.nextBoolean() ? 32 : 0);
      return new Pair(edge, (int) (ends >>> 32), (int) ends);
    }
    int master = random.nextInt(blocks);
    int partner = random.nextInt(blocks - 1);
    partner += partner >= master ? 1 : 0;
    long larger = Math.max(master, partner);
    return new Pair(larger * (larger - 1) / 2 + Math.min(master, partner), master, partner);
  }
}
