package dev.sprox.training;

import static java.util.stream.Collectors.joining;

import dev.sprox.Status;
import dev.sprox.loss.LossSpec;
import dev.sprox.solver.Snapshot;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What a model records of its training. It holds no times, so equal runs save equal files. */
public final class Provenance {
  private final Map<String, String> facts = new LinkedHashMap<>();

  private Provenance() {}

  static Map<String, String> of(ProblemSpec problem, RunSpec options, Status status, Snapshot end) {
    Provenance record = new Provenance();
    record.describe(problem);
    record.put("solver", end.solver());
    record.put("settings", options.settings.isEmpty() ? null : new TreeMap<>(options.settings));
    record.put("seed", options.seed);
    record.put("tol", options.tolerance);
    record.put("status", status.name().toLowerCase(Locale.ROOT));
    record.put("epochs", end.epochs());
    record.put("objective", end.objective());
    record.put("gap", end.gap().isPresent() ? end.gap().getAsDouble() : null);
    return record.facts;
  }

  static Map<String, String> ofStream(ProblemSpec batch, RunSpec options, long rows) {
    Provenance record = new Provenance();
    record.describe(batch);
    record.facts.remove("nonzeros");
    record.put("rows", rows);
    record.put("solver", options.solver);
    record.put("settings", options.settings.isEmpty() ? null : new TreeMap<>(options.settings));
    record.put("seed", options.seed);
    return record.facts;
  }

  /** The problem's terms, in one line. */
  public static String terms(ProblemSpec problem) {
    Provenance record = new Provenance();
    record.describe(problem);
    record.facts.keySet().removeAll(Set.of("rows", "nonzeros"));
    return record.facts.entrySet().stream().map(Object::toString).collect(joining(", "));
  }

  private void describe(ProblemSpec problem) {
    put("rows", problem.data.rows());
    put("nonzeros", problem.data.storage().nonzeros());
    problem.loss.values().forEach(this::put);
    put("intercept", problem.intercept && problem.loss.labels() != LossSpec.Labels.TIMES);
    put("l1", problem.l1);
    put("l2", problem.l2);
    put("group-l1", problem.groupL1 > 0 ? problem.groupL1 : null);
    put("fused", problem.fused > 0 ? problem.fused : null);
    put("generalized-l1", problem.generalizedL1 > 0 ? problem.generalizedL1 : null);
    put("lower", problem.lowers == null && Double.isFinite(problem.lower) ? problem.lower : null);
    put("upper", problem.uppers == null && Double.isFinite(problem.upper) ? problem.upper : null);
    put("sum", problem.sum);
    put(
        "class-weights",
        problem.classWeights.isEmpty() ? null : new TreeMap<>(problem.classWeights));
    put("prior-weight", problem.prior == null ? null : problem.priorWeight);
    flag("held-intercept", problem.holdsIntercept);
    flag("one-vs-rest", problem.oneVsRest);
    flag("standardize", problem.standardize);
    flag("column-bounds", problem.lowers != null);
    flag("penalty-factors", problem.penaltyFactors != null);
    flag("row-weights", problem.rowWeights != null);
    flag("offsets", problem.offsets != null);
    flag("equalities", problem.equalities != null);
    flag("custom-penalty", problem.custom != null);
  }

  private void flag(String name, boolean set) {
    put(name, set ? "true" : null);
  }

  private void put(String name, @Nullable Object value) {
    if (value != null) {
      facts.put(name, value.toString());
    }
  }
}
