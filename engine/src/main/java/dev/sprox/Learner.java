package dev.sprox;

import dev.sprox.training.StreamSession;
import java.util.List;

/**
 * Learns from a stream of any length with {@link Solver#RAPSA}, in memory that grows with the
 * columns alone.
 *
 * {@snippet :
 * try (Learner learner = new Learner(Options.defaults())) {
 *   Dataset.readBatches(System.in, "input", 1, rows -> learner.learn(Problem.logistic(rows).l2(1e-5)));
 *   learner.model().save(Path.of("clicks.sprox"));
 * }
 * }
 *
 * <p>It minimises the expected loss of a row plus the penalty, so the rows should come in no
 * special order. Rows that are gone can't be checked, so there is no gap. Calls from several
 * threads take turns.
 */
public final class Learner implements AutoCloseable {
  private final StreamSession session;

  /**
   * A learner that has seen nothing, or that continues from the options' {@link Options#start
   * start}. It heeds their settings, seed, threads, memory budget, time limit and cancellation.
   *
   * @throws IllegalArgumentException if the options name another solver, or a bad setting
   */
  public Learner(Options options) {
    Solver solver = options.solver();
    Arguments.require(
        solver == Solver.AUTO || solver == Solver.RAPSA, "a stream's solver", "rapsa", solver.id());
    this.session = new StreamSession(options.spec);
  }

  /**
   * Learns from each row of a batch, whose data may then be closed. Every batch must have the same
   * loss: logistic, multinomial, squared hinge, squared, Huber or the user's own. Under the
   * multinomial loss and {@link Problem#oneVsRest}, a new class may come at any time. It may have
   * l1, l2, common bounds or a custom penalty, offsets, and weights, which should average about 1.
   *
   * @return false once the time limit has passed or the work was cancelled
   * @throws SproxException for a bad label, which leaves the learner as it was, or on divergence
   */
  public boolean learn(Problem batch) {
    return session.learn(batch.spec);
  }

  /**
   * The model so far. Asking does not change what is learnt afterwards.
   *
   * @throws SproxException if no rows have come, or only one class, or the steps have diverged
   */
  public Model model() {
    return new Model(session.model());
  }

  /** The rows that this learner has learnt from. */
  public long rows() {
    return session.rows();
  }

  /** The mean loss of the rows, each scored before its batch was learnt; NaN before any. */
  public double meanLoss() {
    return session.meanLoss();
  }

  /** Frees the learner's memory. Models that it gave stay valid. */
  @Override
  public void close() {
    session.close();
  }

  /** What a user should know of the rows so far, as sentences. */
  public List<String> warnings() {
    return session.warnings();
  }
}
