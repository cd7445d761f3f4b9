package dev.sprox.selection;

import dev.sprox.kernels.Matrix;
import dev.sprox.objective.Objective;
import dev.sprox.penalty.ElasticNet;
import dev.sprox.solver.Iteration;
import dev.sprox.solver.Method;
import dev.sprox.solver.Run;
import dev.sprox.solver.dual.DualAscent;
import dev.sprox.solver.fista.Fista;
import dev.sprox.solver.newton.ProxNewton;
import dev.sprox.solver.saga.ProxAsaga;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Chooses a method from the problem and a sample of its rows. Dual ascent wins on most large sparse
 * data, and Newton's method where columns are few or the problem is ill-conditioned.
 */
public final class Auto implements Method {
  /** With no more columns than this, a Gram matrix costs about as much as a few passes. */
  private static final int FEW_COLUMNS = 256;

  /** Ridge dual ascent takes under twenty sweeps while a row's stiffness is below this. */
  private static final double MILD = 4;

  private static final int SAMPLE = 256;

  @Override
  public @Nullable String refusal(Objective objective) {
    return smoothNet(objective) || kinkedRidge(objective) || specialist(objective) != null
        ? null
        : "has no method for this loss with these penalties and constraints";
  }

  @Override
  public Iteration start(Run run) {
    Objective objective = run.objective();
    if (kinkedRidge(objective)) {
      return new Alternation(run, 300, DualAscent::ridge, new NonsmoothLoss()::start);
    } else if (!smoothNet(objective)) {
      Method specialist = Objects.requireNonNull(specialist(objective));
      Method stochastic = new ProxAsaga();
      return specialist instanceof Fista && stochastic.refusal(objective) == null
          ? new Alternation(run, 30, stochastic::start, specialist::start)
          : specialist.start(run);
    }
    ElasticNet net = objective.net();
    double smoothness = objective.scalarLoss().smoothness();
    if (net.bounded() || net.vanishes() || smoothness == Double.POSITIVE_INFINITY) {
      return new ProxNewton(run);
    }
    boolean ridge = net.ridge() > 0;
    boolean mild = ridge && smoothness * stiffness(objective.matrix(), net) <= MILD;
    if (!mild && objective.columns() <= (ridge ? 8 : 1) * FEW_COLUMNS) {
      return new ProxNewton(run);
    }
    // Where columns far outnumber rows, the dual is well conditioned however weak the ridge.
    boolean wide = ridge && objective.columns() > 8L * objective.rows();
    // The plain form is the quicker by a third, but the proximal one shares better among many.
    boolean plain = wide || (mild && run.workers().size() <= 8);
    return new Alternation(
        run, 30, plain ? DualAscent::ridge : DualAscent::proximal, ProxNewton::new);
  }

  private static boolean smoothNet(Objective objective) {
    return objective.penalty().isElasticNet()
        && objective.loss().isScalar()
        && objective.loss().smooth();
  }

  private static boolean kinkedRidge(Objective objective) {
    return !objective.loss().smooth() && objective.penalty().ridge() > 0;
  }

  private static @Nullable Method specialist(Objective objective) {
    for (Method method :
        List.of(new Constrained(false), new Multinomial(), new NonsmoothLoss(), new Fista())) {
      if (method.refusal(objective) == null) {
        return method;
      }
    }
    return null;
  }

  /** The mean of ‖x‖²/(rows·l2) over evenly spaced rows. */
  private static double stiffness(Matrix matrix, ElasticNet net) {
    int count = Math.min(SAMPLE, matrix.rows());
    double squares = 0;
    for (long k = 0; k < count; k++) {
      squares += matrix.squaredNorm((int) (k * matrix.rows() / count));
    }
    return squares / count / (matrix.rows() * net.l2().common());
  }
}
