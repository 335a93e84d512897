package io.reldas.pdo;

import java.sql.Connection;
import java.sql.SQLException;

/** A connection, and what to do with it when its {@link Pdo} is closed. */
record Lease(Connection connection, Release release) {
  @FunctionalInterface
  interface Release {
    /** Ends the lease; {@code sound} is false if the connection must not be used again. */
    void run(boolean sound) throws SQLException;
  }
}
