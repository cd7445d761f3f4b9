package dev.sprox.formats;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.hardwood.metadata.LogicalType;
import dev.hardwood.metadata.PhysicalType;
import dev.hardwood.reader.ColumnReader;
import dev.hardwood.reader.Validity;
import dev.sprox.scoring.table.Key;
import dev.sprox.tables.cells.CellText;
import dev.sprox.tables.text.Figures;
import dev.sprox.tables.text.Numbers;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.UUID;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One Parquet column, a batch at a time. Each cell reads as it would from the same table as CSV.
 */
final class ParquetColumn {
  private static final int JULIAN_DAY_OF_1970 = 2_440_588;

  private final ColumnReader reader;
  private final Numbers style;
  private final PhysicalType physical;
  private final @Nullable LogicalType logical;
  private final Kind kind;
  private final boolean firstVersion;
  private final @Nullable ZoneId zone;

  /** A duration's unit. It is read in seconds. */
  private final @Nullable ChronoUnit tick;

  private Validity present = Validity.NO_NULLS;
  private double[] numbers = new double[0];
  private long[] integers = new long[0];
  private byte[] bytes = new byte[0];
  private int[] starts = new int[0];
  private char[] chars = new char[64];

  private enum Kind {
    INTEGER,
    REAL,
    STRING,
    TRUTH,
    OTHER_TEXT
  }

  ParquetColumn(ColumnReader reader, Numbers style, ArrowTypes arrow, boolean firstVersion) {
    this.firstVersion = firstVersion;
    zone = firstVersion ? null : arrow.zones().get(reader.getColumnSchema().name());
    tick = firstVersion ? null : arrow.durations().get(reader.getColumnSchema().name());
    this.reader = reader;
    this.style = style;
    physical = reader.getColumnSchema().type();
    logical = reader.getColumnSchema().logicalType();
    kind =
        switch (logical) {
          case LogicalType.DecimalType _, LogicalType.Float16Type _ -> Kind.REAL;
          case LogicalType.DateType _,
              LogicalType.TimeType _,
              LogicalType.TimestampType _,
              LogicalType.UuidType _ ->
              Kind.OTHER_TEXT;
          case null, default ->
              switch (physical) {
                case INT32, INT64 -> tick == null ? Kind.INTEGER : Kind.REAL;
                case FLOAT, DOUBLE -> Kind.REAL;
                case BYTE_ARRAY, FIXED_LEN_BYTE_ARRAY -> Kind.STRING;
                case BOOLEAN -> Kind.TRUTH;
                case INT96 -> Kind.OTHER_TEXT;
              };
        };
  }

  /** Takes over the reader's present batch. */
  void takeBatch(int size) {
    present = reader.getLeafValidity();
    numbers = numbers.length < size ? new double[size] : numbers;
    integers = integers.length < size ? new long[size] : integers;
    fetch(size);
    if (logical instanceof LogicalType.DecimalType decimal) {
      Arrays.setAll(
          numbers,
          at ->
              at < size && present.isNotNull(at) ? decimal(at, decimal.scale()).doubleValue() : 0);
    } else if (logical instanceof LogicalType.Float16Type) {
      Arrays.setAll(
          numbers,
          at ->
              at < size && present.isNotNull(at)
                  ? Float.float16ToFloat(littleEndian(at).getShort())
                  : 0);
    } else if (tick != null) {
      double ticksPerSecond = 1e9 / tick.getDuration().toNanos();
      Arrays.setAll(numbers, at -> integers[at] / ticksPerSecond);
    } else if (kind == Kind.INTEGER) {
      double wrap = isUnsigned() ? 0x1p64 : 0;
      for (int at = 0; at < size; at++) {
        numbers[at] = integers[at] + (integers[at] < 0 ? wrap : 0);
      }
    } else if (kind != Kind.REAL) {
      Arrays.fill(numbers, Double.NaN);
    }
    for (int at = 0; present.hasNulls() && at < size; at++) {
      numbers[at] = present.isNull(at) ? Double.NaN : numbers[at];
    }
  }

  private void fetch(int size) {
    switch (physical) {
      case DOUBLE -> System.arraycopy(reader.getDoubles(), 0, numbers, 0, size);
      case INT64 -> System.arraycopy(reader.getLongs(), 0, integers, 0, size);
      case FLOAT -> {
        float[] floats = reader.getFloats();
        for (int at = 0; at < size; at++) {
          numbers[at] = floats[at];
        }
      }
      case INT32 -> {
        int[] ints = reader.getInts();
        long mask = isUnsigned() ? 0xffffffffL : -1;
        for (int at = 0; at < size; at++) {
          integers[at] = ints[at] & mask;
        }
      }
      case BOOLEAN -> {
        boolean[] truths = reader.getBooleans();
        for (int at = 0; at < size; at++) {
          integers[at] = truths[at] ? 1 : 0;
        }
      }
      case BYTE_ARRAY, FIXED_LEN_BYTE_ARRAY, INT96 -> {
        bytes = reader.getBinaryValues();
        starts = reader.getBinaryOffsets();
      }
    }
  }

  private boolean isUnsigned() {
    return logical instanceof LogicalType.IntType type && !type.isSigned();
  }

  private BigDecimal decimal(int at, int scale) {
    return physical == PhysicalType.INT32 || physical == PhysicalType.INT64
        ? BigDecimal.valueOf(integers[at], scale)
        : new BigDecimal(new BigInteger(bytes, starts[at], starts[at + 1] - starts[at]), scale);
  }

  /** With the digits that its own precision calls for. */
  private String realText(int at) {
    if (logical instanceof LogicalType.DecimalType type) {
      BigDecimal exact = decimal(at, type.scale());
      return firstVersion && exact.precision() <= MathContext.DECIMAL64.getPrecision()
          ? Figures.exact(numbers[at])
          : exact.toPlainString();
    } else if (firstVersion) {
      return Figures.exact(numbers[at]);
    } else if (logical instanceof LogicalType.Float16Type && Double.isFinite(numbers[at])) {
      float half = (float) numbers[at];
      return IntStream.iterate(1, digits -> digits + 1)
          .mapToObj(digits -> new BigDecimal(half).round(new MathContext(digits)).floatValue())
          .filter(near -> Float.float16ToFloat(Float.floatToFloat16(near)) == half)
          .findFirst()
          .map(near -> CellText.of(near.floatValue()))
          .orElseThrow();
    }
    return physical == PhysicalType.FLOAT
        ? CellText.of((float) numbers[at])
        : CellText.of(numbers[at]);
  }

  private ByteBuffer littleEndian(int at) {
    return ByteBuffer.wrap(bytes, starts[at], starts[at + 1] - starts[at])
        .order(ByteOrder.LITTLE_ENDIAN);
  }

  double number(int at) {
    if (kind != Kind.STRING || present.isNull(at)) {
      return numbers[at];
    }
    int length = widen(at);
    return length < 0 ? style.parse(text(at)) : style.parse(chars, 0, length);
  }

  Key text(int at, Key into) {
    if (present.isNull(at)) {
      return into.clear();
    } else if (kind == Kind.INTEGER && integers[at] >= 0) {
      return into.clear().append(integers[at]);
    }
    int length = kind == Kind.STRING ? widen(at) : -1;
    return length < 0 ? into.set(text(at)) : into.set(chars, 0, length);
  }

  /** Copies a string to the characters and returns its length, or -1 if it is not ASCII. */
  private int widen(int at) {
    int from = starts[at];
    int length = starts[at + 1] - from;
    chars = length < chars.length - 1 ? chars : new char[2 * length];
    int signs = 0;
    byte[] source = bytes;
    char[] into = chars;
    for (int i = 0; i != length; i = (i + 1) & Integer.MAX_VALUE) { // masked against unrolling
      into[i] = (char) source[from + i];
      signs |= source[from + i];
    }
    chars[length] = 0;
    return signs < 0 ? -1 : length;
  }

  String text(int at) {
    if (present.isNull(at)) {
      return "";
    }
    return switch (kind) {
      case INTEGER ->
          isUnsigned() ? Long.toUnsignedString(integers[at]) : Long.toString(integers[at]);
      case REAL -> Double.isNaN(numbers[at]) ? "" : realText(at);
      case STRING -> new String(bytes, starts[at], starts[at + 1] - starts[at], UTF_8);
      case TRUTH -> integers[at] == 0 ? "false" : "true";
      case OTHER_TEXT -> otherText(at);
    };
  }

  /** A timestamp is in its column's zone, or else in UTC. */
  private String otherText(int at) {
    return switch (logical) {
      case LogicalType.DateType _ -> LocalDate.ofEpochDay(integers[at]).toString();
      case LogicalType.TimeType type -> {
        LocalTime time = LocalTime.MIN.plus(integers[at], unit(type.unit()));
        yield firstVersion ? time.toString() : CellText.of(time);
      }
      case LogicalType.TimestampType type ->
          local(Instant.EPOCH.plus(integers[at], unit(type.unit())));
      case LogicalType.UuidType _ -> {
        ByteBuffer halves = littleEndian(at).order(ByteOrder.BIG_ENDIAN);
        yield new UUID(halves.getLong(), halves.getLong()).toString();
      }
      case null, default -> {
        ByteBuffer int96 = littleEndian(at);
        Instant time = Instant.EPOCH.plusNanos(int96.getLong());
        yield local(time.plus((long) int96.getInt() - JULIAN_DAY_OF_1970, ChronoUnit.DAYS));
      }
    };
  }

  private String local(Instant time) {
    return zone == null
        ? time.toString()
        : java.time.format.DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(time.atZone(zone));
  }

  private static ChronoUnit unit(LogicalType.TimeUnit unit) {
    return switch (unit) {
      case MILLIS -> ChronoUnit.MILLIS;
      case MICROS -> ChronoUnit.MICROS;
      case NANOS -> ChronoUnit.NANOS;
    };
  }
}
