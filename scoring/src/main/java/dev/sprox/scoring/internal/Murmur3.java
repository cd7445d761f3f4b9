package dev.sprox.scoring.internal;

/**
 * Appleby's MurmurHash3 (x86, 32 bits, seed 0) of text as UTF-8, fed in parts without allocating.
 */
public final class Murmur3 {
  private int hash;
  private int word;
  private int length;

  public Murmur3 add(CharSequence text) {
    for (int at = 0, point; at < text.length(); at += Character.charCount(point)) {
      point = Character.codePointAt(text, at);
      int following = point < 0x80 ? 0 : point < 0x800 ? 1 : point < 0x10000 ? 2 : 3;
      addByte(following == 0 ? point : ((0xFF80 >> following) & 0xFF) | (point >> (6 * following)));
      while (following-- > 0) {
        addByte(0x80 | ((point >> (6 * following)) & 0x3F));
      }
    }
    return this;
  }

  /** The hash of all that was added. The next text starts afresh. */
  public int finish() {
    int mixed = hash ^ scramble(word) ^ length;
    hash = 0;
    word = 0;
    length = 0;
    mixed = (mixed ^ mixed >>> 16) * 0x85ebca6b;
    mixed = (mixed ^ mixed >>> 13) * 0xc2b2ae35;
    return mixed ^ mixed >>> 16;
  }

  private void addByte(int next) {
    word |= next << (8 * (length++ & 3));
    if ((length & 3) == 0) {
      hash = Integer.rotateLeft(hash ^ scramble(word), 13) * 5 + 0xe6546b64;
      word = 0;
    }
  }

  private static int scramble(int bytes) {
    return Integer.rotateLeft(bytes * 0xcc9e2d51, 15) * 0x1b873593;
  }
}
