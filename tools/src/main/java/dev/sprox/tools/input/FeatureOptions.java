package dev.sprox.tools.input;

import dev.sprox.scoring.table.Input.Role;
import dev.sprox.tables.encode.FeatureSpec;
import dev.sprox.tables.encode.Purpose;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say what a table's columns become in training. The model remembers them. */
public final class FeatureOptions {
  @Option(
      names = "--number-columns",
      paramLabel = "COLUMN",
      split = ",",
      description = "Plain numbers, whatever they look like.")
  List<String> numberColumns = new ArrayList<>();

  @Option(
      names = "--word-columns",
      paramLabel = "COLUMN",
      split = ",",
      description = "Sentences: a weight for each word and word pair.")
  List<String> wordColumns = new ArrayList<>();

  @Option(
      names = "--date-columns",
      paramLabel = "COLUMN",
      split = ",",
      description = "Dates: a trend, and a weight for each month, weekday and hour.")
  List<String> dateColumns = new ArrayList<>();

  @Option(
      names = "--hash-columns",
      paramLabel = "COLUMN",
      split = ",",
      description = "Hash these columns' values, or words, into buckets.")
  List<String> hashColumns = new ArrayList<>();

  @Option(
      names = "--hash-bits",
      paramLabel = "N",
      description = "A hashed column has 2^N buckets (default 18).")
  int hashBits = 18;

  @Option(
      names = "--cross",
      paramLabel = "A:B",
      split = ",",
      description = "Add the interaction of two or more columns.")
  List<String> crosses = new ArrayList<>();

  @Option(names = "--weight-column", paramLabel = "COLUMN", description = "Each row's weight.")
  @Nullable String weightColumn;

  @Option(
      names = "--offset-column",
      paramLabel = "COLUMN",
      description = "A number added to each row's margin.")
  @Nullable String offsetColumn;

  @Option(
      names = "--exposure-column",
      paramLabel = "COLUMN",
      description = "Each row's exposure; its logarithm is an offset.")
  @Nullable String exposureColumn;

  @Option(
      names = "--event-column",
      paramLabel = "COLUMN",
      description = "For the Cox loss: 1 for an event, 0 if censored.")
  @Nullable String eventColumn;

  @Option(
      names = "--fold-column",
      paramLabel = "COLUMN",
      description = "Rows with the same value are held out together.")
  @Nullable String foldColumn;

  /** The columns that are named for something other than features. */
  public Map<Role, String> roles() {
    Map<Role, String> roles = new EnumMap<>(Role.class);
    roles.compute(Role.WEIGHT, (_, _) -> weightColumn);
    roles.compute(Role.OFFSET, (_, _) -> offsetColumn);
    roles.compute(Role.EXPOSURE, (_, _) -> exposureColumn);
    roles.compute(Role.EVENT, (_, _) -> eventColumn);
    roles.compute(Role.FOLD, (_, _) -> foldColumn);
    return roles;
  }

  public FeatureSpec toSpec(Purpose purpose) {
    return new FeatureSpec()
        .with(
            f -> {
              f.purpose = purpose;
              f.numbers = numberColumns;
              f.words = wordColumns;
              f.dates = dateColumns;
              f.hashed = hashColumns;
              f.hashBits = hashBits;
              f.roles = roles();
              f.crosses = crosses.stream().map(cross -> List.of(cross.split(":", -1))).toList();
              if (f.crosses.stream().anyMatch(cross -> cross.size() < 2)) {
                throw new IllegalArgumentException(
                    "--cross takes columns joined by a colon, such as hour:weekday");
              }
            });
  }
}
