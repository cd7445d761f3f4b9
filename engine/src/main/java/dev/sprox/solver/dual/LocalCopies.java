package dev.sprox.solver.dual;

import dev.sprox.kernels.DenseKernels;
import dev.sprox.kernels.Doubles;
import dev.sprox.kernels.Kernels;
import dev.sprox.parallel.Workers;
import dev.sprox.parallel.Workspace;
import org.jspecify.annotations.Nullable;

/** Each worker's own copy of z, so that no cache line moves between cores during a round. */
final class LocalCopies {
  private final Workers workers;
  private final Workspace memory;
  private final Doubles[] owned;
  private final Doubles[] inUse;
  private final DenseKernels dense = Kernels.chosen().dense();
  private int allocated;
  private long capacity;

  LocalCopies(Workers workers, Workspace memory) {
    this.workers = workers;
    this.memory = memory;
    this.owned = new Doubles[workers.size()];
    this.inUse = new Doubles[workers.size()];
  }

  Doubles of(int part) {
    return inUse[part];
  }

  /** Where the merge is a plain average it needs no old z, so the first worker takes z itself. */
  void deal(Doubles z, int parts, @Nullable Doubles magnifications) {
    int first = magnifications == null || parts == 1 ? 1 : 0;
    if (z.length() > capacity) {
      memory.close();
      capacity = z.length();
      allocated = 0;
    }
    for (; allocated < parts - first; allocated++) {
      owned[allocated] = memory.doubles(capacity);
    }
    inUse[0] = z;
    System.arraycopy(owned, 0, inUse, first, parts - first);
    workers.runOn(
        parts,
        part -> {
          if (part >= first) {
            inUse[part].copyFrom(z, 0, z.length());
          }
        });
  }

  /** z += Σ (copy − z)/magnification, for each column's own magnification or else the full one. */
  void merge(Doubles z, int parts, @Nullable Doubles magnifications) {
    if (parts == 1) {
      return;
    }
    workers.runOn(
        parts,
        worker -> {
          int from = Workers.share((int) z.length(), worker, parts);
          int to = Workers.share((int) z.length(), worker + 1, parts);
          Doubles sum = inUse[0];
          for (int part = 1; part < parts; part++) {
            dense.combine(
                part == 1 ? 1.0 / parts : 1, sum, 1.0 / parts, inUse[part], sum, from, to);
          }
          for (int j = from; magnifications != null && j < to; j++) {
            z.add(j, (sum.get(j) - z.get(j)) * parts / magnifications.get(j));
          }
        });
  }
}
