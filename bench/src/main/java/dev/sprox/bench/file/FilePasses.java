package dev.sprox.bench.file;

import dev.sprox.Model;
import dev.sprox.Specs;
import dev.sprox.Sprox;
import dev.sprox.kernels.layout.Matrix;
import dev.sprox.kernels.memory.Doubles;
import dev.sprox.linalg.ColumnSubset;
import dev.sprox.linalg.Gram;
import dev.sprox.linalg.Transpose;
import dev.sprox.objective.Certificate;
import dev.sprox.objective.Objective;
import dev.sprox.parallel.Workspace;
import dev.sprox.solver.Run;
import dev.sprox.training.Session;
import java.io.IOException;
import java.util.stream.DoubleStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.BenchmarkParams;

/** Each hot pass over the working matrix, at the problem's answer. */
public class FilePasses extends FileState {
  private static final int MOST_GRAM_COLUMNS = 500;

  private Session session;
  private Run run;
  private Certificate certificate;
  private Doubles margins;
  private Doubles gradient;
  private Doubles ones;
  private Matrix narrow;

  @Setup
  public void setUp(BenchmarkParams params) throws IOException {
    load("");
    Model answer = Sprox.solve(job.problem(), job.options()).model();
    session = Specs.open(job.problem(), job.options().start(answer));
    run = session.setUp();
    certificate = run.certificate();
    Objective objective = run.objective();
    margins = run.workspace().doubles((long) objective.rows() * objective.outputs());
    gradient = run.workspace().doubles(objective.weights());
    ones =
        run.workspace().doubles(DoubleStream.generate(() -> 1).limit(objective.rows()).toArray());
    narrow =
        ColumnSubset.of(
                objective.matrix(), j -> j < MOST_GRAM_COLUMNS, run.workers(), run.workspace())
            .matrix();
    warmUp(
        params,
        switch (method(params)) {
          case "margins" -> this::margins;
          case "gradient" -> this::gradient;
          case "loss" -> this::loss;
          case "certificate" -> this::certificate;
          case "transpose" -> this::transpose;
          case "workingSet" -> this::workingSet;
          default -> this::gram;
        });
  }

  /** X·w. */
  @Benchmark
  public void margins() {
    certificate
        .products()
        .margins(certificate.bestWeights(), certificate.bestIntercepts(), margins);
  }

  /** Xᵀ·u. */
  @Benchmark
  public void gradient() {
    certificate.products().gradient(certificate.rows().slopes(), gradient);
  }

  /** Each row's loss, slope and curvature. */
  @Benchmark
  public double loss() {
    return run.objective().evaluate(certificate.rows(), run.workers());
  }

  /** The objective and its bound: all three passes above, and the conjugates. */
  @Benchmark
  public double certificate() {
    return certificate.offer(certificate.bestWeights(), certificate.bestIntercepts());
  }

  @Benchmark
  public long transpose() {
    try (Workspace memory = run.workspace().child()) {
      return Transpose.of(run.objective().matrix(), run.workers(), memory).nonzeros();
    }
  }

  /** A copy of every second column. */
  @Benchmark
  public int workingSet() {
    try (Workspace memory = run.workspace().child()) {
      return ColumnSubset.of(run.objective().matrix(), j -> j % 2 == 0, run.workers(), memory)
          .columns();
    }
  }

  /** XᵀX of the 500 commonest columns. */
  @Benchmark
  public void gram() {
    try (Workspace memory = run.workspace().child()) {
      var _ = new Gram(narrow, run.workers(), memory).form(ones, memory.doubles(narrow.columns()));
    }
  }

  @TearDown
  public void close() {
    session.close();
    job.close();
  }
}
