package dev.sprox.kernels.arithmetic;

/**
 * What this JVM lets the kernels use.
 *
 * @param vectorised whether C2 can compile the Vector API here, at 256 bits and with FMA
 * @param reason why, or why not
 */
public record Kernels(boolean vectorised, String reason) {
  /** The width of every vector kernel. */
  public static final int BITS = 256;

  private static final class Chosen {
    static final Kernels INSTANCE = BackendChoice.choose();
    static final boolean FMA = INSTANCE.vectorised;
  }

  /** Found once. */
  public static Kernels chosen() {
    return Chosen.INSTANCE;
  }

  /** What the kernels can come to run as. */
  public String name() {
    return vectorised ? "vector" : "scalar";
  }

  /** What they have run as since a {@link KernelFamily#mark}. */
  public String ranSince(int mark) {
    if (KernelFamily.ranSince(mark).values().stream().anyMatch(twin -> twin.startsWith("vector"))) {
      return "vector";
    }
    for (Kernel kernel : Kernel.values()) {
      if (vectorised && kernel.ranSince(mark) && kernel.verdict() == Verdict.UNTRIED) {
        return "scalar until warm";
      }
    }
    return "scalar";
  }

  /** a·b + c, fused where the vector twins are. The JDK emulates that thousands of times slower. */
  static double multiplyAdd(double a, double b, double c) {
    return Chosen.FMA ? Math.fma(a, b, c) : a * b + c;
  }
}
