package dev.sprox.selection;

import dev.sprox.objective.Objective;
import dev.sprox.solver.Method;
import dev.sprox.solver.approx.Variant;
import dev.sprox.solver.fista.Fista;
import dev.sprox.solver.rapsa.Rapsa;
import dev.sprox.solver.saga.ProxAsaga;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** The one list of solvers. */
public final class Methods {
  public static final String AUTO = "auto";
  public static final String RAPSA = "rapsa";
  private static final List<String> IDS =
      List.of(AUTO, "fista", "proxasaga", "pairwise", "approx", "pcdm", "sdca", "asyspcd", RAPSA);

  private Methods() {}

  public static Method of(String solver) {
    return switch (solver) {
      case AUTO -> new Auto();
      case "fista" -> new Fista();
      case "proxasaga" -> new ProxAsaga();
      case "pairwise" -> new PairwiseMethod();
      case RAPSA -> new Rapsa();
      default -> Variant.valueOf(solver.toUpperCase(Locale.ROOT));
    };
  }

  /** Refuses a name that is not among the solver's settings. */
  public static void requireSettings(String solver, Set<String> settings) {
    Method method = of(solver);
    for (String name : settings) {
      if (!method.settings().containsKey(name)) {
        Set<String> known = new TreeSet<>(method.settings().keySet());
        throw new IllegalArgumentException(
            solver
                + " has no setting '"
                + name
                + "'; it has "
                + (known.isEmpty() ? "none" : String.join(", ", known)));
      }
    }
  }

  /** The solver's method, if it takes this problem and these settings. */
  public static Method choose(String solver, Set<String> settings, Objective objective) {
    requireSettings(solver, settings);
    Method method = of(solver);
    String refusal = method.refusal(objective);
    if (refusal != null) {
      String able =
          IDS.stream()
              .filter(other -> of(other).refusal(objective) == null)
              .collect(Collectors.joining(", "));
      throw new IllegalArgumentException(
          solver + " " + refusal + (able.isEmpty() ? "" : "; these can take the problem: " + able));
    }
    return method;
  }
}
