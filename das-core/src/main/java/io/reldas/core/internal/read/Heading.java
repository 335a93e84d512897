package io.reldas.core.internal.read;

import io.reldas.core.internal.engine.Engine;
import io.reldas.core.internal.engine.Origin;
import io.reldas.metadata.internal.catalog.SqlType;
import io.reldas.metadata.internal.catalog.TableName;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;

/** All that the driver says of a result column and that matching depends on. */
record Heading(String label, Origin origin, SqlType type) {
  /** A result's columns. */
  static List<Heading> of(ResultSetMetaData result, Engine engine) throws SQLException {
    int count = result.getColumnCount();
    List<Heading> headings = new ArrayList<>(count);
    for (int index = 1; index <= count; index++) {
      headings.add(
          new Heading(
              result.getColumnLabel(index),
              engine.origin(result, index),
              engine.typeOf(result, index)));
    }
    return headings;
  }

  /** Whether it is a table's column, not an expression. */
  boolean isDirect() {
    return !origin.table().isEmpty();
  }

  /** Whether the driver names this table, and no other schema than its. */
  boolean isFrom(TableName table) {
    return origin.table().equalsIgnoreCase(table.name())
        && (origin.schema().isEmpty() || origin.schema().equals(table.schema()));
  }
}
