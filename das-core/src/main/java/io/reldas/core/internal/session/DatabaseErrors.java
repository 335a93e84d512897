package io.reldas.core.internal.session;

import io.reldas.DasException;
import io.reldas.DasException.Kind;
import io.reldas.core.internal.engine.choice.Engines;
import io.reldas.metadata.internal.SqlStates;
import io.reldas.pdo.PdoException;
import java.sql.BatchUpdateException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Arrays;

/** Asks a connection's engine what its errors mean. */
public final class DatabaseErrors {
  private DatabaseErrors() {}

  /** The driver's error within a failure; for a batch, that of the statement that failed. */
  public static SQLException errorOf(Exception failure) {
    if (failure instanceof BatchUpdateException batch && batch.getNextException() != null) {
      return batch.getNextException();
    }
    SQLException inner = failure.getCause() instanceof SQLException cause ? cause : null;
    if (failure instanceof SQLException direct) {
      return direct instanceof BatchUpdateException && inner != null ? inner : direct;
    }
    if (inner != null && inner.getSQLState() != null) {
      return inner;
    }
    return new SQLException(
        failure.getMessage(),
        failure instanceof PdoException pdo ? pdo.sqlState() : null,
        inner == null ? 0 : inner.getErrorCode(),
        failure);
  }

  /** For a connection that failed before any statement could be sent. */
  public static DasException unusable(Exception cause) {
    return new DasException(
        Kind.CONNECTION, "Cannot use the connection: " + cause.getMessage(), null, cause);
  }

  /** The kind of an error that was met on this connection. */
  static Kind kindOf(SQLException error, Connection connection) {
    try {
      return Engines.of(connection.getMetaData()).classify(error);
    } catch (SQLException closed) {
      // The driver or the pool closed the connection over the error, so it cannot name its engine.
      Kind kind = SqlStates.kindOf(error);
      return kind == Kind.DATABASE ? Kind.CONNECTION : kind;
    } catch (DasException noEngine) {
      return SqlStates.kindOf(error);
    }
  }

  /**
   * A failure with the kind that the engine gives its cause. The catalog and the caches wrap errors
   * without asking the engine, so every call passes their failures through here.
   */
  public static DasException classified(DasException failure, Connection connection) {
    Throwable cause = failure.getCause();
    if (failure.getClass() != DasException.class
        || failure.sql() != null
        || !(cause instanceof SQLException || cause instanceof PdoException)) {
      return failure;
    }
    Kind kind = kindOf(errorOf((Exception) cause), connection);
    DasException classified =
        new DasException(kind, String.valueOf(failure.getMessage()), null, cause);
    classified.setStackTrace(failure.getStackTrace());
    Arrays.stream(failure.getSuppressed()).forEach(classified::addSuppressed);
    return classified;
  }

  /** Whether a failed commit certainly did not happen, which only the server's own answer shows. */
  public static boolean isRefusedCommit(SQLException error, Kind kind, Lease lease) {
    if (SqlStates.isRefusal(kind) || kind == Kind.CONTENTION) {
      return true;
    }
    // Drivers give their own failures no state, or one of the class HY.
    return !SqlStates.isInterruption(kind)
        && error.getSQLState() != null
        && !error.getSQLState().startsWith("HY")
        && lease.isAlive();
  }
}
