package dev.sprox.tools;

import dev.sprox.tools.command.Main;

/**
 * The jar's entry point. It loads the Vector API's module, then runs {@link Main}.
 *
 * <p>Naming an incubator module on the command line makes the JVM print a warning and give up most
 * of its start-up cache. Loading it here does neither. The manifest exports the JDK's loader to us.
 */
final class Boot {
  private Boot() {}

  public static void main(String[] arguments) throws Exception {
    try {
      Class.forName("jdk.internal.module.Modules")
          .getMethod("loadModule", String.class)
          .invoke(null, "jdk.incubator.vector");
    } catch (ReflectiveOperationException _) {
      // The kernels find the module missing, fall back to scalar code, and say so.
    }
    Main.main(arguments);
  }
}
