package io.reldas.core.internal.engine;

import java.sql.ResultSet;
import java.sql.SQLException;

/** Reads one column of the current row as a slot value, with {@code Values.NULL} for NULL. */
@FunctionalInterface
public interface ColumnReader {
  Object read(ResultSet row, int column) throws SQLException;
}
