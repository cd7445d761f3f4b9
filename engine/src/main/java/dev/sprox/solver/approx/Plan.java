package dev.sprox.solver.approx;

import dev.sprox.objective.Objective;
import dev.sprox.solver.Run;
import dev.sprox.solver.Settings;

/**
 * A variant's settings, parsed.
 *
 * @param tau the blocks in a synchronous step, or 0 for asynchronous steps
 * @param period the sweeps between restarts, or 0 to adapt it
 * @param smoothing the fixed width of a smoothed kink, or 0 to tighten it
 */
record Plan(
    Variant variant,
    boolean dual,
    int tau,
    StepSizes.Rule rule,
    boolean workingSet,
    int period,
    double smoothing) {

  private static final int NEVER = Integer.MAX_VALUE;

  static Plan of(Variant variant, Run run) {
    Settings settings = run.settings();
    return new Plan(
        variant,
        variant == Variant.SDCA || (variant == Variant.APPROX && choosesDual(run)),
        settings.count("tau", 0),
        variant == Variant.ASYSPCD ? StepSizes.Rule.LARGEST : rule(settings),
        // Only a restart can change the working set.
        settings.choice("working-set", "on", "off").equals("on") && period(settings) != NEVER,
        period(settings),
        settings.positive("smoothing", 0));
  }

  private static boolean choosesDual(Run run) {
    Objective objective = run.objective();
    String side = run.settings().choice("side", "auto", "primal", "dual");
    String refusal = DualSide.refusal(objective);
    if (side.equals("dual") && refusal != null) {
      throw new IllegalArgumentException("approx on the dual side " + refusal);
    }
    boolean kinked = !objective.loss().smooth() && !run.settings().has("smoothing");
    return side.equals("auto") ? refusal == null && kinked : side.equals("dual");
  }

  private static StepSizes.Rule rule(Settings settings) {
    return switch (settings.choice("steps", "eso", "richtarik-takac", "necoara-clipici")) {
      case "eso" -> StepSizes.Rule.ESO;
      case "richtarik-takac" -> StepSizes.Rule.RICHTARIK_TAKAC;
      default -> StepSizes.Rule.NECOARA_CLIPICI;
    };
  }

  private static int period(Settings settings) {
    if (settings.values().getOrDefault("restart", "").matches("\\d+")) {
      return settings.count("restart", 0);
    }
    return settings.choice("restart", "adaptive", "never").equals("never") ? NEVER : 0;
  }

  boolean accelerated() {
    return variant == Variant.APPROX;
  }

  Side side(Run run) {
    return dual ? new DualSide(run) : new PrimalSide(run, smoothing);
  }
}
