package dev.sprox.solver;

import dev.sprox.objective.Objective;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A solver before it starts: which problems it takes, and how to begin. */
public interface Method {
  /** Why it can't take this problem, to follow its name ("needs a smooth loss"), or null. */
  @Nullable String refusal(Objective objective);

  /** Begins at the certificate's best weights. */
  Iteration start(Run run);

  /** The names of its settings, each with a line of help. */
  default Map<String, String> settings() {
    return Map.of();
  }
}
