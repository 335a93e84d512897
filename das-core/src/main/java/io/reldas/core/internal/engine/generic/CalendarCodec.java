package io.reldas.core.internal.engine.generic;

import io.reldas.core.internal.engine.ColumnReader;
import io.reldas.core.internal.engine.ValueCodec;
import io.reldas.graph.internal.value.Values;
import io.reldas.metadata.internal.catalog.SqlType;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.Calendar;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** For a driver without java.time. A fixed calendar keeps the JVM's time zone out of the values. */
final class CalendarCodec extends ValueCodec {
  @Override
  public ColumnReader reader(SqlType type) {
    return switch (type.valueType()) {
      case DATE -> (row, i) -> read(row.getDate(i, calendar()), LocalDateTime::toLocalDate);
      case TIME -> (row, i) -> read(row.getTime(i, calendar()), LocalDateTime::toLocalTime);
      case TIMESTAMP -> (row, i) -> read(row.getTimestamp(i, calendar()), moment -> moment);
      default -> super.reader(type);
    };
  }

  @Override
  public void bind(PreparedStatement statement, int index, SqlType type, Object value)
      throws SQLException {
    if (value instanceof LocalDate date) {
      statement.setDate(
          index, new java.sql.Date(instant(date.atStartOfDay()).toEpochMilli()), calendar());
    } else if (value instanceof LocalTime time) {
      statement.setTime(
          index,
          new java.sql.Time(instant(time.atDate(LocalDate.EPOCH)).toEpochMilli()),
          calendar());
    } else if (value instanceof LocalDateTime moment) {
      statement.setTimestamp(index, java.sql.Timestamp.from(instant(moment)), calendar());
    } else {
      super.bind(statement, index, type, value);
    }
  }

  private static Instant instant(LocalDateTime moment) {
    return moment.toInstant(ZoneOffset.UTC);
  }

  @SuppressWarnings("JavaUtilDate") // The driver gives nothing newer.
  private static Object read(java.util.@Nullable Date value, Function<LocalDateTime, Object> part) {
    if (value == null) {
      return Values.NULL;
    }
    Instant instant =
        value instanceof java.sql.Timestamp exact
            ? exact.toInstant()
            : Instant.ofEpochMilli(value.getTime());
    return part.apply(LocalDateTime.ofInstant(instant, ZoneOffset.UTC));
  }

  private static Calendar calendar() {
    return java.util.GregorianCalendar.from(Instant.EPOCH.atZone(ZoneOffset.UTC));
  }
}
