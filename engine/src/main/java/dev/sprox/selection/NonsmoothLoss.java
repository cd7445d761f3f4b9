package dev.sprox.selection;

import dev.sprox.objective.Certificate;
import dev.sprox.objective.Objective;
import dev.sprox.solver.Iteration;
import dev.sprox.solver.Method;
import dev.sprox.solver.Run;
import dev.sprox.solver.approx.Variant;
import dev.sprox.solver.interior.InteriorPoint;
import org.jspecify.annotations.Nullable;

/**
 * The hinge or absolute loss, with any penalty that is a sum over columns or groups. Few columns go
 * to an interior-point method, and the rest to APPROX.
 */
public final class NonsmoothLoss implements Method {
  /** One Cholesky factor of this size takes some tens of milliseconds, and can't be interrupted. */
  private static final int FEW_COLUMNS = 600;

  @Override
  public @Nullable String refusal(Objective objective) {
    return objective.loss().smooth()
        ? "needs the hinge or absolute loss"
        : Variant.APPROX.refusal(objective);
  }

  @Override
  public Iteration start(Run run) {
    return run.objective().penalty().isElasticNet() && run.objective().columns() <= FEW_COLUMNS
        ? new WithFallBack(run, new InteriorPoint(run, run.objective().net()))
        : Variant.APPROX.start(run);
  }

  /** If rounding stops the interior point short, APPROX goes on from its best weights. */
  private static final class WithFallBack implements Iteration {
    private final Run run;
    private Iteration current;

    WithFallBack(Run run, Iteration first) {
      this.run = run;
      this.current = first;
    }

    @Override
    public String name() {
      return current.name();
    }

    @Override
    public double advance() {
      if (current.exhausted()) {
        current = Variant.APPROX.start(run);
      }
      return current.advance();
    }

    @Override
    public void certify(Certificate certificate) {
      current.certify(certificate);
    }

    @Override
    public boolean worthCertifying() {
      return current.exhausted() || current.worthCertifying();
    }
  }
}
