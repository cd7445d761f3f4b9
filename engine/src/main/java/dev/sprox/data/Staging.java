package dev.sprox.data;

import dev.sprox.platform.NativeBlock;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Holds pieces until their total size is known. The first few stay on the heap, so that a small
 * load frees no native memory; the rest go into slabs that grow with the total. A slab is freed as
 * soon as its pieces have moved on, so the final arrays can take its pages.
 */
final class Staging implements AutoCloseable {
  private static final long HEAP_BYTES = 1 << 20;
  private static final long SMALLEST_SLAB = 2 << 20;
  private static final long LARGEST_SLAB = 64 << 20;

  private final Load load;
  private final List<Slab> slabs = new ArrayList<>();
  private long total;

  /** Memory to be given back once. */
  record Part(MemorySegment segment, @Nullable Slab slab) {}

  static final class Slab {
    private final NativeBlock block;
    private long used;
    private int parts;

    Slab(NativeBlock block) {
      this.block = block;
    }
  }

  Staging(Load load) {
    this.load = load;
  }

  synchronized Part take(long bytes) {
    long padded = (bytes + 7) & -8;
    total += padded;
    if (padded == 0 || total <= HEAP_BYTES) {
      return new Part(MemorySegment.ofArray(new long[(int) (padded / Long.BYTES)]), null);
    }
    if (slabs.isEmpty()
        || slabs.getLast().used + padded > slabs.getLast().block.segment().byteSize()) {
      long size = Math.clamp(total / 8, SMALLEST_SLAB, LARGEST_SLAB) & -SMALLEST_SLAB;
      slabs.add(new Slab(load.allocate(Math.max(padded, size))));
    }
    Slab slab = slabs.getLast();
    slab.used += padded;
    slab.parts++;
    return new Part(slab.block.segment().asSlice(slab.used - padded, padded), slab);
  }

  /** May be called only once all parts have been taken. */
  synchronized void release(Part part) {
    Slab slab = part.slab();
    if (slab != null && --slab.parts == 0) {
      load.free(slab.block);
    }
  }

  @Override
  public synchronized void close() {
    for (Slab slab : slabs) {
      if (slab.parts > 0) {
        load.free(slab.block);
      }
    }
    slabs.clear();
  }
}
