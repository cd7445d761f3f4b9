package dev.sprox.kernels;

import java.util.List;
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
    String wanted = System.getProperty("sprox.backend", "");
    if (wanted.equals("scalar")) {
      return Kernels.scalar("sprox.backend asks for it");
    }
    String obstacle = missingModule();
    if (obstacle == null && !wanted.equals("vector")) {
      obstacle = slowVectors();
    }
    if (obstacle != null) {
      System.getLogger("dev.sprox")
          .log(System.Logger.Level.INFO, "sprox uses scalar kernels: " + obstacle);
      return Kernels.scalar(obstacle);
    }
    ByLength kernels = new ByLength();
    return new Kernels("vector", "the Vector API is present", kernels, kernels, new VectorSparse());
  }

  private static @Nullable String missingModule() {
    try {
      ClassLoader loader = BackendChoice.class.getClassLoader();
      Module module = Class.forName("jdk.incubator.vector.Vector", false, loader).getModule();
      BackendChoice.class.getModule().addReads(module);
      return null;
    } catch (ClassNotFoundException e) {
      return "the JVM was started without --add-modules jdk.incubator.vector";
    }
  }

  private static @Nullable String slowVectors() {
    String mode = System.getProperty("java.vm.info", "");
    // HotSpot calls itself an emulated client when it stops at C1.
    if (mode.contains("interpreted") || mode.contains("emulated-client")) {
      return "the C2 compiler is off, and vectors are slow without it";
    }
    String processor = System.getProperty("os.arch", "");
    return List.of("amd64", "x86_64", "aarch64").contains(processor)
        ? null
        : "C2 is not known to compile vectors for " + processor;
  }
}
