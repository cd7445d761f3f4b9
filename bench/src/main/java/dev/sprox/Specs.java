package dev.sprox;

import dev.sprox.training.Session;

/** The engine's own form of a problem, for benchmarks of its parts. They share the class path. */
public final class Specs {
  private Specs() {}

  public static Session open(Problem problem, Options options) {
    if (problem.spec.oneVsRest) {
      throw new IllegalArgumentException(
          "one against the rest is many problems; time its whole solve");
    }
    return new Session(problem.spec, options.spec);
  }
}
