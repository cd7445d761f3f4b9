package dev.sprox.tables.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NumbersTest {
  @Test
  void everyNumberRoundsAsTheJdksParserDoes() {
    Random random = new Random(1);
    for (int i = 0; i < 100_000; i++) {
      String digits =
          random
              .ints(1 + random.nextInt(20), 0, 10)
              .mapToObj(Integer::toString)
              .collect(Collectors.joining());
      int point = random.nextInt(digits.length() + 1);
      String text =
          (random.nextBoolean() ? "-" : "")
              + digits.substring(0, point)
              + "."
              + digits.substring(point)
              + (i % 5 == 0 ? "e" + random.nextInt(-320, 280) : "");
      assertThat(Numbers.POINT.parse(text)).isEqualTo(Double.parseDouble(text));
      assertThat(Numbers.GROUPED_COMMA.parse(text.replace('.', ',')))
          .isEqualTo(Double.parseDouble(text));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "-",
        ".",
        "1d",
        "1f",
        "0x10",
        "1e",
        "1e+",
        "e5",
        "1.2.3",
        "--1",
        "1-",
        "1,23",
        "0,123",
        "1234,567",
        "1,234 567",
        "31.01.2024",
        "NaN",
        "10\u00b2"
      })
  void lookAlikesAreNotNumbers(String text) {
    assertThat(Numbers.GROUPED_POINT.parse(text)).isNaN();
  }
}
