package dev.sprox.scoring.table;

import java.text.Normalizer;
import java.util.Arrays;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Pattern;

/**
 * Reusable text in the form in which it is compared: accents composed, each run of spaces and
 * control characters a single space, and the ends trimmed. Once it has grown, only text with a
 * separate accent allocates.
 */
public final class Key implements CharSequence {
  private static final String[] GAPS = {"na", "n/a", "#n/a", "nan", "null", "?"};
  private static final String[] GAPS_AMONG_NUMBERS = {"none", "-", "."};

  /**
   * What databases, pandas and spreadsheets write. These match in one letter case, as Nat is a
   * name.
   */
  private static final String[] WRITTEN_GAPS = {
    "\\N", "<NA>", "NaT", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!", "#NA", "-nan"
  };

  private static final String[] TRUTH_VALUES = {"true", "false", "yes", "no"};
  private static final int LONGEST_SPECIAL_WORD = 5;
  private static final Pattern DECIMAL =
      Pattern.compile("[-+]?+(\\d++\\.?+\\d*+|\\.\\d++)([eE][-+]?\\d++)?");

  /** So many digits and their power of ten are exact doubles, so one division rounds right. */
  private static final int EXACT_DIGITS = 15;

  /** Random, so that collisions in a vocabulary do not depend on the data alone. */
  private static final long BASE = ThreadLocalRandom.current().nextLong() | 1;

  char[] chars = new char[16];
  int length;

  /** What the one pass of a plain copy has found out. Any change forgets it. */
  private boolean hashed;

  private boolean lowerCase;
  private long polynomial;

  public Key set(CharSequence text) {
    clear().append(text);
    return tidy();
  }

  public Key set(char[] text, int from, int to) {
    clear().reserve(to - from);
    char[] into = chars;
    int unusual = 0;
    int noCapital = -1;
    int previous = ' ';
    long hash = 0;
    int size = 0;
    // Without a branch: a sign bit records what is not printable ASCII with single spaces.
    // The mask keeps the compiler from unrolling, which costs more than it saves on short cells.
    for (int at = from; at != to; at = (at + 1) & Integer.MAX_VALUE) {
      char c = text[at];
      into[size++] = c;
      unusual |= (c - ' ') | ('~' - c) | (c + previous - 2 * ' ' - 1);
      noCapital &= (c - 'A') | ('Z' - c);
      hash = (hash + c) * BASE;
      previous = c;
    }
    length = size;
    if (unusual < 0 || previous == ' ') {
      return tidy();
    }
    polynomial = hash;
    hashed = true;
    lowerCase = noCapital < 0;
    return this;
  }

  private Key tidy() {
    int kept = 0;
    boolean gap = false;
    boolean composed = true;
    for (int at = 0; at < length; at++) {
      char c = chars[at];
      if (c <= ' ' || (c >= 0x7f && isBlank(c))) {
        gap = kept > 0;
        continue;
      } else if (gap) {
        chars[kept++] = ' ';
        gap = false;
      }
      chars[kept++] = c;
      composed &= c < 0x300 || !composes(c);
    }
    length = kept;
    if (!composed) {
      String whole = Normalizer.normalize(toString(), Normalizer.Form.NFC);
      clear().append(whole);
    }
    return this;
  }

  private static boolean isBlank(char c) {
    return Character.isSpaceChar(c) || Character.isISOControl(c) || c == '\ufeff';
  }

  /** Combining accents, Arabic hamzas, Hangul letters, letterlike signs and kana voicing marks. */
  private static boolean composes(char c) {
    return c <= 0x36f
        || (c >= 0x653 && c <= 0x655)
        || (c >= 0x1161 && c <= 0x11c2)
        || (c >= 0x2126 && c <= 0x212b)
        || c == 0x3099
        || c == 0x309a;
  }

  public Key toLowerCase() {
    if (lowerCase) {
      return this;
    }
    hashed = false;
    for (int at = 0; at < length; at++) {
      char c = chars[at];
      chars[at] =
          c >= 0x80 ? Character.toLowerCase(c) : (char) (c - 'A') < 26 ? (char) (c + 32) : c;
    }
    return this;
  }

  /**
   * Brings a category to its one spelling, in which 7.0 is 7. Strictly, only true, false, yes and
   * no lose their letter case. Loosely all words do, and NA and its kin are empty.
   */
  public Key toCategory(boolean loosely) {
    if (loosely && isWrittenGap()) {
      return clear();
    }
    return dropPointZero(length > 0 && chars[0] == '-' ? 1 : 0).toFirstCategory(loosely);
  }

  /**
   * The same for an encoding of version 1, which knew fewer gaps, and kept 7.0 apart unless loose.
   */
  Key toFirstCategory(boolean loosely) {
    if (!loosely) {
      return !lowerCase && isOneOf(TRUTH_VALUES) ? toLowerCase() : this;
    }
    return isOneOf(GAPS) ? clear() : dropPointZero(0).toLowerCase();
  }

  private Key dropPointZero(int firstDigit) {
    boolean whole = length > 2 + firstDigit && chars[length - 2] == '.' && chars[length - 1] == '0';
    for (int at = firstDigit; whole && at < length - 2; at++) {
      whole = (char) (chars[at] - '0') < 10;
    }
    if (whole) {
      length -= 2;
      hashed = false;
    }
    return this;
  }

  /** Whether this stands for a missing number. */
  public boolean isGap() {
    return length == 0 || isOneOf(GAPS) || isOneOf(GAPS_AMONG_NUMBERS) || isWrittenGap();
  }

  private boolean isWrittenGap() {
    boolean possible =
        length > 1
            && (chars[0] == '#'
                || chars[0] == '<'
                || chars[0] == '\\'
                || chars[0] == '-'
                || (chars[0] == 'N' && length == 3));
    for (int i = 0; possible && i < WRITTEN_GAPS.length; i++) {
      if (WRITTEN_GAPS[i].contentEquals(this)) {
        return true;
      }
    }
    return false;
  }

  private boolean isOneOf(String[] words) {
    for (int i = 0; length <= LONGEST_SPECIAL_WORD && i < words.length; i++) {
      String word = words[i];
      boolean same = word.length() == length;
      for (int at = 0; same && at < length; at++) {
        same = (chars[at] | 0x20) == word.charAt(at);
      }
      if (same) {
        return true;
      }
    }
    return false;
  }

  /** Reads a number with a decimal point, correctly rounded. Anything else gives NaN. */
  public double toNumber() {
    int first = length > 0 && (chars[0] == '-' || chars[0] == '+') ? 1 : 0;
    long digits = 0;
    int count = 0;
    double scale = 0;
    for (int at = first; at < length; at++) {
      if ((char) (chars[at] - '0') < 10 && count++ < EXACT_DIGITS) {
        digits = 10 * digits + chars[at] - '0';
        scale *= 10;
      } else if (chars[at] == '.' && scale == 0) {
        scale = 1;
      } else {
        return DECIMAL.matcher(this).matches() ? Double.parseDouble(toString()) : Double.NaN;
      }
    }
    return count == 0 ? Double.NaN : digits / Math.max(scale, 1) * (chars[0] == '-' ? -1 : 1);
  }

  public Key clear() {
    length = 0;
    hashed = false;
    lowerCase = false;
    return this;
  }

  Key append(CharSequence text) {
    reserve(text.length());
    for (int at = 0; at < text.length(); at++) {
      chars[length++] = text.charAt(at);
    }
    return this;
  }

  Key append(char[] text, int from, int to) {
    reserve(to - from);
    System.arraycopy(text, from, chars, length, to - from);
    length += to - from;
    return this;
  }

  /** Appends a number's decimal digits. */
  public Key append(long number) {
    int size = number < 0 ? 2 : 1;
    for (long rest = number / 10; rest != 0; rest /= 10) {
      size++;
    }
    reserve(size);
    chars[length] = '-';
    length += size;
    int at = length;
    long rest = number;
    do {
      chars[--at] = (char) ('0' + Math.abs(rest % 10));
      rest /= 10;
    } while (rest != 0);
    return this;
  }

  private void reserve(int more) {
    hashed = false;
    lowerCase = false;
    if (length + more > chars.length) {
      chars = Arrays.copyOf(chars, Math.max(length + more, 2 * chars.length));
    }
  }

  /** A hash that differs from one JVM to the next. */
  long hash() {
    return mixed(hashed ? polynomial : polynomial(BASE));
  }

  /** A hash that is the same in every run. */
  public long fingerprint() {
    return mixed(polynomial(0x100000001b3L));
  }

  private long polynomial(long base) {
    long hash = 0;
    for (int at = 0; at < length; at++) {
      hash = (hash + chars[at]) * base;
    }
    return hash;
  }

  private static long mixed(long hash) {
    return (hash ^ hash >>> 32) * 0x9e3779b97f4a7c15L;
  }

  @Override
  public int length() {
    return length;
  }

  @Override
  public char charAt(int index) {
    return chars[index];
  }

  @Override
  public CharSequence subSequence(int start, int end) {
    return toString().substring(start, end);
  }

  @Override
  public String toString() {
    return new String(chars, 0, length);
  }
}
