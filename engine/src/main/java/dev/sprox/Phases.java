package dev.sprox;

import dev.sprox.parallel.PhaseClock;
import java.time.Duration;
import java.util.Arrays;
import java.util.stream.Collectors;

/**
 * Where a call's time went, by the clock of the calling thread. Immutable. That thread works in
 * every pass, and where folds or labels are solved side by side, its own stand for all.
 *
 * {@snippet :
 * Duration proving = fit.phases().elapsed(Phase.CERTIFICATES);
 * }
 */
@SuppressWarnings("EnumOrdinal") // The arrays never leave the process.
public final class Phases {
  private final long[] nanos;
  private final long[] bytes;

  Phases(PhaseClock clock) {
    this.nanos = clock.nanos();
    this.bytes = clock.bytes();
  }

  /** The time in one phase. The phases do not overlap, and leave nothing out. */
  public Duration elapsed(Phase phase) {
    return Duration.ofNanos(nanos[phase.ordinal()]);
  }

  /**
   * The bytes that all workers streamed in one phase: the matrix's for each pass or epoch, and the
   * copies' in a merge. Scattered accesses to weights do not count, so it is a lower bound.
   */
  public long bytes(Phase phase) {
    return bytes[phase.ordinal()];
  }

  @Override
  public String toString() {
    return Arrays.stream(Phase.values())
        .map(phase -> phase + "=" + elapsed(phase))
        .collect(Collectors.joining(", ", "Phases[", "]"));
  }
}
