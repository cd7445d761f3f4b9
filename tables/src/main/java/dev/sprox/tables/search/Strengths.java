package dev.sprox.tables.search;

import dev.sprox.Grid;
import org.jspecify.annotations.Nullable;

/** What the user has said of the penalty's strength. */
public sealed interface Strengths {
  /** To be searched for, at this l1 ratio if one is given. */
  record Open(@Nullable Double l1Ratio) implements Strengths {}

  /** The best of a grid. One that has no ratio of its own gets the even one. */
  record Among(Grid grid, boolean hasRatio) implements Strengths {}

  /** These, measured by the folds unless both are 0. */
  record Fixed(double l1, double l2) implements Strengths {}

  /** Those that the problem has, in one solve. */
  record AsStated() implements Strengths {}
}
