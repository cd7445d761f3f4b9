package dev.sprox.data;

import dev.sprox.scoring.internal.WeightTable;

/** The sizes past which input is refused. */
public final class Limits {
  public static final int COLUMNS = WeightTable.MAX_COLUMNS;
  public static final int ROWS = Integer.MAX_VALUE - 8;
  static final int LINE_BYTES =
      (int) Math.min(64, Math.max(1, Runtime.getRuntime().maxMemory() >> 24)) << 20;

  /** A gzip stream may inflate to this many bytes, plus {@link #INFLATION} times its own size. */
  static final long FREELY_INFLATED_BYTES = 1L << 30;

  static final int INFLATION = 200;

  private Limits() {}
}
