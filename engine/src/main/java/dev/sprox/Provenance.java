package dev.sprox;

import dev.sprox.loss.HuberLoss;
import dev.sprox.loss.RowLoss;
import dev.sprox.solver.Snapshot;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What a model records of its training. It holds no times, so equal runs save equal files. */
final class Provenance {
  private final Map<String, String> facts = new LinkedHashMap<>();

  private Provenance() {}

  static Map<String, String> of(
      Problem problem, RowLoss loss, Options.Values options, Status status, Snapshot end) {
    Provenance record = new Provenance();
    record.describe(problem, loss);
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

  static Map<String, String> ofStream(Problem batch, Options.Values options, long rows) {
    Provenance record = new Provenance();
    record.describe(batch, batch.loss.create(2));
    record.facts.remove("nonzeros");
    record.put("rows", rows);
    record.put("solver", options.solver.id());
    record.put("settings", options.settings.isEmpty() ? null : new TreeMap<>(options.settings));
    record.put("seed", options.seed);
    return record.facts;
  }

  private void describe(Problem problem, RowLoss loss) {
    Problem.Terms terms = problem.terms;
    put("rows", problem.data.rows());
    put("nonzeros", problem.data.nonzeros());
    put("huber-delta", loss instanceof HuberLoss huber ? huber.delta() : null);
    put("intercept", terms.intercept);
    put("l1", terms.l1);
    put("l2", terms.l2);
    put("group-l1", terms.groupL1 > 0 ? terms.groupL1 : null);
    put("fused", terms.fused > 0 ? terms.fused : null);
    put("generalized-l1", terms.generalizedL1 > 0 ? terms.generalizedL1 : null);
    put("lower", terms.lowers == null && Double.isFinite(terms.lower) ? terms.lower : null);
    put("upper", terms.uppers == null && Double.isFinite(terms.upper) ? terms.upper : null);
    put("sum", terms.sum);
    put("class-weights", terms.classWeights.isEmpty() ? null : new TreeMap<>(terms.classWeights));
    flag("standardize", terms.standardize);
    flag("column-bounds", terms.lowers != null);
    flag("penalty-factors", terms.penaltyFactors != null);
    flag("row-weights", terms.rowWeights != null);
    flag("offsets", terms.offsets != null);
    flag("equalities", terms.equalities != null);
    flag("custom-penalty", terms.custom != null);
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
