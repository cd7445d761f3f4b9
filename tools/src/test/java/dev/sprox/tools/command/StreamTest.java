package dev.sprox.tools.command;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sprox.training.Result;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PipedInputStream;
import java.io.PipedOutputStream;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(120)
class StreamTest extends Cli {
  private static final Sample SAMPLE = Sample.binary(4000, 6, 31);

  private static InputStream rows() {
    return new ByteArrayInputStream(SAMPLE.libsvm().getBytes(UTF_8));
  }

  @Test
  void onePassComesNearTheOptimumAndAnotherGoesOnFromIt() {
    Path data = file(SAMPLE.libsvm());
    Path model = newPath();
    Result first = piped(rows(), "train - --stream --l2 1e-3 --json --model", model);
    assertThat(first.json())
        .containsEntry("status", "end_of_stream")
        .containsEntry("rows", 4000.0)
        .containsEntry("gap", null);
    double best = sprox("eval --json", train(data, "--l2 1e-3"), data).number("log_loss");
    assertThat(sprox("eval --json", model, data).number("log_loss")).isLessThan(1.1 * best);
    assertThat(
            piped(rows(), "train - --stream --l2 1e-3 --json --start", model).number("mean_loss"))
        .isLessThan(first.number("mean_loss"));
  }

  @Test
  void theTimeLimitEndsAStreamThatHasFallenSilent() throws IOException {
    try (PipedOutputStream open = new PipedOutputStream()) {
      InputStream silent = new PipedInputStream(open, 1 << 20);
      rows().transferTo(open);
      assertThat(piped(silent, "train - --stream --l2 1e-3 --json --max-seconds 2").json())
          .containsEntry("status", "time_limit");
    }
  }

  @Test
  void theExampleArrivesInBatches() {
    assertThat(sprox("train example --stream --l2 1e-5 --json").number("mean_loss"))
        .isLessThan(0.69);
  }

  @Test
  void whatNeedsAllRowsIsRefused() {
    piped(rows(), "train - --stream --cost 1").fails(2, "--cost");
    piped(rows(), "train - --stream --solver approx").fails(2, "rapsa");
    sprox("train --stream", file("x,y\n1,0\n2,1\n")).fails(1, "CSV", "LIBSVM");
    sprox("train --stream", file("1 1:1\n0 1:x\n")).fails(1, "line 2");
  }
}
