package dev.sprox.parallel;

import jdk.jfr.FlightRecorder;

/** Tells whether flight recorder events are worth their start-up cost. */
public final class Recording {
  private static final boolean PRESENT = ModuleLayer.boot().findModule("jdk.jfr").isPresent();

  private Recording() {}

  public static boolean active() {
    return PRESENT && FlightRecorder.isInitialized();
  }
}
