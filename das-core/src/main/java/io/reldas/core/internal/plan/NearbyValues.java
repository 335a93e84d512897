package io.reldas.core.internal.plan;

import io.reldas.metadata.internal.catalog.SqlType;
import io.reldas.metadata.internal.catalog.TableFacts.ColumnFacts;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.sql.Types;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.temporal.ChronoUnit;
import java.time.temporal.Temporal;
import java.time.temporal.TemporalQueries;
import java.util.Objects;
import java.util.UUID;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Counts up and down from a value that a column holds. What is near an accepted value, and looks
 * like it, has the best chance of passing the column's checks.
 */
final class NearbyValues {
  private static final long MAX_DAYS = 100_000;
  private static final long MAX_SECONDS = 100_000_000;

  /**
   * The types that accept any text. Enums, ranges and the like are read as text too, but do not.
   */
  private static final Pattern FREE_TEXT = Pattern.compile(".*(char|text|clob).*");

  private NearbyValues() {}

  /** Whether there is any value next to this one. */
  static boolean exist(Object sample, ColumnFacts column) {
    return at(sample, 1, column) != null || at(sample, -1, column) != null;
  }

  /** The value some steps from a sample, in the sample's class; null past the end of the type. */
  static @Nullable Object at(Object sample, long steps, ColumnFacts column) {
    if (sample instanceof Number number) {
      return number(number, steps, column.type());
    }
    if (sample instanceof String text) {
      // SQLite, whose types have no JDBC counterpart, takes text in any column.
      boolean free =
          (column.type().jdbcType() == Types.OTHER && column.type().precision() == 0)
              || FREE_TEXT
                  .matcher(Objects.toString(column.castName(), column.type().name()))
                  .matches();
      return free ? text(text, steps, column.type().precision()) : null;
    }
    if (sample instanceof LocalDate date) {
      return Math.abs(steps) < MAX_DAYS && !isEndless(date) ? date.plusDays(steps) : null;
    }
    if (sample instanceof Temporal time) {
      long limit = time instanceof LocalTime ? Duration.ofDays(1).toSeconds() : MAX_SECONDS;
      return Math.abs(steps) < limit && !isEndless(time)
          ? time.plus(steps, ChronoUnit.SECONDS)
          : null;
    }
    if (sample instanceof UUID id) {
      return new UUID(id.getMostSignificantBits(), id.getLeastSignificantBits() + steps);
    }
    return sample instanceof byte[] bytes && steps > 0 ? bytes(bytes, steps) : null;
  }

  /** PostgreSQL's infinities are read as the first and last of Java's dates. */
  private static boolean isEndless(Temporal time) {
    LocalDate date = time.query(TemporalQueries.localDate());
    return date != null && Math.abs(date.getYear()) > 9_999;
  }

  private static @Nullable Object number(Number sample, long steps, SqlType type) {
    if (sample instanceof Double || sample instanceof Float) {
      Object next =
          sample instanceof Float single
              ? (Object) (single + steps)
              : (Object) (sample.doubleValue() + steps);
      return next.equals(sample) ? null : next;
    }
    BigDecimal start = new BigDecimal(sample.toString());
    BigDecimal next = start.add(BigDecimal.valueOf(steps, Math.max(0, start.scale())));
    if (!NumberLimits.fits(next, type)) {
      return null;
    }
    if (sample instanceof Integer) {
      return next.intValue();
    }
    if (sample instanceof Long) {
      return next.longValue();
    }
    return sample instanceof BigInteger ? next.toBigInteger() : next;
  }

  /**
   * Upwards, the letters and digits turn like an odometer's wheels, so the text keeps its length
   * and form. The other way, a number is appended or, where there is no room, stands alone.
   */
  private static @Nullable String text(String sample, long steps, int maxLength) {
    if (steps < 0) {
      String number = Long.toString(-steps);
      int room = maxLength <= 0 ? Integer.MAX_VALUE : maxLength - number.length();
      return room < 0 ? null : sample.length() <= room ? sample + number : number;
    }
    char[] wheels = sample.toCharArray();
    long left = steps;
    for (int i = wheels.length - 1; i >= 0 && left > 0; i--) {
      char wheel = wheels[i];
      if (wheel < 128 && Character.isLetterOrDigit(wheel)) {
        int first = Character.isDigit(wheel) ? '0' : Character.isUpperCase(wheel) ? 'A' : 'a';
        int size = first == '0' ? 10 : 26;
        wheels[i] = (char) (first + (wheel - first + left % size) % size);
        left /= size;
      }
    }
    return left == 0 ? new String(wheels) : null;
  }

  private static byte @Nullable [] bytes(byte[] sample, long steps) {
    byte[] next = sample.clone();
    long left = steps;
    for (int i = next.length - 1; i >= 0 && left > 0; i--, left >>= Byte.SIZE) {
      next[i] = (byte) (next[i] + left);
    }
    return left == 0 ? next : null;
  }
}
