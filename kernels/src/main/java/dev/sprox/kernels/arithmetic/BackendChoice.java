package dev.sprox.kernels.arithmetic;

import java.util.List;
import jdk.incubator.vector.VectorShape;
import org.jspecify.annotations.Nullable;

/** Picks the backend. The system property {@code sprox.backend} may force one. */
final class BackendChoice {

  private BackendChoice() {}

  static Kernels choose() {
    Module module = BackendChoice.class.getModule();
    if (!module.isNativeAccessEnabled()) {
      System.getLogger("dev.sprox")
          .log(
              System.Logger.Level.INFO,
              "sprox checks every memory access: the JVM was started without --enable-native-access="
                  + (module.isNamed() ? "dev.sprox.kernels,dev.sprox.platform" : "ALL-UNNAMED"));
    }
    if ("scalar".equals(System.getProperty("sprox.backend"))) {
      return new Kernels(false, "sprox.backend asks for it");
    }
    String obstacle;
    try {
      obstacle = obstacle();
    } catch (ClassNotFoundException _) {
      obstacle = "the JVM was started without --add-modules jdk.incubator.vector";
    } catch (LinkageError e) {
      obstacle = "this JDK's Vector API is not that of Java 25: ".concat(e.toString());
    }
    if (obstacle != null) {
      System.getLogger("dev.sprox")
          .log(System.Logger.Level.INFO, "sprox uses scalar kernels: " + obstacle);
      return new Kernels(false, obstacle);
    }
    return new Kernels(
        true, "kernels may use " + Kernels.BITS + " of this CPU's " + Shape.bits() + " bits");
  }

  /** Whether kernels are to run as vectors from their first call, quicker or not. */
  static boolean forcesVectors() {
    return "vector".equals(System.getProperty("sprox.backend"));
  }

  private static @Nullable String obstacle() throws ClassNotFoundException {
    ClassLoader loader = BackendChoice.class.getClassLoader();
    Module module = Class.forName("jdk.incubator.vector.VectorShape", false, loader).getModule();
    BackendChoice.class.getModule().addReads(module);
    int bits = Shape.bits();
    if (VmFlags.ifGiven("UseFMA").equals("false")) {
      return "fused multiply-add is off";
    }
    return new Jvm(
            System.getProperty("java.vm.name", ""),
            System.getProperty("java.vm.info", ""),
            VmFlags.ifGiven("TieredStopAtLevel"),
            System.getProperty("os.arch", ""),
            bits)
        .obstacle();
  }

  /** Apart, so that this class loads without the Vector API. */
  private static final class Shape {
    static int bits() {
      return VectorShape.preferredShape().vectorBitSize();
    }
  }

  /** What decides whether vectors beat scalars. Only HotSpot's C2 keeps them in registers. */
  record Jvm(String name, String mode, String highestTier, String processor, int vectorBits) {
    @Nullable String obstacle() {
      if (name.contains("J9") || name.contains("Zero") || name.contains("Substrate")) {
        return "vectors are slow without HotSpot's C2 compiler, and this is ".concat(name);
      } else if (mode.contains("interpreted")
          || mode.contains("emulated-client")
          || List.of("1", "2", "3").contains(highestTier)) {
        return "the C2 compiler is off, and vectors are slow without it";
      } else if (!List.of("amd64", "x86_64", "aarch64").contains(processor)) {
        return "C2 is not known to compile vectors for ".concat(processor);
      }
      return vectorBits < Kernels.BITS ? "vectors have only " + vectorBits + " bits here" : null;
    }
  }
}
