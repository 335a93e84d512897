package io.reldas.core.internal.engine;

import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Where the driver says that a result column came from; a part that it cannot name is empty. */
public record Origin(String schema, String table, String column) {
  /** Takes the table from the result metadata. */
  public Origin(
      @Nullable String schema, ResultSetMetaData result, int index, @Nullable String column)
      throws SQLException {
    this(
        Objects.toString(schema, ""),
        Objects.toString(result.getTableName(index), ""),
        Objects.toString(column, ""));
  }
}
