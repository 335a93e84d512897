package io.reldas.graph.internal.value;

import io.reldas.metadata.ValueType;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Lossless conversion to the date and time kinds. Nothing here depends on the JVM's time zone. */
final class Temporals {
  /** Dates that engines store and java.time cannot: infinity, and MariaDB's zero parts. */
  private static final Pattern ENGINE_DATE =
      Pattern.compile(
          "-?infinity|(\\d{4}-00-\\d\\d|\\d{4}-\\d\\d-00)( \\d\\d:\\d\\d:\\d\\d(\\.\\d{1,6})?)?");

  /** 24:00, and MariaDB's negative and long times. */
  private static final Pattern ENGINE_TIME =
      Pattern.compile(
          "(-\\d{1,3}|2[4-9]|[3-9]\\d|\\d{3}):[0-5]\\d(:[0-5]\\d(\\.\\d{1,6})?)?([+-]\\d\\d(:\\d\\d){0,2})?");

  private static final Pattern SHORT_OFFSET = Pattern.compile("(:\\d\\d(?:\\.\\d+)?[+-]\\d\\d)$");

  private Temporals() {}

  /** The java.time form of the older and zoned classes; anything else unchanged. */
  @SuppressWarnings("JavaUtilDate") // Users' values may be of these classes.
  static Object adopt(Object value) {
    if (value instanceof java.sql.Timestamp timestamp) {
      return timestamp.toLocalDateTime();
    }
    if (value instanceof java.sql.Date date) {
      return date.toLocalDate();
    }
    if (value instanceof java.sql.Time time) {
      // Its own toLocalTime drops the milliseconds.
      return time.toLocalTime().withNano(Math.floorMod(time.getTime(), 1000) * 1_000_000);
    }
    if (value instanceof java.util.Date date) {
      return date.toInstant().atOffset(ZoneOffset.UTC);
    }
    if (value instanceof Instant instant) {
      try {
        return instant.atOffset(ZoneOffset.UTC);
      } catch (DateTimeException outOfRange) {
        throw new ConversionException(instant + " is beyond the range of dates");
      }
    }
    return value instanceof ZonedDateTime zoned ? zoned.toOffsetDateTime() : value;
  }

  static @Nullable Object convert(Object value, ValueType type) {
    if (value instanceof String text) {
      return text.length() > 64 ? null : parse(text.strip(), type);
    }
    if (value instanceof LocalDate date && type == ValueType.TIMESTAMP) {
      return date.atStartOfDay();
    }
    if (value instanceof LocalDateTime moment && type == ValueType.DATE) {
      return moment.toLocalTime().equals(LocalTime.MIDNIGHT) ? moment.toLocalDate() : null;
    }
    return null;
  }

  private static @Nullable Object parse(String text, ValueType type) {
    boolean timeOnly = type == ValueType.TIME || type == ValueType.TIME_TZ;
    if ((timeOnly ? ENGINE_TIME : ENGINE_DATE).matcher(text).matches()) {
      return text;
    }
    String iso = SHORT_OFFSET.matcher(text.replace(' ', 'T')).replaceFirst("$1:00");
    try {
      return switch (type) {
        case TIME -> LocalTime.parse(iso);
        case TIME_TZ -> OffsetTime.parse(iso);
        case TIMESTAMP_TZ -> OffsetDateTime.parse(iso);
        default -> {
          Object parsed = iso.indexOf('T') < 0 ? LocalDate.parse(iso) : LocalDateTime.parse(iso);
          yield type.javaClass().isInstance(parsed) ? parsed : convert(parsed, type);
        }
      };
    } catch (DateTimeException malformed) {
      return null;
    }
  }
}
