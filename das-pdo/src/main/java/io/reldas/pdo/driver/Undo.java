package io.reldas.pdo.driver;

import java.sql.SQLException;

/** Takes back a change to a connection. */
@FunctionalInterface
public interface Undo extends AutoCloseable {
  @Override
  void close() throws SQLException;
}
