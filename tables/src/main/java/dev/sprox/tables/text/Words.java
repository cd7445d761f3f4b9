package dev.sprox.tables.text;

import dev.sprox.scoring.table.Key;
import java.util.List;
import java.util.Locale;

/** Text as people type it, brought to one form. */
public final class Words {
  private static final int SHOWN_CHARS = 40;

  private Words() {}

  /** Accents composed, every kind of space or control character a single space, ends trimmed. */
  public static String tidy(String text) {
    return new Key().set(text).toString();
  }

  /** The form in which labels and column names are compared. */
  public static String key(String text) {
    return tidy(text).toLowerCase(Locale.ROOT);
  }

  public static boolean isMissing(String text) {
    return new Key().set(text).isGap();
  }

  /** A short, printable quotation for a message. */
  public static String quote(String text) {
    return "'" + cut(tidy(text), SHOWN_CHARS) + "'";
  }

  /** At most so many characters, and then dots if there were more. */
  public static String cut(String text, int most) {
    return text.codePointCount(0, text.length()) > most
        ? text.substring(0, text.offsetByCodePoints(0, most)) + "..."
        : text;
  }

  /** The first few of many names. */
  public static String some(List<String> names) {
    int shown = Math.min(names.size(), 12);
    return String.join(", ", names.subList(0, shown))
        + (shown < names.size() ? " and " + (names.size() - shown) + " more" : "");
  }
}
