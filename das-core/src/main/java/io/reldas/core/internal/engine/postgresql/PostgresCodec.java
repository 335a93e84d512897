package io.reldas.core.internal.engine.postgresql;

import io.reldas.core.internal.engine.ColumnReader;
import io.reldas.core.internal.engine.ValueCodec;
import io.reldas.graph.internal.value.Values;
import io.reldas.metadata.ValueType;
import io.reldas.metadata.internal.catalog.SqlType;
import io.reldas.metadata.internal.catalog.TableFacts.ColumnFacts;
import java.sql.PreparedStatement;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Types;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;

/**
 * PostgreSQL's values. Those the driver would shift or reshape travel in the server's text form.
 */
final class PostgresCodec extends ValueCodec {
  private static final Set<String> TEXT_TYPES = Set.of("text", "varchar", "bpchar");

  /**
   * With arrays, the types whose binary form the driver cannot turn back into the server's text.
   */
  private static final Set<String> LOSSY_IN_BINARY = Set.of("time", "timetz", "point", "box");

  @Override
  public ColumnReader reader(SqlType type) {
    return switch (type.valueType()) {
      case ARRAY -> (row, i) -> orNull(row.getString(i));
      case TIME, TIME_TZ -> parsing(type);
      case DATE -> finite(type, LocalDate.MIN, LocalDate.MAX);
      case TIMESTAMP -> finite(type, LocalDateTime.MIN, LocalDateTime.MAX);
      case TIMESTAMP_TZ -> finite(type, OffsetDateTime.MIN, OffsetDateTime.MAX);
      case DECIMAL ->
          (row, i) -> {
            // NaN and the infinities come as doubles.
            Object number = row.getObject(i);
            return number instanceof Double special ? special.toString() : orNull(number);
          };
      case UUID -> (row, i) -> orNull(row.getObject(i));
      default -> super.reader(type);
    };
  }

  @Override
  public String exactSelect(String column, SqlType type) {
    return isLossyInBinary(type) || type.name().equals("xml") ? column + "::text" : column;
  }

  @Override
  public boolean isLossy(ResultSetMetaData result, int index, SqlType type) throws SQLException {
    if (result.getTableName(index).isEmpty()) {
      return false;
    }
    // The server leaves out an XML declaration when it prints a document.
    return type.name().equals("xml")
        || (isLossyInBinary(type)
            && !Objects.equals(DriverExtras.ask(result, "getFormat", index), 0));
  }

  @Override
  public boolean printsBySession(SqlType type) {
    boolean textual = type.valueType() == ValueType.STRING || type.valueType() == ValueType.ARRAY;
    return textual && !isText(type) && !type.name().startsWith("json");
  }

  @Override
  public Object normalise(SqlType type, Object value) {
    if (value instanceof OffsetDateTime moment) {
      return moment.withOffsetSameInstant(ZoneOffset.UTC);
    }
    return value instanceof List<?> list ? PostgresText.of(list) : super.normalise(type, value);
  }

  @Override
  public boolean storesExactly(ColumnFacts column, Object value) {
    if (value instanceof OffsetDateTime moment) {
      return fitsDigits(moment.toLocalDateTime(), column.type().scale());
    }
    return value instanceof Double
        || value instanceof Float
        || value instanceof byte[]
        || super.storesExactly(column, value);
  }

  @Override
  public void bind(PreparedStatement statement, int index, SqlType type, Object value)
      throws SQLException {
    // Untyped text takes the column's type; typed as varchar, it would not fit an enum or json.
    boolean typed =
        switch (type.valueType()) {
          case INT, LONG -> !type.name().equals("oid");
          case BOOLEAN, BYTES -> true;
          default -> false;
        };
    if (typed) {
      super.bind(statement, index, type, value);
    } else {
      statement.setObject(index, value == Values.NULL ? null : PostgresText.of(value), Types.OTHER);
    }
  }

  @Override
  public boolean isText(SqlType type) {
    return TEXT_TYPES.contains(type.name());
  }

  @Override
  public boolean hasFixedScale(SqlType type) {
    // The driver reports a negative scale as a huge one.
    return super.hasFixedScale(type) && type.scale() <= 1000;
  }

  private static boolean isLossyInBinary(SqlType type) {
    return type.valueType() == ValueType.ARRAY || LOSSY_IN_BINARY.contains(type.name());
  }

  private static ColumnReader finite(SqlType type, Object min, Object max) {
    Class<?> javaClass = type.valueType().javaClass();
    return (row, i) -> {
      Object value = row.getObject(i, javaClass);
      return max.equals(value) ? "infinity" : min.equals(value) ? "-infinity" : orNull(value);
    };
  }
}
