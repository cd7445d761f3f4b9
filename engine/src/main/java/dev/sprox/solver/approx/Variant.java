package dev.sprox.solver.approx;

import dev.sprox.objective.Objective;
import dev.sprox.solver.Iteration;
import dev.sprox.solver.Method;
import dev.sprox.solver.Run;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The methods that are modes of one coordinate solver.
 *
 * <p>Each minimises f + h, for a separable h, by the step zⱼ ← prox_{h/c}(zⱼ − ∇ⱼf(y)/c) on τ of
 * the n coordinates. Here c is the coordinate's curvature bound vⱼ, which APPROX multiplies by
 * n·θ/τ and whose y is z + θ²·u; the others have y = z.
 */
public enum Variant implements Method {
  /** Accelerated, parallel and proximal (Fercoq, Richtárik). */
  APPROX,
  /** APPROX with θ held at θ₀ (Richtárik, Takáč). On a smoothed loss it is SPCDM. */
  PCDM,
  /** PCDM on the dual (Shalev-Shwartz, Zhang). */
  SDCA,
  /** Asynchronous, with one step for all columns: 1/L for the largest L (Liu, Wright). */
  ASYSPCD;

  @Override
  public @Nullable String refusal(Objective objective) {
    return switch (this) {
      case APPROX, PCDM -> primalRefusal(objective);
      case SDCA -> DualSide.refusal(objective);
      case ASYSPCD -> objective.loss().smooth() ? primalRefusal(objective) : "needs a smooth loss";
    };
  }

  static @Nullable String primalRefusal(Objective objective) {
    if (!objective.loss().isScalar()) {
      return "needs a loss with one margin for each row";
    } else if (objective.scalarLoss().smooth()
        && objective.scalarLoss().smoothness() == Double.POSITIVE_INFINITY) {
      return "needs a loss whose curvature is bounded";
    }
    return objective.penalty().separable()
        ? null
        : "needs a penalty that is a sum over columns or groups";
  }

  @Override
  public Iteration start(Run run) {
    Plan plan = Plan.of(this, run);
    return new CoordinateIteration(run, plan, plan.side(run));
  }

  @Override
  public Map<String, String> settings() {
    Map<String, String> help = new LinkedHashMap<>();
    help.put(
        "working-set", "on (default): leave out blocks at rest until the next certificate; off");
    if (this != ASYSPCD) {
      help.put("tau", "take synchronous steps of this many random blocks (default: asynchronous)");
      help.put("steps", "eso (default), or an older rule: richtarik-takac, necoara-clipici");
    }
    if (this == APPROX || this == PCDM) {
      help.put(
          "smoothing", "a fixed width for the kink of hinge or absolute (default: it tightens)");
    }
    if (this == APPROX) {
      help.put("side", "auto (default): the dual for a kinked loss where it can; primal; dual");
      help.put("restart", "adaptive (default), never, or the number of sweeps between restarts");
    }
    return help;
  }

  String id() {
    return name().toLowerCase(Locale.ROOT);
  }
}
