package io.reldas.core.internal.engine.sqlite;

import io.reldas.core.internal.engine.ColumnReader;
import io.reldas.core.internal.engine.ValueCodec;
import io.reldas.graph.internal.value.ConversionException;
import io.reldas.graph.internal.value.Conversions;
import io.reldas.graph.internal.value.TextForm;
import io.reldas.graph.internal.value.Values;
import io.reldas.metadata.ValueType;
import io.reldas.metadata.internal.catalog.SqlType;
import io.reldas.metadata.internal.catalog.TableFacts.ColumnFacts;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.sql.PreparedStatement;
import java.sql.SQLException;

/**
 * SQLite's values. Any column can hold any storage class, so a value is given the declared type
 * only where binding it again yields the same stored value; dates stay as they were stored.
 */
final class SqliteCodec extends ValueCodec {
  @Override
  public ColumnReader reader(SqlType type) {
    return (row, i) -> {
      Object value = row.getObject(i);
      return value == null
          ? Values.NULL
          : typed(value instanceof Integer number ? (Object) number.longValue() : value, type);
    };
  }

  @Override
  public Object normalise(SqlType type, Object value) {
    if ((value instanceof Double || value instanceof Float)
        && Double.isNaN(((Number) value).doubleValue())) {
      throw new ConversionException("SQLite would store NaN as NULL");
    }
    return type.valueType() == ValueType.DECIMAL ? typed(stored(value), type) : value;
  }

  @Override
  public boolean storesExactly(ColumnFacts column, Object value) {
    if (value == Values.NULL) {
      return column.nullable();
    }
    ValueType type = column.type().valueType();
    return type != ValueType.ANY && type.javaClass().isInstance(value) && !value.equals(-0.0);
  }

  @Override
  public void bind(PreparedStatement statement, int index, SqlType type, Object value)
      throws SQLException {
    super.bind(statement, index, type, stored(value));
  }

  @Override
  public boolean hasFixedScale(SqlType type) {
    return type.valueType() == ValueType.DECIMAL;
  }

  private static Object typed(Object value, SqlType type) {
    ValueType declared = type.valueType();
    if (declared == ValueType.DECIMAL
        && value instanceof Number number
        && Double.isFinite(number.doubleValue())) {
      BigDecimal exact =
          value instanceof Double real
              ? BigDecimal.valueOf(real)
              : BigDecimal.valueOf(number.longValue());
      return exact.setScale(Math.max(exact.scale(), type.scale()), RoundingMode.UNNECESSARY);
    }
    if (declared == ValueType.BOOLEAN
        && value instanceof Long number
        && (number == 0 || number == 1)) {
      return number == 1;
    }
    return value;
  }

  /** The value in its storage class. */
  private static Object stored(Object value) {
    if (value instanceof String || value instanceof Long) {
      return value;
    }
    if (value instanceof BigDecimal || value instanceof BigInteger) {
      Object whole = Conversions.tryConvert(value, ValueType.LONG);
      return whole != null ? whole : (Object) ((Number) value).doubleValue();
    }
    if (value instanceof Boolean flag) {
      return flag ? 1L : 0L;
    }
    return value instanceof Number || value instanceof byte[] || value == Values.NULL
        ? value
        : TextForm.of(value);
  }
}
