package example.server;

import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Keeps a server under load until its model has favoured each named advert in turn. Fails if a
 * request fails, or if that takes over a minute.
 */
public final class Traffic {
  private Traffic() {}

  /** The arguments are the model file, then the adverts. */
  public static void main(String[] arguments) throws InterruptedException {
    AtomicBoolean done = new AtomicBoolean();
    long deadline = System.nanoTime() + 60_000_000_000L;
    try (ClickServer server = new ClickServer(Path.of(arguments[0]))) {
      CompletableFuture<Long> load = CompletableFuture.supplyAsync(() -> request(server, done));
      for (String advert : List.of(arguments).subList(1, arguments.length)) {
        System.out.println("server: waiting for a model of " + advert);
        Visit visit = new Visit("DE", advert, 2);
        while (server.chanceOfClick(visit) <= 0.5) {
          if (System.nanoTime() - deadline > 0) {
            throw new IllegalStateException("no model favoured " + advert);
          }
          Thread.sleep(10);
        }
        System.out.printf("server: %s now score %.2f%n", advert, server.chanceOfClick(visit));
      }
      done.set(true);
      System.out.printf("server: scored %d requests on Java %s%n", load.join(), Runtime.version());
    }
  }

  private static long request(ClickServer server, AtomicBoolean done) {
    SplittableRandom random = new SplittableRandom(2);
    long served = 0;
    for (; !done.get(); served++) {
      double chance = server.chanceOfClick(Visit.generated(random));
      if (!(chance > 0 && chance < 1)) {
        throw new IllegalStateException("a request scored " + chance);
      }
    }
    return served;
  }
}
