package dev.sprox.bench.file;

import dev.sprox.Specs;
import dev.sprox.parallel.Workspace;
import dev.sprox.solver.Iteration;
import dev.sprox.solver.Run;
import dev.sprox.training.Session;
import java.io.IOException;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.BenchmarkParams;

/**
 * The steps of each paper's method, with no certificate. An operation is the stretch between two
 * checks of the run loop, about an epoch. The line {@code :steps} is the time of one step: a row of
 * ProxASAGA, a coordinate of APPROX, one row's part in a block of RAPSA, or a pair of rows.
 */
@OutputTimeUnit(TimeUnit.NANOSECONDS)
public class PaperSteps extends FileState {
  /** Steps near the optimum change little and cost less, so the method then starts again. */
  private static final int EPOCHS = 8;

  @Param({"proxasaga", "approx", "rapsa", "pairwise"})
  public String solver;

  /** Pair steps need a problem of their own: an SVM with a bias. */
  @Param("--loss hinge --cost 1")
  public String pairProblem;

  private Session session;
  private Run run;
  private @Nullable Workspace memory;
  private Iteration iteration;
  private double stepsPerEpoch;
  private double epochs;

  /** JMH divides the time by this count. */
  @State(Scope.Thread)
  @AuxCounters(AuxCounters.Type.OPERATIONS)
  public static class Count {
    public long steps;

    @Setup(Level.Iteration)
    public void clear() {
      steps = 0;
    }
  }

  @Setup
  public void setUp(BenchmarkParams params) throws IOException {
    boolean pairs = solver.equals("pairwise");
    if (pairs) {
      problem = pairProblem;
    }
    load(
        "--solver "
            + solver
            + (pairs
                ? " --set pairs=random"
                : solver.equals("approx")
                    ? " --set working-set=off --set side=primal"
                    : " --set form=paper"));
    session = Specs.open(job.problem(), job.options());
    run = session.setUp();
    stepsPerEpoch =
        solver.equals("approx")
            ? run.objective().columns()
            : run.objective().rows() / (pairs ? 2.0 : 1);
    restart();
    Count unused = new Count();
    warmUp(
        params,
        () -> {
          restartIfDue();
          advance(unused);
        });
  }

  private void restart() {
    if (memory != null) {
      memory.close();
    }
    memory = run.workspace().child();
    iteration = session.start(run.within(memory));
    epochs = 0;
  }

  @Setup(Level.Invocation)
  public void restartIfDue() {
    if (epochs >= EPOCHS || iteration.exhausted()) {
      restart();
    }
  }

  @Benchmark
  public void advance(Count count) {
    double done = iteration.advance();
    epochs += done;
    count.steps += Math.round(done * stepsPerEpoch);
  }

  @TearDown
  public void close() {
    session.close();
    job.close();
  }
}
