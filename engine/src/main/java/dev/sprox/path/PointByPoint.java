package dev.sprox.path;

import dev.sprox.Status;
import dev.sprox.kernels.DenseKernels;
import dev.sprox.kernels.Doubles;
import dev.sprox.kernels.Kernels;
import dev.sprox.objective.Certificate;
import dev.sprox.objective.Objective;
import dev.sprox.parallel.Stopped;
import dev.sprox.parallel.Workspace;
import dev.sprox.selection.Methods;
import dev.sprox.solver.Run;
import dev.sprox.solver.RunLoop;
import java.util.function.BiFunction;
import java.util.function.Consumer;

/**
 * The path for any loss, penalty and solver: an ordinary solve for each answer that the ledger
 * lacks, starting from the same member's answer before it.
 *
 * @param begin makes a run in the given memory
 * @param offerStart offers the user's starting model
 */
public record PointByPoint(
    PathProblems family,
    String solver,
    double maxEpochs,
    BiFunction<Objective, Workspace, Run> begin,
    Consumer<Run> offerStart) {

  /** Throws {@link Stopped} at a deadline or a cancellation. */
  public void complete(OrderedResults ledger, Workspace workspace) {
    try (Workspace memory = workspace.child()) {
      for (ledger.publish(); ledger.published() < family.points(); ledger.publish()) {
        int point = ledger.published();
        for (int member = 0; member < family.size(); member++) {
          if (ledger.get(member, point) == null) {
            Run run = begin.apply(family.at(member, point), memory);
            Solved before = ledger.get(member, point - 1);
            if (before != null) {
              offer(before, run);
            } else {
              offerFirst(run, member);
            }
            ledger.put(member, point, solve(run, member));
            memory.close();
          }
        }
      }
    }
  }

  /** At λ_max the null model's own slopes prove it optimal, and its zeros stay exact. */
  private void offerFirst(Run run, int member) {
    Certificate certificate = run.certificate();
    if (run.objective().loss().smooth()) {
      certificate.offerDual(certificate.rows().slopes());
    }
    if (member == family.size() - 1 && !certificate.converged()) {
      offerStart.accept(run);
    }
  }

  private static void offer(Solved start, Run run) {
    Doubles weights = run.workspace().doubles(run.objective().weights());
    start.writeTo(weights);
    run.certificate().offer(weights, start.intercepts());
  }

  private Solved solve(Run run, int member) {
    RunLoop loop = new RunLoop(run, solver, maxEpochs, false, null);
    Status status = loop.solve(() -> Methods.of(solver).start(run));
    if (status == Status.TIME_LIMIT || status == Status.CANCELLED) {
      throw new Stopped(status);
    }
    Certificate certificate = run.certificate();
    double heldOutLoss = member < family.folds().count() ? heldOutLoss(run, member) : 0;
    return Solved.of(
        certificate.bestWeights(),
        certificate.bestIntercepts(),
        status,
        loop.snapshot(),
        heldOutLoss);
  }

  private double heldOutLoss(Run run, int member) {
    Objective objective = run.objective();
    Certificate certificate = run.certificate();
    Doubles margins = certificate.rows().margins();
    certificate
        .products()
        .margins(certificate.bestWeights(), certificate.bestIntercepts(), margins);
    Doubles offsets = objective.offsets();
    if (offsets != null) {
      DenseKernels dense = Kernels.chosen().dense();
      dense.combine(1, margins, 1, offsets, margins, 0, objective.rows());
    }
    RowBlock block = RowBlock.of(objective.rows(), objective.outputs(), run.workspace());
    return family.folds().heldOutLoss(member, margins, objective.outputs(), 0, block);
  }
}
