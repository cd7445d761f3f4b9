package dev.sprox.kernels;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * The twins again once C2 has compiled them, since it has miscompiled vector code before. Vectors
 * are objects until then, so a kernel that allocates nothing is running C2's code.
 */
class HotTwins {
  private static final Duration PATIENCE = Duration.ofMinutes(1);
  private static final int OFFSETS = 5;

  private final ThreadMXBean memory = (ThreadMXBean) ManagementFactory.getThreadMXBean();
  private final Inputs inputs = new Inputs(1);

  @ParameterizedTest
  @EnumSource
  void compiledCodeAgreesWithScalarAndRepeatsItsOwnBits(Twin twin) throws InterruptedException {
    assumeTrue(Kernels.chosen().vectorised(), "this run is on the scalar backend");
    int cold = fingerprint(twin);
    long began = System.nanoTime();
    while (bytesForOneRound(twin) > 0) {
      assertThat(Duration.ofNanos(System.nanoTime() - began))
          .as("%s still boxes its vectors", twin)
          .isLessThan(PATIENCE);
      Thread.sleep(1); // Leaves the compiler a core.
    }
    assertThat(fingerprint(twin)).isEqualTo(cold);
    for (int from = 0; from < OFFSETS; from++) {
      for (int length : Inputs.AWKWARD) {
        twin.compare(inputs, from, from + length);
      }
    }
  }

  private long bytesForOneRound(Twin twin) {
    inputs.reset();
    long before = memory.getCurrentThreadAllocatedBytes();
    for (int from = 0; from < OFFSETS; from++) {
      for (int length : Inputs.AWKWARD) {
        twin.call.on(Twin.Backend.VECTOR, inputs, from, from + length);
      }
    }
    return memory.getCurrentThreadAllocatedBytes() - before;
  }

  private int fingerprint(Twin twin) {
    inputs.reset();
    double result = twin.call.on(Twin.Backend.VECTOR, inputs, 2, 515);
    return Double.hashCode(result) ^ Arrays.hashCode(inputs.out.toArray());
  }
}
