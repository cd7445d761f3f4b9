package dev.sprox.tools.timing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class EnvironmentTest {
  @Test
  void flagsKeepNoSecretsOrPaths() {
    assertThat(
            Environment.flags(
                List.of(
                    "-Xmx1g",
                    "-XX:UseAVX=2",
                    "-Dsprox.heap=0",
                    "-Dpassword=x:y",
                    "-XX:AOTCache=/a/b",
                    "-javaagent:a.jar=key")))
        .containsExactly(
            "-Xmx1g", "-XX:UseAVX=2", "-Dsprox.heap=0", "-Dpassword", "-XX:AOTCache", "-javaagent");
  }
}
