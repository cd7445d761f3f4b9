package dev.sprox.solver;

import dev.sprox.Status;
import dev.sprox.objective.Certificate;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Says why a run ended before its tolerance, and what to try.
 *
 * @param named whether the user chose the solver
 */
record Diagnosis(Run run, boolean named) {
  List<String> warnings(Status status) {
    return Stream.of(run.certificate().separation(), ending(status))
        .filter(Objects::nonNull)
        .toList();
  }

  private @Nullable String ending(Status status) {
    return switch (status) {
      case CONVERGED -> null;
      case CANCELLED -> "interrupted; the result is the best so far";
      case TIME_LIMIT -> limit("Options.timeLimit");
      case EPOCH_LIMIT -> limit("Options.maxEpochs");
      case STALLED -> "progress stopped before the tolerance" + distance() + "; " + stallAdvice();
    };
  }

  private String limit(String setting) {
    return setting
        + " came before the tolerance"
        + distance()
        + "; the result is the best so far. Raise the limit or Options.tolerance"
        + (named ? ", or try Solver.AUTO" : "");
  }

  private String distance() {
    double ratio = run.certificate().gap() / run.certificate().target();
    return Double.isFinite(ratio) && !run.objective().penalty().vanishes()
        ? String.format(Locale.ROOT, ", at a gap of %.3g times what it allows", ratio)
        : "";
  }

  private String stallAdvice() {
    Certificate certificate = run.certificate();
    if (certificate.atRoundingLevel()) {
      return "double precision can't prove more. Raise Options.tolerance, or subtract any large constant from"
          + " the labels and the columns";
    } else if (named) {
      return "this solver suits the problem poorly. Try Solver.AUTO, or raise Options.tolerance";
    }
    return run.objective().penalty().hasFreeWeights()
        ? "unpenalised columns may be nearly dependent, or hold extreme values. Add a small Problem.l2"
        : "the problem is too ill-conditioned. Try Problem.standardize, a stronger penalty or a larger Options.tolerance";
  }
}
