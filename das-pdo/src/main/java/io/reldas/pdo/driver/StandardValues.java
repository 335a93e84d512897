package io.reldas.pdo.driver;

import io.reldas.pdo.PdoException;
import java.io.InputStream;
import java.io.Reader;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Timestamp;
import java.sql.Types;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.Temporal;
import java.time.temporal.TemporalAmount;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** How values cross plain JDBC, where a driver says nothing else. */
final class StandardValues {
  private static final List<Class<?>> PASSED_ON =
      List.of(
          String.class,
          Integer.class,
          Long.class,
          Boolean.class,
          BigDecimal.class,
          Double.class,
          Float.class,
          Short.class,
          Byte.class,
          Temporal.class,
          TemporalAmount.class,
          UUID.class,
          InputStream.class,
          Reader.class,
          Timestamp.class,
          java.sql.Date.class,
          java.sql.Time.class,
          Blob.class,
          Clob.class,
          java.sql.Array.class);

  private StandardValues() {}

  @SuppressWarnings("JavaUtilDate") // Callers still have them.
  static Object convert(Object value) {
    if (value instanceof Instant instant) {
      return instant.atOffset(ZoneOffset.UTC);
    } else if (value instanceof ZonedDateTime time) {
      return time.toOffsetDateTime();
    }
    for (Class<?> type : PASSED_ON) {
      if (type.isInstance(value)) {
        return value;
      }
    }
    if (value.getClass().isArray()) {
      return value;
    } else if (value instanceof Enum<?> constant) {
      return constant.name();
    } else if (value instanceof CharSequence || value instanceof Character) {
      return value.toString();
    } else if (value instanceof BigInteger number) {
      return new BigDecimal(number);
    } else if (value instanceof java.util.Date date) {
      return new Timestamp(date.getTime());
    }
    throw new PdoException(
        "HY105",
        "A " + value.getClass().getName() + " cannot be bound; convert it, or implement SqlValue");
  }

  static void bind(PreparedStatement statement, int index, @Nullable Object value)
      throws SQLException {
    if (value == null) {
      statement.setNull(index, Types.NULL);
    } else if (value instanceof String text) {
      statement.setString(index, text);
    } else if (value instanceof byte[] bytes) {
      statement.setBytes(index, bytes);
    } else if (value instanceof InputStream stream) {
      statement.setBinaryStream(index, stream);
    } else if (value instanceof Reader reader) {
      statement.setCharacterStream(index, reader);
    } else {
      statement.setObject(index, value);
    }
  }

  static ValueReader reader(int sqlType) {
    return switch (sqlType) {
      case Types.TINYINT, Types.SMALLINT, Types.INTEGER, Types.BIGINT ->
          (result, column) -> {
            long value = result.getLong(column);
            return value == 0 && result.wasNull() ? null : value;
          };
      case Types.DOUBLE, Types.FLOAT ->
          (result, column) -> {
            double value = result.getDouble(column);
            return value == 0 && result.wasNull() ? null : value;
          };
      // By way of its text, so that 1.1 does not become 1.100000023841858.
      case Types.REAL ->
          (result, column) -> {
            float value = result.getFloat(column);
            return result.wasNull() ? null : Double.valueOf(Float.toString(value));
          };
      case Types.BOOLEAN, Types.BIT ->
          (result, column) -> {
            boolean value = result.getBoolean(column);
            return result.wasNull() ? null : value;
          };
      case Types.DECIMAL, Types.NUMERIC -> ResultSet::getBigDecimal;
      case Types.BINARY, Types.VARBINARY, Types.LONGVARBINARY, Types.BLOB -> ResultSet::getBytes;
      default -> ResultSet::getString;
    };
  }
}
