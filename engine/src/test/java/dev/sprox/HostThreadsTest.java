package dev.sprox;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;

/** A solve leaves the host's other threads as they were. */
class HostThreadsTest {
  @Test
  void solvesOnMoreVirtualThreadsThanCarriersLetOthersRun() throws Exception {
    int solves = 2 * Runtime.getRuntime().availableProcessors() + 1;
    AtomicBoolean stop = new AtomicBoolean();
    CountDownLatch running = new CountDownLatch(solves);
    try (Dataset data = Rows.parse(Rows.text(2000));
        ExecutorService threads = Executors.newVirtualThreadPerTaskExecutor()) {
      List<Future<Fit>> fits = new ArrayList<>();
      for (int k = 0; k < solves; k++) {
        AtomicBoolean first = new AtomicBoolean(true);
        Options endless =
            Options.defaults()
                .solver(Solver.RAPSA)
                .threads(1)
                .tolerance(0)
                .cancelWhen(stop::get)
                .listener(
                    _ -> {
                      if (first.getAndSet(false)) {
                        running.countDown();
                      }
                    });
        fits.add(threads.submit(() -> Sprox.solve(Problem.logistic(data).l2(1e-9), endless)));
      }
      try {
        assertThat(running.await(60, SECONDS)).isTrue();
        threads.submit(() -> stop.set(true)).get(60, SECONDS);
      } finally {
        stop.set(true);
      }
      for (Future<Fit> fit : fits) {
        assertThat(fit.get().status()).isEqualTo(Status.CANCELLED);
      }
    }
  }

  @Test
  void aCpuThatTheProcessLacksIsRefused() {
    try (Dataset data = Rows.parse(Rows.text(10))) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> Sprox.solve(Problem.logistic(data), Options.defaults().cpus(60_000)))
          .withMessageStartingWith("cannot pin to CPU 60000: this process may use CPUs ");
    }
  }
}
