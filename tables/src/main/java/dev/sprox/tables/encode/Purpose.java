package dev.sprox.tables.encode;

/** How freely a table may be read. */
public enum Purpose {
  /** Every column as it stands, unless a flag says otherwise. */
  TRAIN,

  /** The same, but the label may be absent. */
  DESCRIBE,

  /** Each column is prepared as its content suggests. */
  FIT
}
