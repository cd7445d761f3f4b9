package dev.sprox;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.sprox.platform.Machine;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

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

  @Test
  @EnabledOnOs(OS.LINUX)
  void aThreadThatAListenerStartsIsNotPinned() throws Exception {
    String all = allowedCpus();
    int cpu = Machine.detect().cpus().getFirst().id();
    Set<String> ofNewThreads = ConcurrentHashMap.newKeySet();
    AtomicReference<String> ofWorker = new AtomicReference<>();
    Options options =
        Options.defaults()
            .cpus(cpu)
            .cancelWhen(
                () -> {
                  ofWorker.set(allowedCpus());
                  return false;
                })
            .listener(
                _ ->
                    CompletableFuture.runAsync(
                            () -> ofNewThreads.add(allowedCpus()), task -> new Thread(task).start())
                        .join());
    try (Dataset data = Rows.parse(Rows.text(50))) {
      Sprox.solve(Problem.logistic(data).l2(0.1), options);
      assertThat(ofWorker).hasValue(Integer.toString(cpu));
      Sprox.path(Problem.logistic(data), Grid.defaults().points(2), options);
    }
    assertThat(ofNewThreads).containsExactly(all);
  }

  private static String allowedCpus() {
    try (Stream<String> lines = Files.lines(Path.of("/proc/thread-self/status"))) {
      String field = "Cpus_allowed_list:";
      return lines.filter(l -> l.startsWith(field)).findAny().get().replace(field, "").strip();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
