package io.reldas.pdo.internal.drivers;

import java.lang.reflect.Method;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The server's status flags as MySQL's own Connector/J last saw them. JDBC has no call for them,
 * and reflection keeps that driver out of the build.
 */
final class ConnectorJ {
  private static final int IN_TRANSACTION = 1;
  private static final int NO_BACKSLASH_ESCAPES = 512;

  /** By the class of a connection, since the driver may have a class loader of its own. */
  private static final ClassValue<Optional<ConnectorJ>> BY_CLASS =
      new ClassValue<>() {
        @Override
        protected Optional<ConnectorJ> computeValue(Class<?> type) {
          return load(type.getClassLoader()).or(() -> load(ConnectorJ.class.getClassLoader()));
        }
      };

  private final Class<?> connectionType;
  private final List<Method> pathToFlags;

  private ConnectorJ(ClassLoader loader) throws ReflectiveOperationException {
    connectionType = Class.forName("com.mysql.cj.MysqlConnection", false, loader);
    Method session = connectionType.getMethod("getSession");
    Method server = session.getReturnType().getMethod("getServerSession");
    pathToFlags = List.of(session, server, server.getReturnType().getMethod("getStatusFlags"));
  }

  private static Optional<ConnectorJ> load(ClassLoader loader) {
    try {
      return Optional.of(new ConnectorJ(loader));
    } catch (ReflectiveOperationException absent) {
      return Optional.empty();
    }
  }

  /** Null if the connection is another driver's. */
  static @Nullable ConnectorJ behind(Connection connection) throws SQLException {
    ConnectorJ driver = BY_CLASS.get(connection.unwrap(Connection.class).getClass()).orElse(null);
    return driver != null && connection.isWrapperFor(driver.connectionType) ? driver : null;
  }

  /**
   * The driver clears the flags for each command, and a ping or a prepare brings no new ones. After
   * an error it keeps only whether there was a transaction before.
   */
  boolean mayBeInTransaction(Connection connection) throws SQLException {
    if (lastFlags(connection) == 0) {
      Jdbc.run(connection, "DO 0");
    }
    return (lastFlags(connection) & IN_TRANSACTION) != 0;
  }

  /** Other flags are known to be fresh only if one of them is set. */
  boolean hasBackslashEscapes(Connection connection) throws SQLException {
    if ((lastFlags(connection) & ~IN_TRANSACTION) == 0) {
      Jdbc.run(connection, "DO 0");
    }
    return (lastFlags(connection) & NO_BACKSLASH_ESCAPES) == 0;
  }

  private int lastFlags(Connection connection) throws SQLException {
    Object value = connection.unwrap(connectionType);
    try {
      for (Method step : pathToFlags) {
        value = step.invoke(value);
      }
    } catch (ReflectiveOperationException e) {
      throw new SQLException("Connector/J does not give the session's status", e);
    }
    return (Integer) value;
  }
}
