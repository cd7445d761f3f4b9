package dev.sprox.solver.rapsa;

import dev.sprox.objective.Objective;
import dev.sprox.solver.Settings;

/**
 * RAPSA's settings. In the paper, blocks is B, processors is I, batch is L and decay is T⁰.
 *
 * @param step the first step, or 0 to take it from the data
 */
public record Tuning(int blocks, int processors, int batch, Rule rule, double step, double decay) {
  private static final int MOST_BLOCKS = 1 << 20;

  /** How the step falls. */
  public enum Rule {
    CONSTANT,
    FALLING,
    HYBRID
  }

  static Tuning forDataset(Settings settings, Objective objective) {
    return of(settings, Math.clamp(objective.columns(), 1, 8), objective.rows());
  }

  /** One block, since a row that is seen once should teach every weight. */
  public static Tuning forStream(Settings settings) {
    return of(settings, 1, 0);
  }

  private static Tuning of(Settings settings, int usualBlocks, int rows) {
    int blocks = settings.count("blocks", Math.max(usualBlocks, settings.count("processors", 1)));
    int processors = settings.count("processors", blocks);
    if (processors > blocks || blocks > MOST_BLOCKS) {
      throw new IllegalArgumentException(
          "rapsa needs processors <= blocks <= "
              + MOST_BLOCKS
              + ", but has "
              + processors
              + " and "
              + blocks);
    }
    int batch = settings.count("batch", 32);
    Rule rule =
        switch (settings.choice("rule", "hybrid", "falling", "constant")) {
          case "hybrid" -> Rule.HYBRID;
          case "falling" -> Rule.FALLING;
          default -> Rule.CONSTANT;
        };
    double decay = Math.max(4000, 4.0 * rows / batch * blocks / processors);
    return new Tuning(
        blocks,
        processors,
        batch,
        rule,
        settings.positive("step", 0),
        settings.positive("decay", decay));
  }

  /** The share of the first step that is left after t steps. */
  double share(double t) {
    return switch (rule) {
      case CONSTANT -> 1;
      case FALLING -> decay / (t + decay);
      case HYBRID -> Math.min(1, decay / t);
    };
  }
}
