package dev.sprox.data;

/**
 * What a set of nonzero values has in common, which decides its smallest lossless encoding.
 *
 * @param shared the value if all are equal, else NaN
 * @param floats whether every value is a float
 * @param decimals the fewest decimal places that spell every value, or {@link #NOT_DECIMAL}
 * @param largest the largest magnitude, where the values are decimal
 */
record ValueSummary(double shared, boolean floats, int decimals, double largest) {
  static final ValueSummary NONE = new ValueSummary(0, true, 0, 0);

  private static final int NOT_DECIMAL = PowersOfTen.MAX_EXACT + 1;

  /** Floats hold every whole number below this. */
  private static final double WHOLE_FLOATS = 1 << 24;

  static ValueSummary of(double[] values, int count) {
    if (count == 0) {
      return NONE;
    }
    boolean equal = allEqual(values, count);
    int distinct = equal ? 1 : count;
    int decimals = 0;
    int at = 0;
    while (decimals < NOT_DECIMAL
        && (at = firstUnspelled(values, at, distinct, PowersOfTen.exact(decimals))) < distinct) {
      decimals++;
    }
    return new ValueSummary(
        equal ? values[0] : Double.NaN,
        allFloats(values, distinct),
        decimals,
        decimals == NOT_DECIMAL ? 0 : largest(values, distinct));
  }

  ValueSummary and(ValueSummary other) {
    if (shared == 0 || other.shared == 0) {
      return shared == 0 ? other : this;
    }
    return new ValueSummary(
        shared == other.shared ? shared : Double.NaN,
        floats && other.floats,
        Math.max(decimals, other.decimals),
        Math.max(largest, other.largest));
  }

  Encoding encoding() {
    return Double.isNaN(shared) ? encodingWithZeros() : new Encoding(0, shared == 0 ? 1 : shared);
  }

  Encoding encodingWithZeros() {
    if (floats) {
      return new Encoding(Float.BYTES, 1);
    }
    if (decimals < NOT_DECIMAL && largest * PowersOfTen.exact(decimals) < WHOLE_FLOATS) {
      return new Encoding(Float.BYTES, PowersOfTen.exact(decimals));
    }
    return Encoding.DOUBLES;
  }

  private static boolean allEqual(double[] values, int count) {
    double first = values[0];
    for (int at = 1; at < count; at++) {
      if (values[at] != first) {
        return false;
      }
    }
    return true;
  }

  private static boolean allFloats(double[] values, int count) {
    for (int at = 0; at < count; at++) {
      if ((float) values[at] != values[at]) {
        return false;
      }
    }
    return true;
  }

  /** The first value that is not the double nearest to some whole number over {@code power}. */
  private static int firstUnspelled(double[] values, int from, int count, double power) {
    for (int at = from; at < count; at++) {
      // Adding and taking off 1.5·2^52 rounds to a whole number.
      if ((values[at] * power + 0x1.8p52 - 0x1.8p52) / power != values[at]) {
        return at;
      }
    }
    return count;
  }

  private static double largest(double[] values, int count) {
    double largest = 0;
    for (int at = 0; at < count; at++) {
      if (Math.abs(values[at]) > largest) {
        largest = Math.abs(values[at]);
      }
    }
    return largest;
  }
}
