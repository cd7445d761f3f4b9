package dev.sprox.kernels;

import java.lang.foreign.MemorySegment;
import java.nio.ByteOrder;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/** The vector shape, and the few steps that every vector kernel repeats. */
final class Lanes {
  static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
  static final int COUNT = SPECIES.length();
  static final ByteOrder ORDER = ByteOrder.nativeOrder();

  /** As many floats as {@link #SPECIES} has doubles. */
  static final VectorSpecies<Float> HALF =
      VectorSpecies.of(float.class, VectorShape.forBitSize(32 * COUNT));

  /** Whether the hardware has it. The JDK's emulation is thousands of times slower. */
  static final boolean FMA = VmFlags.value("UseFMA").equals("true");

  private Lanes() {}

  /**
   * a·b + c. C2 stops inlining helpers such as this after about fifteen vector operations, and then
   * boxes; a longer kernel reads {@link #FMA} and calls the Vector API directly.
   */
  static DoubleVector fma(DoubleVector a, DoubleVector b, DoubleVector c) {
    return FMA ? a.fma(b, c) : a.mul(b).add(c);
  }

  /** Where whole vectors end; the scalar twin finishes the range. */
  static int end(int from, int to) {
    return to - (to - from) % COUNT;
  }

  static DoubleVector load(Doubles x, long index) {
    return DoubleVector.fromMemorySegment(SPECIES, x.memory(), x.offset(index), ORDER);
  }

  static void store(DoubleVector vector, Doubles x, long index) {
    vector.intoMemorySegment(x.memory(), x.offset(index), ORDER);
  }

  // For loops that walk by byte offsets, which saves two masks and an addition for each access.

  static DoubleVector load(MemorySegment memory, long offset) {
    return DoubleVector.fromMemorySegment(SPECIES, memory, offset, ORDER);
  }

  static DoubleVector widen(MemorySegment memory, long offset) {
    return (DoubleVector)
        FloatVector.fromMemorySegment(HALF, memory, offset, ORDER)
            .convertShape(VectorOperators.F2D, SPECIES, 0);
  }

  static void store(DoubleVector vector, MemorySegment memory, long offset) {
    vector.intoMemorySegment(memory, offset, ORDER);
  }

  /** Adds the lanes in a fixed order. {@code reduceLanes} changes its order when C2 compiles it. */
  static double total(DoubleVector vector) {
    double sum = vector.lane(0) + vector.lane(1);
    if (COUNT > 2) {
      sum += vector.lane(2) + vector.lane(3);
    }
    if (COUNT > 4) {
      sum += (vector.lane(4) + vector.lane(5)) + (vector.lane(6) + vector.lane(7));
    }
    for (int lane = 8; lane < COUNT; lane++) {
      sum += vector.lane(lane);
    }
    return sum;
  }
}
