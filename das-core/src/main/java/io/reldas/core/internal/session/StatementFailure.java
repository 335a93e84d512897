package io.reldas.core.internal.session;

import io.reldas.DasException;
import io.reldas.graph.internal.Node;
import io.reldas.pdo.PdoException;
import java.sql.BatchUpdateException;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;

/** A statement failed. What that means for the call is decided further up. */
public final class StatementFailure extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public final String sql;

  /** The driver's error; for a batch, that of the statement within it. */
  public final SQLException error;

  /** The objects that the statement was writing. */
  public final transient List<Node> nodes;

  /** From a driver's or the PDO layer's exception. */
  public StatementFailure(String sql, Exception cause, List<Node> nodes) {
    super(cause.getMessage(), cause);
    this.sql = sql;
    this.nodes = nodes;
    if (cause instanceof BatchUpdateException batch && batch.getNextException() != null) {
      this.error = batch.getNextException();
    } else if (cause instanceof BatchUpdateException
        && cause.getCause() instanceof SQLException inner) {
      this.error = inner;
    } else if (cause instanceof SQLException direct) {
      this.error = direct;
    } else if (cause.getCause() instanceof SQLException inner && inner.getSQLState() != null) {
      this.error = inner;
    } else {
      int code = cause.getCause() instanceof SQLException inner ? inner.getErrorCode() : 0;
      this.error =
          new SQLException(
              cause.getMessage(),
              cause instanceof PdoException pdo ? pdo.sqlState() : null,
              code,
              cause);
    }
  }

  /** This failure for the user, after a sentence that says what was being done. */
  public DasException explain(String context) {
    return withSuppressed(new DasException(context + ": " + error.getMessage(), sql, error));
  }

  /** Passes on the errors met while cleaning up. */
  public <E extends DasException> E withSuppressed(E explained) {
    Arrays.stream(getSuppressed()).forEach(explained::addSuppressed);
    return explained;
  }
}
