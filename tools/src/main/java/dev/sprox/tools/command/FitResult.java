package dev.sprox.tools.command;

import dev.sprox.Fit;
import dev.sprox.Status;
import org.jspecify.annotations.Nullable;

/**
 * What fit found.
 *
 * @param status of the whole search
 * @param validated null if the given strengths are none that a path can take
 */
record FitResult(Fit fit, Status status, @Nullable Validated validated) {
  /** The baseline is that of the intercept alone, if the problem allows such a model. */
  record Validated(Curve curve, HeldOut heldOut, @Nullable HeldOut baseline) {}
}
