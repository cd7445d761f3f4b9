package dev.sprox.data;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sprox.Dataset;
import dev.sprox.Options;
import dev.sprox.Problem;
import dev.sprox.Solver;
import dev.sprox.Sprox;
import dev.sprox.SproxException;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@EnabledOnOs(OS.LINUX)
class CutShortTest {
  @Test
  void aMappedFileThatIsCutShortUnderASolveIsNamed(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("rows");
    SplittableRandom random = new SplittableRandom(1);
    try (Dataset data =
        Dataset.ofDense(
            Stream.generate(() -> random.doubles(20).toArray())
                .limit(5000)
                .toArray(double[][]::new),
            random.doubles(5000).toArray())) {
      data.save(file);
    }
    try (Dataset mapped = Dataset.read(file);
        RandomAccessFile open = new RandomAccessFile(file.toFile(), "rw")) {
      Options cutting =
          Options.defaults()
              .threads(1)
              .solver(Solver.FISTA)
              .tolerance(0)
              .maxEpochs(1000)
              .listener(
                  _ -> {
                    try {
                      open.setLength(4096);
                    } catch (IOException e) {
                      throw new UncheckedIOException(e);
                    }
                  });
      assertThatThrownBy(() -> Sprox.solve(Problem.squared(mapped).l2(1e-9), cutting))
          .isInstanceOf(SproxException.class)
          .hasMessageContaining("cut short");
    }
  }
}
