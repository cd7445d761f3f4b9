package dev.sprox.formats;

import dev.sprox.tables.source.Source;
import dev.sprox.tables.text.Words;
import java.nio.ByteBuffer;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.arrow.flatbuf.Duration;
import org.apache.arrow.flatbuf.Field;
import org.apache.arrow.flatbuf.Message;
import org.apache.arrow.flatbuf.Schema;
import org.apache.arrow.flatbuf.Timestamp;
import org.apache.arrow.flatbuf.Type;

/** What only the Arrow schema of a Parquet file says of its columns, by their names. */
record ArrowTypes(Map<String, ZoneId> zones, Map<String, ChronoUnit> durations) {
  static final ArrowTypes NONE = new ArrowTypes(Map.of(), Map.of());

  private static final List<ChronoUnit> UNITS =
      List.of(ChronoUnit.SECONDS, ChronoUnit.MILLIS, ChronoUnit.MICROS, ChronoUnit.NANOS);

  static ArrowTypes of(Map<String, String> metadata, Source source) {
    String stored = metadata.get("ARROW:schema");
    if (stored == null) {
      return NONE;
    }
    ByteBuffer bytes = ByteBuffer.wrap(Base64.getMimeDecoder().decode(stored));
    bytes.position(bytes.getInt(0) == -1 ? 8 : 4); // A continuation mark, and the message's length.
    Schema schema = new Schema();
    Message.getRootAsMessage(bytes).header(schema);
    ArrowTypes types = new ArrowTypes(new HashMap<>(), new HashMap<>());
    for (int place = 0; place < schema.fieldsLength(); place++) {
      Field field = schema.fields(place);
      if (field.typeType() == Type.Duration) {
        types.durations.put(
            field.name(), UNITS.get(((Duration) field.type(new Duration())).unit()));
      } else if (field.typeType() == Type.Timestamp) {
        String zone =
            Objects.requireNonNullElse(((Timestamp) field.type(new Timestamp())).timezone(), "");
        try {
          if (!zone.isEmpty()) {
            types.zones.put(field.name(), ZoneId.of(zone));
          }
        } catch (DateTimeException _) {
          source.note(
              "column "
                  + Words.tidy(field.name())
                  + " is read in UTC, as its zone "
                  + Words.quote(zone)
                  + " is unknown");
        }
      }
    }
    return types;
  }
}
