package io.reldas.pdo.internal.drivers;

import io.reldas.pdo.driver.TransactionState;
import io.reldas.pdo.driver.Undo;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import org.postgresql.core.BaseConnection;
import org.postgresql.core.QueryExecutor;
import org.postgresql.jdbc.PreferQueryMode;

/** What only pgjdbc's own classes tell. Loaded only when they are present. */
final class PgsqlWire {
  /** Before 42.7, pgjdbc fixes a connection's protocol when it connects. */
  private static final boolean SWITCHES_PROTOCOL =
      Arrays.stream(QueryExecutor.class.getMethods())
          .anyMatch(method -> method.getName().equals("setPreferQueryMode"));

  /** Older versions print a timestamp that came in binary by way of the JVM's time zone. */
  static final boolean PRINTS_BY_JVM_ZONE =
      Arrays.stream(org.postgresql.jdbc.TimestampUtils.class.getMethods())
          .noneMatch(method -> method.getName().equals("toStringOffsetDateTime"));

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

  /** Has pgjdbc write values into the SQL and use the simple protocol, if it can, until undone. */
  static Undo emulate(Connection connection) throws SQLException {
    if (!SWITCHES_PROTOCOL) {
      return () -> {};
    }
    QueryExecutor executor = executor(connection);
    PreferQueryMode before = executor.getPreferQueryMode();
    executor.setPreferQueryMode(PreferQueryMode.SIMPLE);
    return () -> executor.setPreferQueryMode(before);
  }

  /** Keeps the server from holding on to a statement's plan, until undone. */
  static Undo keepUnnamed(Statement statement) throws SQLException {
    org.postgresql.PGStatement own = statement.unwrap(org.postgresql.PGStatement.class);
    int threshold = own.getPrepareThreshold();
    own.setPrepareThreshold(0);
    return () -> own.setPrepareThreshold(threshold);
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
