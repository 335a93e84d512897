package io.reldas.core.internal.session;

import io.reldas.pdo.Pdo;
import io.reldas.pdo.PdoStatement;
import java.sql.Connection;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The use of one connection for one attempt. */
public final class Lease implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Lease.class);

  private static final int VALIDATION_SECONDS = 5;

  public final Connection connection;

  /** Whether a transaction of the caller's is open, which we must neither commit nor roll back. */
  public final boolean inCallersTransaction;

  /** Our own view of the connection, which throws whatever the error mode of the caller's. */
  final Pdo pdo;

  private final @Nullable Pdo callers;
  private final boolean owned;

  private Lease(Connection connection, @Nullable Pdo callers, boolean owned) {
    this.connection = connection;
    this.callers = callers;
    this.owned = owned;
    this.pdo = Pdo.wrap(connection);
    this.inCallersTransaction = !owned && pdo.inTransaction();
  }

  static Lease borrowed(Connection connection, @Nullable Pdo callers) {
    return new Lease(connection, callers, false);
  }

  static Lease owned(Connection connection) {
    return new Lease(connection, null, true);
  }

  /** Prepares a statement with PDO's placeholders. */
  public PdoStatement prepare(String sql) {
    return pdo.prepare(sql);
  }

  /** Whether work on this connection is kept only by a commit. */
  public boolean needsCommit() {
    return pdo.inTransaction();
  }

  /** Whether the server still answers. */
  public boolean isAlive() {
    try {
      return connection.isValid(VALIDATION_SECONDS);
    } catch (SQLException e) {
      return false;
    }
  }

  /** Runs an action if the caller's transaction is rolled back, where we can learn of that. */
  public void onRollback(Runnable action) {
    if (callers != null && callers.inTransaction()) {
      callers.onRollback(action);
    }
  }

  /** Never fails: by now the work's outcome is known, and must be what the caller hears. */
  @Override
  public void close() {
    if (!owned) {
      return;
    }
    try (connection) {
      if (!connection.isClosed() && !connection.getAutoCommit()) {
        connection.rollback();
      }
    } catch (SQLException | RuntimeException e) {
      LOG.debug("A connection did not close cleanly", e);
    }
  }
}
