package io.reldas.pdo.driver;

import java.sql.ResultSet;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/**
 * Reads the commonest types. As one class, and not a lambda each, they are inlined into the loop
 * over a row's columns.
 */
enum CommonReader implements ValueReader {
  TEXT,
  WHOLE,
  DOUBLE;

  @Override
  public @Nullable Object read(ResultSet result, int column) throws SQLException {
    if (this == TEXT) {
      return result.getString(column);
    }
    if (this == WHOLE) {
      long value = result.getLong(column);
      return value == 0 && result.wasNull() ? null : value;
    }
    double value = result.getDouble(column);
    return value == 0 && result.wasNull() ? null : value;
  }
}
