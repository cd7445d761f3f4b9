package dev.sprox.tools.command;

import dev.sprox.Loss;
import dev.sprox.tables.text.Figures;
import dev.sprox.tables.text.Spelling;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import picocli.CommandLine;
import picocli.CommandLine.TypeConversionException;

/** Flag values, parsed with messages that say how to mend them. */
final class Converters {
  private Converters() {}

  static void register(CommandLine command) {
    command
        .registerConverter(Double.class, Converters::number)
        .registerConverter(double.class, Converters::number);
    command
        .registerConverter(Integer.class, Converters::smallWhole)
        .registerConverter(int.class, Converters::smallWhole);
    command
        .registerConverter(Long.class, Converters::whole)
        .registerConverter(long.class, Converters::whole);
    command.registerConverter(Charset.class, Converters::charset);
    command.registerConverter(Loss.class, text -> choice(text, Loss.builtIn(), Loss::name));
    for (var option : command.getCommandSpec().options()) {
      if (option.type().isEnum()) {
        registerChoice(command, option.type());
      }
    }
  }

  private static <T> void registerChoice(CommandLine command, Class<T> type) {
    List<T> constants = List.of(type.getEnumConstants());
    command.registerConverter(
        type, text -> choice(text, constants, c -> Figures.word((Enum<?>) c)));
  }

  static <T> T choice(String text, List<T> choices, Function<T, String> toWord) {
    List<String> words = choices.stream().map(toWord).toList();
    int place = words.indexOf(text.replace('_', '-').toLowerCase(Locale.ROOT));
    if (place < 0) {
      throw new TypeConversionException(
          "'"
              + text
              + "' is not one of "
              + String.join(", ", words)
              + Spelling.suggest(text, words));
    }
    return choices.get(place);
  }

  /** Infinity is a number here, and NaN is not. */
  static double number(String text) {
    String word = text.toLowerCase(Locale.ROOT);
    if (word.endsWith("inf") || word.endsWith("infinity")) {
      if (word.matches("[-+]?inf(inity)?")) {
        return word.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
      }
    }
    try {
      return new BigDecimal(text).doubleValue();
    } catch (NumberFormatException _) {
      throw new TypeConversionException(
          "'"
              + text
              + "' is not a number"
              + (text.contains(",") ? "; write it with a decimal point" : ""));
    }
  }

  private static long whole(String text) {
    try {
      return new BigDecimal(text).longValueExact();
    } catch (NumberFormatException | ArithmeticException _) {
      throw new TypeConversionException("'" + text + "' is not a whole number");
    }
  }

  private static int smallWhole(String text) {
    long value = whole(text);
    if (value != (int) value) {
      throw new TypeConversionException("'" + text + "' is too large");
    }
    return (int) value;
  }

  private static Charset charset(String name) {
    try {
      return Charset.forName(name);
    } catch (IllegalArgumentException _) {
      throw new TypeConversionException(
          "'"
              + name
              + "' is not a known encoding"
              + Spelling.suggest(name, Charset.availableCharsets().keySet()));
    }
  }

  static double notNegative(String flag, double value) {
    require(value >= 0 && Double.isFinite(value), flag, "a finite number of 0 or more", value);
    return value;
  }

  static double positive(String flag, double value) {
    require(value > 0 && Double.isFinite(value), flag, "a finite number above 0", value);
    return value;
  }

  static void require(boolean holds, String flag, String what, double value) {
    if (!holds) {
      throw new IllegalArgumentException(
          flag + " must be " + what + ", not " + Figures.exact(value));
    }
  }
}
