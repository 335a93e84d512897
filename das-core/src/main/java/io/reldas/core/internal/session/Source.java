package io.reldas.core.internal.session;

import io.reldas.DasException;
import io.reldas.DasException.Kind;
import io.reldas.pdo.Pdo;
import io.reldas.pdo.PdoException;
import java.sql.Connection;
import java.sql.SQLException;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** Where a call gets its connection. */
public interface Source {
  /** A connection for one attempt. */
  Lease open();

  /** Whether another attempt would get another connection. */
  default boolean reconnects() {
    return false;
  }

  /** A caller's Pdo, which tells us if it rolls back. */
  static Source of(Pdo pdo) {
    Connection connection = connectionOf(pdo);
    return () -> Lease.borrowed(connection, pdo);
  }

  /** A caller's connection. */
  static Source of(Connection connection) {
    required(connection, "Connection");
    requireOpen(connection);
    return () -> Lease.borrowed(connection, null);
  }

  /**
   * The connection of Spring's transaction on this data source, if there is one; otherwise
   * connections of our own, whatever their auto-commit mode.
   */
  static Source of(DataSource dataSource) {
    required(dataSource, "DataSource");
    return new Source() {
      private boolean joined;

      @Override
      public Lease open() {
        try {
          Lease lease = Lease.from(dataSource);
          joined = lease.inCallersTransaction;
          return lease;
        } catch (SQLException e) {
          throw new DasException(
              Kind.CONNECTION, "The data source gave no connection: " + e.getMessage(), null, e);
        }
      }

      @Override
      public boolean reconnects() {
        return !joined;
      }
    };
  }

  /** The connection under a caller's Pdo, both of which must be open. */
  static Connection connectionOf(Pdo pdo) {
    required(pdo, "Pdo");
    try {
      return requireOpen(pdo.connection());
    } catch (PdoException e) {
      throw DatabaseErrors.unusable(e);
    }
  }

  private static Connection requireOpen(Connection connection) {
    try {
      if (connection.isClosed()) {
        throw new SQLException("It is closed", "08003");
      }
      return connection;
    } catch (SQLException e) {
      throw DatabaseErrors.unusable(e);
    }
  }

  private static void required(@Nullable Object source, String kind) {
    if (source == null) {
      throw new DasException("A " + kind + " is needed, not null");
    }
  }
}
