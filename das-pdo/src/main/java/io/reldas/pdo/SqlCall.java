package io.reldas.pdo;

import java.sql.SQLException;

/** Work on a JDBC connection. */
@FunctionalInterface
interface SqlCall<T> {
  T run() throws SQLException;
}
