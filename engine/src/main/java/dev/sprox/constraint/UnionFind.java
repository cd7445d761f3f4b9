package dev.sprox.constraint;

import java.util.Arrays;

/** Disjoint sets of the numbers below a size, which start apart. */
public final class UnionFind {
  private final int[] parents;

  public UnionFind(int size) {
    this.parents = new int[size];
    Arrays.setAll(parents, member -> member);
  }

  public void join(int one, int other) {
    parents[find(one)] = find(other);
  }

  /** The member that stands for this one's set. */
  public int find(int member) {
    int node = member;
    while (parents[node] != node) {
      parents[node] = parents[parents[node]];
      node = parents[node];
    }
    return node;
  }
}
