package dev.sprox.scoring.table;

/**
 * Steps through a text's words, and its pairs of neighbouring words. A word is a run of letters,
 * digits and their marks. A currency sign, an emoji, and each character of a script that is written
 * without spaces is a word by itself, so that the pairs of such a script are its bigrams.
 */
public final class WordCursor {
  /** Longer runs are cut, which bounds the size of a vocabulary. */
  private static final int LONGEST_WORD = 40;

  private final Key word = new Key();
  private Key text = new Key();
  private int at;
  private int start;
  private int end;
  private int previousStart;
  private int previousEnd;
  private boolean pairIsDue;

  /** The text must stay unchanged while it is read. */
  public void reset(Key lowerCase) {
    text = lowerCase;
    at = 0;
    start = 0;
    end = 0;
    pairIsDue = false;
  }

  /** Moves to the next word or pair, and returns whether there is one. */
  public boolean next() {
    if (pairIsDue) {
      pairIsDue = false;
      word.clear().append(text.chars, previousStart, previousEnd).append(" ");
      word.append(text.chars, start, end);
      return true;
    }
    previousStart = start;
    previousEnd = end;
    while (at < text.length) {
      start = at;
      int first = Character.codePointAt(text.chars, at, text.length);
      at += Character.charCount(first);
      if (standsAlone(first)) {
        return found(at);
      } else if (Character.isLetterOrDigit(first)) {
        return found(skipWord());
      }
    }
    return false;
  }

  /** Returns where the word is cut. */
  private int skipWord() {
    int cut = at;
    while (at < text.length) {
      int next = Character.codePointAt(text.chars, at, text.length);
      if (!(Character.isLetterOrDigit(next) || isMark(next)) || standsAlone(next)) {
        break;
      }
      at += Character.charCount(next);
      cut = at - start <= LONGEST_WORD ? at : cut;
    }
    return cut;
  }

  private boolean found(int wordEnd) {
    end = wordEnd;
    pairIsDue = previousEnd > 0;
    word.clear().append(text.chars, start, end);
    return true;
  }

  /** The present word or pair; reused. */
  public Key word() {
    return word;
  }

  private static boolean isMark(int c) {
    return c >= 0x300
        && (Character.getType(c) == Character.NON_SPACING_MARK
            || Character.getType(c) == Character.COMBINING_SPACING_MARK);
  }

  private static boolean standsAlone(int c) {
    if (c < 0x80) {
      return c == '$';
    }
    int type = Character.getType(c);
    return type == Character.CURRENCY_SYMBOL || type == Character.OTHER_SYMBOL || isUnspaced(c);
  }

  /** Thai, Lao, kana and Chinese characters. */
  public static boolean isUnspaced(int c) {
    return c >= 0xe00 && (c < 0xf00 || (c > 0x3040 && c < 0x3100) || Character.isIdeographic(c));
  }
}
