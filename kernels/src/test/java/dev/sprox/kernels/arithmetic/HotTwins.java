package dev.sprox.kernels.arithmetic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Each vector twin against its scalar one, from its first call until C2 has compiled it, since C2
 * has miscompiled vector code before. Vectors are objects until then, so a twin that allocates
 * nothing is running C2's code.
 */
class HotTwins {
  private static final Duration PATIENCE = Duration.ofSeconds(20);

  private final ThreadMXBean memory = (ThreadMXBean) ManagementFactory.getThreadMXBean();

  @ParameterizedTest
  @EnumSource
  void twinsGiveTheSameBitsColdAndCompiled(Kernel kernel) throws InterruptedException {
    assumeTrue(Kernels.chosen().vectorised(), "this JVM has no vectors");
    long began = System.nanoTime();
    for (int seed = 0, compiled = 0; compiled < 20; seed++) {
      Trial scalar = new Trial(seed);
      Trial vector = new Trial(seed);
      long before = memory.getCurrentThreadAllocatedBytes();
      double found = vector.run(kernel, Twins.vector());
      boolean boxed = memory.getCurrentThreadAllocatedBytes() > before;
      assertThat(found).isEqualTo(scalar.run(kernel, Twins.SCALAR)).isFinite();
      assertThat(vector.agrees(scalar)).isTrue();
      assertThat(found != 0 || !vector.agrees(new Trial(seed))).as("it has an effect").isTrue();
      // Whether C2 gets there is a matter of speed, and of chance.
      assumeTrue(
          Duration.ofNanos(System.nanoTime() - began).compareTo(PATIENCE) < 0,
          kernel + " still boxes its vectors");
      compiled += boxed ? 0 : 1;
      Thread.sleep(boxed ? 1 : 0); // Leaves the compiler a core.
    }
  }
}
