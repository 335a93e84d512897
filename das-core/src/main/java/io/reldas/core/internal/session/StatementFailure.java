package io.reldas.core.internal.session;

import io.reldas.DasException;
import io.reldas.DasException.Kind;
import io.reldas.graph.internal.Node;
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
    this.error = DatabaseErrors.errorOf(cause);
  }

  /** This failure for the user, after a sentence that says what was being done. */
  public DasException explain(Kind kind, String context) {
    return withSuppressed(new DasException(kind, context + ": " + error.getMessage(), sql, error));
  }

  /** Passes on the errors met while cleaning up. */
  public <E extends DasException> E withSuppressed(E explained) {
    Arrays.stream(getSuppressed()).forEach(explained::addSuppressed);
    return explained;
  }
}
