package dev.sprox.selection;

import dev.sprox.Solver;
import dev.sprox.objective.Objective;
import dev.sprox.solver.Method;
import dev.sprox.solver.approx.Variant;
import dev.sprox.solver.fista.Fista;
import dev.sprox.solver.rapsa.Rapsa;
import dev.sprox.solver.saga.ProxAsaga;
import java.util.Arrays;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** The one list of solvers. */
public final class Methods {
  private Methods() {}

  public static Method of(Solver solver) {
    return switch (solver) {
      case AUTO -> new Auto();
      case FISTA -> new Fista();
      case PROXASAGA -> new ProxAsaga();
      case PAIRWISE -> new PairwiseMethod();
      case APPROX -> Variant.APPROX;
      case PCDM -> Variant.PCDM;
      case SDCA -> Variant.SDCA;
      case ASYSPCD -> Variant.ASYSPCD;
      case RAPSA -> new Rapsa();
    };
  }

  /** Refuses a name that is not among the solver's settings. */
  public static void requireSettings(Solver solver, Set<String> settings) {
    Method method = of(solver);
    for (String name : settings) {
      if (!method.settings().containsKey(name)) {
        Set<String> known = new TreeSet<>(method.settings().keySet());
        throw new IllegalArgumentException(
            solver.id()
                + " has no setting '"
                + name
                + "'; it has "
                + (known.isEmpty() ? "none" : String.join(", ", known)));
      }
    }
  }

  /** The solver's method, if it takes this problem and these settings. */
  public static Method choose(Solver solver, Set<String> settings, Objective objective) {
    requireSettings(solver, settings);
    Method method = of(solver);
    String refusal = method.refusal(objective);
    if (refusal != null) {
      String able =
          Arrays.stream(Solver.values())
              .filter(other -> of(other).refusal(objective) == null)
              .map(Solver::id)
              .collect(Collectors.joining(", "));
      throw new IllegalArgumentException(
          solver.id()
              + " "
              + refusal
              + (able.isEmpty() ? "" : "; these can take the problem: " + able));
    }
    return method;
  }
}
