package io.reldas.core.internal.engine;

import io.reldas.graph.internal.value.Values;
import java.sql.ResultSet;
import java.sql.SQLException;

/**
 * Reads the commonest types. They share one class so that the JIT compiler can inline the call in a
 * loop over columns, which it cannot for a lambda each.
 */
enum PlainReader implements ColumnReader {
  STRING,
  BOOLEAN,
  INT,
  LONG;

  @Override
  public Object read(ResultSet row, int column) throws SQLException {
    if (this == INT) {
      int number = row.getInt(column);
      return number == 0 && row.wasNull() ? Values.NULL : number;
    }
    if (this == STRING) {
      return ValueCodec.orNull(row.getString(column));
    }
    if (this == LONG) {
      long number = row.getLong(column);
      return number == 0 && row.wasNull() ? Values.NULL : number;
    }
    boolean truth = row.getBoolean(column);
    return !truth && row.wasNull() ? Values.NULL : truth;
  }
}
