package dev.sprox.data;

/** Whoever owns the memory under a {@link Storage}. */
interface MemoryOwner {
  /** Called before each use. Throws if the memory does not hold sound rows. */
  default void verify(Storage storage, Runnable checkpoint) {}

  /** Keeps the memory from being freed by others, until the returned action runs. */
  default Runnable hold() {
    return Storage.NOTHING;
  }

  void close();
}
