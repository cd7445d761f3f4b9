package dev.sprox.kernels;

/**
 * Whether the hardware has a fused multiply-add. The JDK's emulation is thousands of times slower.
 */
final class FusedMultiplyAdd {
  private FusedMultiplyAdd() {}

  /**
   * HotSpot's {@code UseFMA}, read by reflection because a host may lack the management modules.
   */
  static boolean isFast() {
    try {
      Class<?> factory = Class.forName("java.lang.management.ManagementFactory");
      Class<?> diagnostics = Class.forName("com.sun.management.HotSpotDiagnosticMXBean");
      Object bean = factory.getMethod("getPlatformMXBean", Class.class).invoke(null, diagnostics);
      Object option = diagnostics.getMethod("getVMOption", String.class).invoke(bean, "UseFMA");
      return "true".equals(option.getClass().getMethod("getValue").invoke(option));
    } catch (ReflectiveOperationException | RuntimeException | LinkageError e) {
      return false;
    }
  }
}
