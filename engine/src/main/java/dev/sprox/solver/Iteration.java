package dev.sprox.solver;

import dev.sprox.objective.Certificate;
import dev.sprox.parallel.Workers;

/** A solver at work. It only advances its iterate; {@link RunLoop} decides when to stop. */
public interface Iteration {
  /** The name to report. */
  String name();

  /**
   * Does a stretch of work, and returns its size in epochs. It calls {@link Workers#checkpoint}
   * about every millisecond, and is dropped if that throws.
   */
  double advance();

  /** Offers the present weights, and any dual point that it holds. */
  void certify(Certificate certificate);

  /**
   * Whether a certificate is worth its passes now. A solver that can guess its gap says no until
   * the guess meets the target; the loop still asks for one from time to time.
   */
  default boolean worthCertifying() {
    return true;
  }

  /** Whether further steps can't help. */
  default boolean exhausted() {
    return false;
  }

  /** Whether a fresh start from the best weights keeps its progress. */
  default boolean resumable() {
    return true;
  }

  /** Called when the gap has stalled. Tells whether it has another method to go on with. */
  default boolean changeMethod() {
    return false;
  }
}
