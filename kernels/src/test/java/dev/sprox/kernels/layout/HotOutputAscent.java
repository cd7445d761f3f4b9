package dev.sprox.kernels.layout;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.sprox.kernels.arithmetic.Kernels;
import org.junit.jupiter.api.Test;

/** The sweep of many outputs against its scalar twin, for long enough that C2 compiles it. */
class HotOutputAscent {
  @Test
  void theTwinsAgreeColdAndCompiled() {
    assumeTrue(Kernels.chosen().vectorised(), "this JVM has no vectors");
    for (int round = 0; round < 100; round++) {
      new OutputAscentTest().vectorAgreesWithScalar(1 + round % 5);
    }
  }
}
