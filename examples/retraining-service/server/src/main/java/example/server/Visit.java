package example.server;

import dev.sprox.scoring.FeatureHasher;
import java.util.List;
import java.util.random.RandomGenerator;

/** One request. Training and scoring share {@link #features}, so they cannot drift apart. */
public record Visit(String country, String advert, int earlierVisits) {
  public static final int COLUMNS = 1 << 16;
  public static final List<String> ADVERTS = List.of("boots", "sandals", "socks");
  private static final List<String> COUNTRIES = List.of("BR", "DE", "IN", "JP");

  public static Visit generated(RandomGenerator random) {
    return new Visit(
        COUNTRIES.get(random.nextInt(COUNTRIES.size())),
        ADVERTS.get(random.nextInt(ADVERTS.size())),
        random.nextInt(10));
  }

  public FeatureHasher features(FeatureHasher row) {
    return row.clear()
        .add("country", country)
        .add("advert", advert)
        .add("visits", Math.log1p(earlierVisits));
  }
}
