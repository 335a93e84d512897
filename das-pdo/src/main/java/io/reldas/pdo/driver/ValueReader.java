package io.reldas.pdo.driver;

import java.sql.ResultSet;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** Reads one column's value from the current row. */
@FunctionalInterface
public interface ValueReader {
  /** The value of {@code column}, counted from 1; null for NULL. */
  @Nullable Object read(ResultSet result, int column) throws SQLException;
}
