package dev.sprox.tables.search;

import dev.sprox.Evaluation;
import dev.sprox.Fit;
import dev.sprox.Status;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a search found.
 *
 * @param status of the whole search
 * @param validated null after one solve
 */
public record Found(Fit fit, Status status, @Nullable Validated validated, List<String> warnings) {
  /** The baseline is that of the intercept alone, if the problem allows such a model. */
  public record Validated(Curve curve, Evaluation heldOut, @Nullable Evaluation baseline) {}
}
