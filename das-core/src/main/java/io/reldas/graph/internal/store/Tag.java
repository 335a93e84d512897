package io.reldas.graph.internal.store;

import io.reldas.DasException;
import io.reldas.graph.internal.PendingKey;
import io.reldas.graph.internal.value.Conversions;
import io.reldas.graph.internal.value.ShownAndStored;
import io.reldas.graph.internal.value.Values;
import io.reldas.metadata.ValueType;
import java.math.BigDecimal;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** The kinds of stored value. A tag's code is part of the format and never changes. */
enum Tag {
  UNSET(0),
  NULL(1),
  /**
   * The same as a value known from elsewhere: the container's key, or the object's own slot. In an
   * array of values, this constant stands for such a value.
   */
  IMPLIED(2),
  FALSE(3),
  TRUE(4),
  INT(5),
  LONG(6),
  BIG_INTEGER(7),
  DECIMAL(8),
  BIG_DECIMAL(9),
  FLOAT(10),
  DOUBLE(11),
  TEXT(12),
  BYTES(13),
  DATE(14),
  TIME(15),
  TIME_TZ(16),
  TIMESTAMP(17),
  TIMESTAMP_TZ(18),
  UUID(19),
  LIST(20),
  SHOWN(21),
  PENDING(22);

  static final int BITS = 5;
  private static final @Nullable Tag[] BY_CODE = new Tag[1 << BITS];
  private static final int DIGITS_IN_LONG = 18;

  static {
    for (Tag tag : values()) {
      BY_CODE[tag.code] = tag;
    }
  }

  final int code;

  Tag(int code) {
    this.code = code;
  }

  /** The tag in the low bits of a run's header, or null. */
  static @Nullable Tag inHeader(long header) {
    return BY_CODE[(int) header & (BY_CODE.length - 1)];
  }

  static Tag of(@Nullable Object value) {
    if (value instanceof String) {
      return TEXT;
    }
    if (value instanceof Integer) {
      return INT;
    }
    if (value == null || value == Values.NULL) {
      return value == null ? UNSET : NULL;
    }
    if (value == IMPLIED) {
      return IMPLIED;
    }
    if (value instanceof Long) {
      return LONG;
    }
    if (value instanceof Boolean flag) {
      return flag ? TRUE : FALSE;
    }
    if (value instanceof BigDecimal number) {
      return number.precision() <= DIGITS_IN_LONG ? DECIMAL : BIG_DECIMAL;
    }
    if (value instanceof ShownAndStored || value instanceof PendingKey) {
      return value instanceof ShownAndStored ? SHOWN : PENDING;
    }
    return ofOther(value);
  }

  private static Tag ofOther(Object value) {
    ValueType type = Conversions.typeOf(value.getClass());
    return switch (type != null
        ? type
        : value instanceof List<?> ? ValueType.ARRAY : ValueType.ANY) {
      case BIG_INTEGER -> BIG_INTEGER;
      case FLOAT -> FLOAT;
      case DOUBLE -> DOUBLE;
      case BYTES -> BYTES;
      case DATE -> DATE;
      case TIME -> TIME;
      case TIME_TZ -> TIME_TZ;
      case TIMESTAMP -> TIMESTAMP;
      case TIMESTAMP_TZ -> TIMESTAMP_TZ;
      case UUID -> UUID;
      case ARRAY -> LIST;
      default ->
          throw new DasException(
              "A " + value.getClass().getName() + " is not a column value and cannot be stored");
    };
  }
}
