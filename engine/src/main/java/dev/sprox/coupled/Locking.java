package dev.sprox.coupled;

/**
 * How threads that step at the same time keep out of each other's way. The equalities hold under
 * all three, because no increment is ever lost. Later releases may add more.
 *
 * {@snippet :
 * Pairwise careful = Pairwise.defaults().locking(Locking.DOUBLE);
 * }
 */
public enum Locking {
  /** A step holds both of its blocks throughout. The only kind that keeps bounds. */
  DOUBLE,
  /**
   * A step holds one block at a time: it reads the first, moves the second, and moves the first.
   */
  SINGLE,
  /** A step holds nothing, and adds to each variable by compare-and-set. */
  LOCK_FREE
}
