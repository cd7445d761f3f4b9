package dev.sprox.tables.source;

import dev.sprox.SproxException;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The lines of a text, with their numbers. */
public final class Lines {
  private final Source source;
  private final Reader text;
  private char[] buffer = new char[1 << 16];
  private int limit;
  private boolean afterReturn;
  private long number;

  /** The current line lies from start to end. */
  private int start;

  private int end;

  public Lines(Source source, Reader text) {
    this.source = source;
    this.text = text;
    end = -1;
  }

  /** Moves to the next line, and returns whether there is one. */
  private boolean advance() {
    start = Math.min(end + 1, limit);
    if (afterReturn && (start < limit || readMore()) && buffer[start] == '\n') {
      start++;
    }
    int length = scan(start) - start;
    while (start + length == limit && readMore()) {
      length = scan(start + length) - start;
    }
    end = start + length;
    if (end == limit && length == 0) {
      return false;
    }
    afterReturn = end < limit && buffer[end] == '\r';
    number++;
    return true;
  }

  /** The place of the next line end, or the limit. */
  private int scan(int from) {
    char[] chars = buffer;
    for (int at = from, to = limit; at < to; at++) {
      if (chars[at] == '\n' || chars[at] == '\r') {
        return at;
      }
    }
    return limit;
  }

  /** Moves the current line to the front of the buffer, and reads on behind it. */
  private boolean readMore() {
    if (start > 0) {
      System.arraycopy(buffer, start, buffer, 0, limit - start);
      limit -= start;
      start = 0;
    } else if (limit > Limits.LINE_CHARS) {
      throw source.error(
          number + 1, "the line is longer than the limit of " + Limits.LINE_CHARS + " characters");
    } else if (limit == buffer.length) {
      buffer = Arrays.copyOf(buffer, Math.min(2 * limit, Limits.LINE_CHARS + 1));
    }
    try {
      int count = text.read(buffer, limit, buffer.length - limit);
      limit += Math.max(count, 0);
      return count > 0;
    } catch (IOException e) {
      throw source.error("cannot read: " + e.getMessage());
    }
  }

  /** The next line that is not blank, trimmed, or null at the end. */
  public @Nullable String next() {
    while (advance()) {
      String trimmed = new String(buffer, start, end - start).replace('\u00a0', ' ').strip();
      if (!trimmed.isEmpty()) {
        return trimmed;
      }
    }
    return null;
  }

  public long number() {
    return number;
  }

  public SproxException error(String cause) {
    return source.error(number, cause);
  }

  /** The words of a trimmed line. */
  public static List<String> words(String line) {
    List<String> words = new ArrayList<>(3);
    int start = 0;
    for (int at = 0; at <= line.length(); at++) {
      if (at == line.length() || line.charAt(at) <= ' ') {
        if (at > start) {
          words.add(line.substring(start, at));
        }
        start = at + 1;
      }
    }
    return words;
  }
}
