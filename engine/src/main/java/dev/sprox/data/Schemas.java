package dev.sprox.data;

import dev.sprox.Schema;
import dev.sprox.scoring.internal.StoredSchema;

/** Between the API's schema and the one of files and of the scoring module. */
public final class Schemas {
  private Schemas() {}

  public static StoredSchema stored(Schema schema) {
    return new StoredSchema(
        schema.indexBase(), schema.columnNames(), schema.labelNames(), schema.metadata());
  }

  public static Schema of(StoredSchema stored) {
    return Schema.plain()
        .indexBase(stored.indexBase())
        .columnNames(stored.columnNames())
        .labelNames(stored.labelNames())
        .metadata(stored.metadata());
  }
}
