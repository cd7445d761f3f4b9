package dev.sprox.data;

/**
 * The counts that settle where a dataset's arrays lie.
 *
 * @param dense whether every cell has a value, zero or not, and none has an index
 * @param listed the pairs in {@link LabelLists}
 */
record Shape(int rows, int columns, long nonzeros, boolean dense, long listed) {
  /** Dense rows cost a third or less of the time an entry, which is worth this much more memory. */
  private static final double DENSE_ALLOWANCE = 4.0 / 3;

  /** The better layout for values of this kind. */
  static Shape of(int rows, int columns, long nonzeros, ValueSummary values, long listed) {
    double denseBytes = (double) rows * columns * values.encodingWithZeros().bytes();
    double sparseBytes = (double) nonzeros * (Integer.BYTES + values.encoding().bytes());
    boolean dense = nonzeros > 0 && denseBytes <= DENSE_ALLOWANCE * sparseBytes;
    return new Shape(rows, columns, nonzeros, dense, listed);
  }

  long entries() {
    return dense ? (long) rows * columns : nonzeros;
  }

  /** The bytes of each array of a {@link Layout}, without padding. */
  long[] arrayBytes() {
    return new long[] {
      dense ? 0 : 8 * (rows + 1L), 8L * rows, dense ? 0 : 4 * nonzeros, LabelLists.PAIR * listed
    };
  }

  long layoutBytes() {
    long total = 0;
    for (long bytes : arrayBytes()) {
      total += Layout.aligned(bytes);
    }
    return total;
  }
}
