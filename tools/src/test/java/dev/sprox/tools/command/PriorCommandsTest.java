package dev.sprox.tools.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PriorCommandsTest extends Cli {
  private static final Sample OLD = Sample.binary(80, 4, 1);
  private static final Sample NEW = Sample.binary(40, 3, 2);

  @Test
  void aRefreshKeepsUnusedColumnsAndCanSearchThePriorsWeight() {
    Path prior = train(file(OLD.libsvm()), "--l2 0.1 --precisions");
    Path data = file(NEW.libsvm());
    Map<String, Double> fresh = weights(train(data, "--prior", prior));
    assertThat(fresh.get("4")).isEqualTo(weights(prior).get("4"));
    assertThat(weights(train(data, "--prior-weight 1e9 --hold-intercept --prior", prior)).get("1"))
        .isCloseTo(weights(prior).get("1"), within(1e-6));
    Path chosen = newPath();
    Result search =
        sprox(
            "cv --json --tol 1e-10 --folds 3 --precisions --model", chosen, data, "--prior", prior);
    assertThat((List<?>) search.json().get("points")).hasSize(17);
    assertClose(
        weights(chosen),
        weights(train(data, "--prior-weight " + search.number("best_lambda"), "--prior", prior)));
    assertThat(sprox("weights --format json", chosen).ok().out()).contains("\"precision\"");
    sprox("train", data, "--prior", train(data, "--l2 1")).fails(2, "train it with --precisions");
    sprox("train", data, "--prior-weight 2").fails(2, "--prior");
  }

  /** Neither file shows its base, unless it has a column 0. */
  @Test
  void columnsKeepTheirNumbersWhateverBaseIsGuessed() {
    String withZero = "1 0:1 1:1\n-1 1:-1\n";
    String without = "1 1:1 2:1\n-1 2:-1 3:2\n";
    for (List<String> order : List.of(List.of(withZero, without), List.of(without, withZero))) {
      Path told = train(file(order.getFirst()), "--l2 0.1 --precisions --index-base 0");
      Path guessed = train(file(order.getFirst()), "--l2 0.1 --precisions");
      assertClose(
          weights(train(file(order.getLast()), "--l2 0.1 --prior", guessed)),
          weights(train(file(order.getLast()), "--l2 0.1 --index-base 0 --prior", told)));
    }
  }

  /** No message below the command line names a flag, and each setting that one names has a flag. */
  @Test
  void librariesNameSettingsThatAreSpelledAsFlags() throws IOException {
    Set<String> flags =
        new HashSet<>(
            List.of("--no-header", "--no-day-first", "--add-modules", "--enable-native-access"));
    Commands.all()
        .getSubcommands()
        .values()
        .forEach(command -> flags.addAll(command.getCommandSpec().optionsMap().keySet()));
    Pattern flag = Pattern.compile("--[a-z][a-z0-9-]*");
    int spelled = 0;
    for (String module : List.of("engine", "scoring", "tables", "formats")) {
      try (Stream<Path> files = Files.walk(Path.of("..", module, "src/main/java"))) {
        for (Path source : files.filter(Files::isRegularFile).toList()) {
          String code = Files.readString(source).replaceAll("(?s)/\\*.*?\\*/", "");
          assertThat(code).doesNotContain("picocli");
          for (String text :
              Pattern.compile("\"(?:\\\\.|[^\"\\\\\\n])*+\"")
                  .matcher(code)
                  .results()
                  .map(MatchResult::group)
                  .toList()) {
            assertThat(flag.matcher(text).find()).as("%s: %s", source, text).isFalse();
            List<String> named =
                flag.matcher(FlagNames.spell(text)).results().map(MatchResult::group).toList();
            assertThat(flags).as("%s: %s", source, text).containsAll(named);
            spelled += named.size();
          }
        }
      }
    }
    assertThat(spelled).isGreaterThan(20);
  }
}
