package dev.sprox.parallel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sprox.SproxException;
import dev.sprox.Status;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(60)
class WorkersTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 7})
  void everyElementIsVisitedOnce(int size) {
    try (Workers workers = new Workers(size)) {
      for (int length : new int[] {0, 1, 4097, 100_003}) {
        int[] visits = new int[length];
        double total =
            workers.sum(
                length,
                (_, from, to) -> {
                  for (int i = from; i < to; i++) {
                    visits[i]++;
                  }
                  return to - from;
                });
        assertThat(total).isEqualTo(length);
        assertThat(visits).doesNotContain(0, 2);
      }
    }
  }

  @Test
  void nobodyPassesTheBarrierEarly() {
    AtomicInteger arrivals = new AtomicInteger();
    try (Workers workers = new Workers(4)) {
      workers.run(
          worker -> {
            for (int round = 1; round <= 200; round++) {
              arrivals.incrementAndGet();
              workers.barrier(worker, 4);
              assertThat(arrivals.get()).isEqualTo(4 * round);
              workers.barrier(worker, 4);
            }
          });
    }
  }

  @Test
  void aFailureFreesThoseAtTheBarrierAndThePoolWorksOn() {
    try (Workers workers = new Workers(3)) {
      assertThatThrownBy(
              () ->
                  workers.run(
                      worker -> {
                        if (worker == 2) {
                          throw new ArithmeticException("the first failure");
                        }
                        workers.barrier(worker, 3);
                      }))
          .hasMessage("the first failure");
      workers.run(worker -> workers.barrier(worker, 3));
      assertThat(workers.sum(50_000, (_, from, to) -> to - from)).isEqualTo(50_000);
    }
  }

  @Test
  void aDeadlineStopsPassesUnlessTheyAreUnstoppable() {
    try (Workers workers = new Workers(2, null, Pinning.NONE, 0, () -> false, new PhaseClock())) {
      assertThatThrownBy(() -> workers.forRange(10, (_, _, _) -> {}))
          .isInstanceOfSatisfying(
              Stopped.class, stop -> assertThat(stop.status()).isEqualTo(Status.TIME_LIMIT));
      workers.unstoppably(() -> assertThat(workers.sum(10, (_, f, t) -> t - f)).isEqualTo(10));
    }
  }

  @Test
  void aWorkspaceSharesItsBudgetWithItsChildren() {
    try (Workspace workspace = new Workspace(1000)) {
      workspace.doubles(50);
      try (Workspace child = workspace.child()) {
        assertThatThrownBy(() -> child.doubles(100))
            .isInstanceOf(SproxException.class)
            .hasMessageContaining("1000 bytes");
      }
      assertThat(workspace.doubles(75).toArray()).containsOnly(0);
    }
  }

  @Test
  void waitingWorkersPark() {
    List<Thread> threads = new ArrayList<>();
    ThreadFactory factory =
        work -> {
          threads.add(new Thread(work));
          return threads.getLast();
        };
    try (Workers workers =
        new Workers(2, factory, Pinning.NONE, Long.MAX_VALUE, () -> false, new PhaseClock())) {
      workers.run(
          worker -> {
            if (worker == 0) {
              awaitParking(threads.getFirst());
            }
            workers.barrier(worker, 2);
          });
      awaitParking(threads.getFirst());
    }
  }

  private static void awaitParking(Thread thread) {
    for (int polls = 0; polls < 30_000 && thread.getState() != Thread.State.WAITING; polls++) {
      LockSupport.parkNanos(1_000_000);
    }
    assertThat(thread.getState()).isEqualTo(Thread.State.WAITING);
  }
}
