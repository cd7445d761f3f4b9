package dev.sprox;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sprox.solver.Toy;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordingFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Which phases a call has, and what they add up to. No test depends on how long one takes. */
class PhasesTest {
  private static final Options TWO = Options.defaults().threads(2);

  private static Duration total(Phases phases) {
    return Stream.of(Phase.values()).map(phases::elapsed).reduce(Duration.ZERO, Duration::plus);
  }

  @Test
  void thePhasesLieBetweenTheSolveAndTheWholeCall() {
    try (Dataset data = new Toy(1, 300, 40, 0.2, Math::signum).dataset()) {
      long began = System.nanoTime();
      Fit fit = Sprox.solve(Problem.logistic(data).l2(0.01), TWO.solver(Solver.APPROX));
      assertThat(total(fit.phases()))
          .isBetween(fit.elapsed(), Duration.ofNanos(System.nanoTime() - began));
      assertThat(Phase.values()).allMatch(phase -> fit.phases().elapsed(phase).isPositive());
    }
  }

  @Test
  void oneThreadMergesNothingAndAnEpochStreamsTheMatrix() {
    double[][] rows = {{1, 0.1}, {2, 0.3}, {-1, 0.7}, {-2, Math.PI}};
    try (Dataset data = Dataset.ofDense(rows, new double[] {1, -1, 1, -1})) {
      Fit fit =
          Sprox.solve(Problem.logistic(data).l2(0.01), TWO.threads(1).solver(Solver.PROXASAGA));
      assertThat(fit.phases().elapsed(Phase.MERGES)).isZero();
      assertThat(fit.phases().bytes(Phase.SWEEPS))
          .isEqualTo(((long) fit.epochs()) * 8 * Double.BYTES);
      assertThat(fit.phases().bytes(Phase.CERTIFICATES)).isPositive();
      assertThat(fit.kernels()).isNotEmpty().doesNotContainKeys("class_sweeps", "class_rows");
    }
  }

  @Test
  void theRecorderGetsThePhasesOfFoldsAndLabels(@TempDir Path folder) throws IOException {
    List<Phases> expected = new ArrayList<>();
    try (Dataset data =
            new Toy(1, 120, 6, 0.7, target -> Math.clamp(Math.round(target), -1, 1)).dataset();
        Recording recording = new Recording()) {
      recording.enable("dev.sprox.Solve");
      recording.start();
      Options one = TWO.threads(1);
      expected.add(
          Sprox.crossValidate(Problem.squared(data), Grid.defaults().points(5), 3, one)
              .path()
              .phases());
      expected.add(Sprox.solve(Problem.logistic(data).oneVsRest().l1(0.01), one).phases());
      expected.add(Sprox.solve(Problem.logistic(data).oneVsRest().l2(0.01), one).phases());
      recording.dump(folder.resolve("solves.jfr"));
    }
    List<RecordedEvent> events = RecordingFile.readAllEvents(folder.resolve("solves.jfr"));
    events.removeIf(event -> !event.getEventType().getName().equals("dev.sprox.Solve"));
    assertThat(events)
        .extracting(event -> event.getInt("points") + "/" + event.getInt("folds"))
        .containsExactly("5/3", "1/0", "1/0");
    for (int call = 0; call < expected.size(); call++) {
      for (Phase phase : List.of(Phase.SETUP, Phase.SWEEPS, Phase.CERTIFICATES)) {
        assertThat(events.get(call).getDuration(phase.name().toLowerCase(Locale.ROOT)))
            .isPositive()
            .isEqualTo(expected.get(call).elapsed(phase));
      }
    }
  }
}
