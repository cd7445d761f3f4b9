package example;

import dev.sprox.Fit;
import example.server.Visit;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.Future;

/** Sends the service traffic that likes each named advert in turn. Fails if it does not follow. */
public final class Demo {
  private Demo() {}

  /** The arguments are the model file, then the adverts. */
  public static void main(String[] arguments) throws Exception {
    SplittableRandom random = new SplittableRandom(1);
    try (ClickService service = new ClickService(Path.of(arguments[0]))) {
      for (String liked : List.of(arguments).subList(1, arguments.length)) {
        for (int request = 0; request < 50_000; request++) {
          Visit visit = Visit.generated(random);
          service.record(visit, random.nextDouble() < (visit.advert().equals(liked) ? 0.6 : 0.1));
        }
        Future<Fit> retraining = service.refresh();
        long served = 0;
        for (; !retraining.isDone(); served++) {
          service.chanceOfClick(Visit.generated(random));
        }
        System.out.println("trainer: " + retraining.get() + "; " + served + " scored meanwhile");
        for (String advert : Visit.ADVERTS) {
          if (service.chanceOfClick(new Visit("DE", advert, 2)) > 0.5 != advert.equals(liked)) {
            throw new IllegalStateException("the model did not follow the traffic");
          }
        }
      }
    }
  }
}
