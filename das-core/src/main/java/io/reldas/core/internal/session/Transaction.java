package io.reldas.core.internal.session;

import io.reldas.core.internal.engine.Capability;
import io.reldas.core.internal.engine.choice.Engines;
import io.reldas.pdo.PdoException;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.Savepoint;
import java.sql.Statement;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A transaction of our own, or a savepoint in the caller's. */
public final class Transaction {
  private static final String SAVEPOINT = "SAVEPOINT das_save";
  private static final Logger LOG = LoggerFactory.getLogger(Transaction.class);

  private final Lease lease;
  private final @Nullable Savepoint savepoint;
  private final boolean nested;

  private Transaction(Lease lease, boolean nested) throws SQLException {
    this.lease = lease;
    this.nested = nested;
    // Drivers refuse savepoints in a transaction that was begun by plain SQL.
    boolean byDriver = nested && !lease.connection.getAutoCommit();
    this.savepoint = byDriver ? lease.connection.setSavepoint() : null;
    if (nested && !byDriver) {
      send(SAVEPOINT);
    } else if (!nested && !lease.pdo.inTransaction()) {
      lease.pdo.beginTransaction();
    }
  }

  /** Begins a unit of work that can be undone as a whole. */
  public static Transaction begin(Lease lease) {
    return begin(lease, lease.inCallersTransaction);
  }

  /** Begins a part of a unit of work that can be undone alone. */
  public static Transaction nested(Lease lease) {
    return begin(lease, true);
  }

  private static Transaction begin(Lease lease, boolean nested) {
    try {
      return new Transaction(lease, nested);
    } catch (SQLException | PdoException e) {
      throw new StatementFailure(nested ? SAVEPOINT : "BEGIN", e, List.of());
    }
  }

  /** Commits our own transaction, or releases the savepoint. */
  public void finish() {
    try {
      if (!nested) {
        lease.pdo.commit();
      } else if (savepoint == null) {
        send("RELEASE " + SAVEPOINT);
      } else {
        release(savepoint);
      }
    } catch (SQLException | PdoException e) {
      throw new StatementFailure(nested ? "RELEASE " + SAVEPOINT : "COMMIT", e, List.of());
    }
  }

  /**
   * Undoes the work. If that fails too, the new error is attached to the one that led here.
   *
   * @return whether the connection can be used further
   */
  public boolean undo(Throwable cause) {
    try {
      undo();
      return true;
    } catch (StatementFailure e) {
      cause.addSuppressed(e);
      return false;
    }
  }

  /** Undoes the work. */
  public void undo() {
    try {
      if (savepoint != null) {
        lease.connection.rollback(savepoint);
        releaseQuietly(savepoint);
      } else if (nested) {
        send("ROLLBACK TO " + SAVEPOINT);
        send("RELEASE " + SAVEPOINT);
      } else if (lease.pdo.inTransaction()) {
        lease.pdo.rollBack();
      }
    } catch (SQLException | PdoException e) {
      throw new StatementFailure("ROLLBACK", e, List.of());
    }
  }

  private void release(Savepoint point) throws SQLException {
    try {
      lease.connection.releaseSavepoint(point);
    } catch (SQLFeatureNotSupportedException e) {
      LOG.trace("This engine keeps savepoints until the transaction ends", e);
    } catch (SQLException e) {
      if (Engines.of(lease.connection.getMetaData()).has(Capability.RELEASES_SAVEPOINTS)) {
        throw e;
      }
    }
  }

  private void releaseQuietly(Savepoint point) {
    try {
      lease.connection.releaseSavepoint(point);
    } catch (SQLException e) {
      LOG.trace("This engine drops a savepoint when it rolls back to it", e);
    }
  }

  private void send(String sql) throws SQLException {
    try (Statement statement = lease.connection.createStatement()) {
      statement.execute(sql);
    }
  }
}
