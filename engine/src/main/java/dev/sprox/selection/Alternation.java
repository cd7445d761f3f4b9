package dev.sprox.selection;

import dev.sprox.objective.Certificate;
import dev.sprox.parallel.Workspace;
import dev.sprox.solver.Iteration;
import dev.sprox.solver.Run;
import dev.sprox.solver.interior.InteriorPoint;
import java.util.function.Function;

/**
 * Runs a quick method for as long as its gap keeps falling, and then hands the best weights to a
 * robust one. If that lags too, they take turns with ever more patience, so whichever suits the
 * problem gets a fixed share of the work. A method that is exhausted gets no further turn.
 */
final class Alternation implements Iteration {
  /** A method keeps its turn while it divides the gap by this within its patience. */
  private static final double GAIN = 2;

  /** The fewest epochs in which first-order methods have solved coupled problems. */
  private static final double FEW_EPOCHS = 50;

  /** How many times as long they take on a loss with a kink. */
  private static final double KINK_SLOWNESS = 10;

  /** Up to this many sparse entries, some 20 ms, a sure method beats a quick one. */
  private static final double SMALL_COST = 3e7;

  /** A tolerance of 1e-4 is 13 halvings, so this patience spends about what the other would. */
  private static final double HALVINGS = 16;

  private final Run run;
  private final Workspace memory;
  private final Function<Run, Iteration> quick;
  private final Function<Run, Iteration> robust;
  private Iteration current;
  private boolean quickTurn = true;
  private boolean currentFailed;
  private boolean otherFailed;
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

  /**
   * Pairs a method with the interior-point method, whose cost is known beforehand. That one starts
   * if it is cheap, and otherwise waits until the other is seen to need more.
   */
  static Iteration withInteriorPoint(Run run, Function<Run, Iteration> other) {
    double cost = InteriorPoint.cost(run.objective(), run.workspace());
    double epochs = cost / (run.objective().matrix().nonzeros() + run.objective().rows());
    if (cost == Double.POSITIVE_INFINITY) {
      return other.apply(run);
    }
    double slowness = run.objective().loss().smooth() ? 1 : KINK_SLOWNESS;
    return cost <= slowness * SMALL_COST || epochs <= slowness * FEW_EPOCHS
        ? new Alternation(run, FEW_EPOCHS, InteriorPoint::new, other)
        : new Alternation(run, epochs / HALVINGS, other, InteriorPoint::new);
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
      otherFailed = currentFailed;
      currentFailed = false;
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
    return overdue() || current.exhausted() || current.worthCertifying();
  }

  @Override
  public void certify(Certificate certificate) {
    current.certify(certificate);
    if (quickTurn && !(certificate.latest() <= 1e20 * Math.abs(certificate.objective()))) {
      // It has blown up, but the best point stands: the run as a whole has not diverged.
      certificate.offerPrimal(certificate.bestWeights(), certificate.bestIntercepts());
      currentFailed = true;
    } else if (certificate.gap() < markedGap / GAIN) {
      markedGap = certificate.gap();
      sinceMark = 0;
    }
    currentFailed |= current.exhausted();
    lagging = currentFailed ? !otherFailed : overdue();
  }

  private boolean overdue() {
    return sinceMark >= patience && !otherFailed && current.resumable();
  }

  @Override
  public boolean exhausted() {
    return otherFailed && (currentFailed || current.exhausted());
  }

  @Override
  public boolean resumable() {
    return current.resumable();
  }

  @Override
  public boolean changeMethod() {
    if (!current.changeMethod()) {
      currentFailed = true;
      lagging = !otherFailed;
    }
    return !exhausted();
  }
}
