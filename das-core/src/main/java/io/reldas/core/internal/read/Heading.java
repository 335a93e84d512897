package io.reldas.core.internal.read;

import io.reldas.core.internal.dialect.Origin;
import io.reldas.core.internal.dialect.SqlDialect;
import io.reldas.metadata.internal.catalog.SqlType;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** All that the driver says of a result column and that matching depends on. */
record Heading(String label, Origin origin, SqlType type) {
  /** A result's columns. Where a specifier names them, only their tables and types are asked. */
  static List<Heading> of(ResultSetMetaData result, SqlDialect dialect, boolean specified)
      throws SQLException {
    int count = result.getColumnCount();
    List<Heading> headings = new ArrayList<>(count);
    for (int index = 1; index <= count; index++) {
      SqlType type = SqlType.of(dialect.product(), result, index);
      headings.add(
          specified
              ? new Heading(
                  "", new Origin("", Objects.toString(result.getTableName(index), ""), ""), type)
              : new Heading(result.getColumnLabel(index), dialect.origin(result, index), type));
    }
    return headings;
  }

  /** Whether it is a table's column, not an expression. */
  boolean isDirect() {
    return !origin.table().isEmpty();
  }
}
