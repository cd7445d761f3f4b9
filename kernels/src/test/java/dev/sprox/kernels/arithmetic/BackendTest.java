package dev.sprox.kernels.arithmetic;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BackendTest {

  @Test
  void theExpectedBackendRuns() {
    Kernels chosen = Kernels.chosen();
    assertThat(chosen.name())
        .as(chosen.reason())
        .matches(System.getProperty("sprox.expectedBackend", "vector|scalar"));
    if (!chosen.vectorised()) {
      assertThat(chosen.ranSince(1)).isEqualTo("scalar");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "OpenJDK 64-Bit Server VM, mixed mode, '', amd64, 256, ",
    "OpenJDK 64-Bit Server VM, mixed mode, 4, aarch64, 512, ",
    "OpenJDK 64-Bit Server VM, mixed mode, 3, amd64, 256, C2 compiler is off",
    "OpenJDK 64-Bit Server VM, interpreted mode, '', amd64, 256, C2 compiler is off",
    "OpenJDK 64-Bit Server VM, mixed mode, '', amd64, 128, 128 bits",
    "OpenJDK 64-Bit Server VM, mixed mode, '', amd64, 64, 64 bits",
    "OpenJDK 64-Bit Server VM, mixed mode, '', s390x, 256, s390x",
    "Eclipse OpenJ9 VM, JRE 25 Linux amd64-64-Bit (JIT enabled), '', amd64, 512, OpenJ9"
  })
  void vectorsAreUsedOnlyWhereTheyAreFast(
      String name, String mode, String tier, String processor, int bits, String reason) {
    String obstacle = new BackendChoice.Jvm(name, mode, tier, processor, bits).obstacle();
    if (reason == null) {
      assertThat(obstacle).isNull();
    } else {
      assertThat(obstacle).contains(reason);
    }
  }
}
