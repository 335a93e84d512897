package io.reldas.pdo.internal.drivers;

import io.reldas.pdo.driver.TransactionState;
import io.reldas.pdo.driver.Undo;
import java.sql.Connection;
import java.sql.SQLException;
import org.postgresql.core.BaseConnection;
import org.postgresql.core.QueryExecutor;
import org.postgresql.jdbc.PreferQueryMode;

/** What only pgjdbc's own classes tell. Loaded only when they are present. */
final class PgsqlWire {
  private PgsqlWire() {}

  static boolean owns(Connection connection) throws SQLException {
    return connection.isWrapperFor(BaseConnection.class);
  }

  static TransactionState state(Connection connection) throws SQLException {
    return switch (executor(connection).getTransactionState()) {
      case IDLE -> TransactionState.IDLE;
      case OPEN -> TransactionState.OPEN;
      case FAILED -> TransactionState.FAILED;
    };
  }

  static boolean hasStandardStrings(Connection connection) throws SQLException {
    return executor(connection).getStandardConformingStrings();
  }

  /** Has pgjdbc write values into the SQL and use the simple protocol, until undone. */
  static Undo emulate(Connection connection) throws SQLException {
    QueryExecutor executor = executor(connection);
    PreferQueryMode before = executor.getPreferQueryMode();
    executor.setPreferQueryMode(PreferQueryMode.SIMPLE);
    return () -> executor.setPreferQueryMode(before);
  }

  static void dropNotifications(Connection connection) throws SQLException {
    executor(connection).getNotifications();
  }

  static boolean isDriverValue(Object value) {
    return value instanceof org.postgresql.util.PGobject;
  }

  private static QueryExecutor executor(Connection connection) throws SQLException {
    return connection.unwrap(BaseConnection.class).getQueryExecutor();
  }
}
