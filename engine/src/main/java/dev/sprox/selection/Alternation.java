package dev.sprox.selection;

import dev.sprox.objective.Certificate;
import dev.sprox.parallel.Workspace;
import dev.sprox.solver.Iteration;
import dev.sprox.solver.Run;
import java.util.function.Function;

/**
 * Runs a quick method for as long as its gap keeps falling, and then hands the best weights to a
 * robust one. If that lags too, they take turns with ever more patience, so whichever suits the
 * problem gets a fixed share of the work.
 */
final class Alternation implements Iteration {
  /** A method keeps its turn while it divides the gap by this within its patience. */
  private static final double GAIN = 2;

  private final Run run;
  private final Workspace memory;
  private final Function<Run, Iteration> quick;
  private final Function<Run, Iteration> robust;
  private Iteration current;
  private boolean quickTurn = true;
  private boolean quickFailed;
  private boolean lagging;
  private double patience;
  private double markedGap;
  private double sinceMark;

  /** The quick method starts, with a patience of this many epochs. */
  Alternation(
      Run run, double patience, Function<Run, Iteration> quick, Function<Run, Iteration> robust) {
    this.memory = run.workspace().child();
    this.run = run.within(memory);
    this.patience = patience;
    this.quick = quick;
    this.robust = robust;
    this.markedGap = run.certificate().gap();
    this.current = quick.apply(this.run);
  }

  @Override
  public String name() {
    return current.name();
  }

  @Override
  public double advance() {
    if (lagging) {
      memory.close();
      quickTurn = !quickTurn;
      current = (quickTurn ? quick : robust).apply(run);
      patience *= quickTurn ? 0.5 : 8; // A Newton step alone may take a hundred passes.
      markedGap = run.certificate().gap();
      sinceMark = 0;
      lagging = false;
    }
    double work = current.advance();
    sinceMark += work;
    return work;
  }

  @Override
  public boolean worthCertifying() {
    return sinceMark >= patience || current.worthCertifying();
  }

  @Override
  public void certify(Certificate certificate) {
    current.certify(certificate);
    if (quickTurn && !(certificate.latest() <= 1e20 * Math.abs(certificate.objective()))) {
      // It has blown up, but the best point stands: the run as a whole has not diverged.
      certificate.offerPrimal(certificate.bestWeights(), certificate.bestIntercepts());
      quickFailed = true;
      lagging = true;
    } else if (certificate.gap() < markedGap / GAIN || quickFailed) {
      markedGap = certificate.gap();
      sinceMark = 0;
    } else {
      lagging = sinceMark >= patience;
    }
  }

  @Override
  public boolean exhausted() {
    return current.exhausted();
  }
}
