package dev.sprox.solver.dual;

import dev.sprox.kernels.Ints;
import dev.sprox.parallel.Workspace;
import org.jspecify.annotations.Nullable;

/**
 * The rows that sweeps visit. Under a kinked loss most duals come to rest at a limit, and a row
 * whose margin is well clear of the kink sleeps until all are woken.
 */
final class Shrinking {
  private final int rows;
  private final @Nullable Ints list;
  private int count;
  private double clearance = Double.POSITIVE_INFINITY;

  Shrinking(int rows, boolean maySleep, Workspace workspace) {
    this.rows = rows;
    this.list = maySleep ? workspace.ints(rows) : null;
    wakeAll();
  }

  int count() {
    return count;
  }

  boolean all() {
    return count == rows;
  }

  int row(int place) {
    return list == null ? place : list.get(place);
  }

  /** Notes that a row did not move, with its margin this far from the kink. */
  void rest(int place, double distance) {
    if (list != null && distance > clearance) {
      list.set(place, -1);
    }
  }

  /** Drops the rows that fell asleep, and sets the clearance for the next sweep. */
  void close(double nextClearance) {
    if (list != null) {
      clearance = nextClearance;
      int kept = 0;
      for (int place = 0; place < count; place++) {
        int row = list.get(place);
        list.set(kept, row);
        kept += ~row >>> 31;
      }
      count = kept;
    }
  }

  void wakeAll() {
    count = rows;
    for (int row = 0; list != null && row < rows; row++) {
      list.set(row, row);
    }
  }
}
