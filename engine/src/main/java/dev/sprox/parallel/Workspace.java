package dev.sprox.parallel;

import dev.sprox.SproxException;
import dev.sprox.kernels.Doubles;
import dev.sprox.kernels.Floats;
import dev.sprox.kernels.Ints;
import dev.sprox.kernels.Longs;
import dev.sprox.platform.NativeBlock;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Hands out zeroed off-heap arrays against a budget, and frees them all on close. Arrays are cut
 * from a few slabs, so that small ones share huge pages and closing is quick.
 */
public final class Workspace implements AutoCloseable {
  private static final long LARGEST_SLAB = 32 << 20;

  /** Past this, slabs are large enough to be mapped: the kernel clears pages faster than Java. */
  private static final long SMALL = 48 << 10;

  private final long budget;
  private final AtomicLong spentByFamily;
  private final List<NativeBlock> slabs = new ArrayList<>();
  private final List<Workspace> children = new ArrayList<>();
  private final List<NativeBlock> spare = new ArrayList<>();
  private MemorySegment free = MemorySegment.NULL;
  private boolean dirty;
  private long spent;

  public Workspace(long budget) {
    this(budget, new AtomicLong());
  }

  private Workspace(long budget, AtomicLong spentByFamily) {
    this.budget = budget;
    this.spentByFamily = spentByFamily;
  }

  /** A workspace on the same budget that may be closed early, and closes with this one. */
  public synchronized Workspace child() {
    Workspace child = new Workspace(budget, spentByFamily);
    children.add(child);
    return child;
  }

  /** The bytes that the budget still allows. */
  public long remaining() {
    return budget - spentByFamily.get();
  }

  public Doubles doubles(long length) {
    return Doubles.of(bytes(8 * length));
  }

  public Doubles doubles(double[] values) {
    Doubles copy = doubles(values.length);
    copy.copyFrom(values);
    return copy;
  }

  /** An array that all workers update by CAS. A large one is spread over the NUMA nodes. */
  public synchronized Doubles sharedDoubles(long length) {
    long size = 8 * length;
    if (size < NativeBlock.HUGE_PAGE) {
      return doubles(length);
    }
    spend(size);
    return Doubles.of(slab(size, true));
  }

  public Floats floats(long length) {
    return Floats.of(bytes(4 * length));
  }

  public Ints ints(long length) {
    return Ints.of(bytes(4 * length));
  }

  public Longs longs(long length) {
    return Longs.of(bytes(8 * length));
  }

  /** Starts on a cache line, and shares none with another array. */
  public synchronized MemorySegment bytes(long size) {
    spend(size);
    long padded = ((size + 63) & -64) + 192; // Staggers arrays of one size across cache sets.
    if (padded > free.byteSize() && !reuseSlab(padded)) {
      long wanted = spent < SMALL ? 8 * spent : Math.clamp(8 * spent, 4 << 20, LARGEST_SLAB);
      free = slab(Math.max(padded, wanted), false);
    }
    MemorySegment array = free.asSlice(0, size);
    free = free.asSlice(padded);
    return dirty ? array.fill((byte) 0) : array;
  }

  /** Takes the first spare slab that is large enough, and frees those before it. */
  private boolean reuseSlab(long size) {
    while (!spare.isEmpty() && spare.getFirst().segment().byteSize() < size) {
      spare.removeFirst().close();
    }
    dirty = !spare.isEmpty();
    if (dirty) {
      slabs.add(spare.removeFirst());
      free = slabs.getLast().segment();
    }
    return dirty;
  }

  private MemorySegment slab(long size, boolean interleaved) {
    try {
      slabs.add(interleaved ? NativeBlock.allocateInterleaved(size) : NativeBlock.allocate(size));
    } catch (OutOfMemoryError e) {
      throw new SproxException("the system refused " + size + " more bytes of native memory", e);
    }
    return slabs.getLast().segment();
  }

  /** Counts arrays on the heap against the budget, until this workspace closes. */
  public synchronized void reserve(long size) {
    spend(size);
  }

  private void spend(long size) {
    long total = spentByFamily.addAndGet(size);
    spent += size;
    if (total > budget) {
      throw new SproxException(
          "the memory budget of " + budget + " bytes is too small: this needs at least " + total);
    }
  }

  /** Gives up every array, but keeps its memory for the next ones: mapping it again costs more. */
  public synchronized void rewind() {
    List<NativeBlock> kept = List.copyOf(slabs);
    slabs.clear();
    close();
    spare.addAll(kept);
  }

  /** Frees every array. The workspace may then be used again. */
  @Override
  public synchronized void close() {
    children.forEach(Workspace::close);
    children.clear();
    slabs.addAll(spare);
    spare.clear();
    slabs.forEach(NativeBlock::close);
    slabs.clear();
    free = MemorySegment.NULL;
    spentByFamily.addAndGet(-spent);
    spent = 0;
  }
}
