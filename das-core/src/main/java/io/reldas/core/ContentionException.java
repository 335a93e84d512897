package io.reldas.core;

import io.reldas.DasException;
import io.reldas.DasException.Kind;
import java.sql.SQLException;

/**
 * A deadlock or serialization failure stopped the save. Nothing of it was stored, the graph is
 * unchanged, and the same save may succeed in a new transaction.
 */
public final class ContentionException extends DasException {
  private static final long serialVersionUID = 1L;

  /** A failure in a statement, inside the caller's transaction or after our own retries. */
  public ContentionException(boolean inCallersTransaction, String sql, SQLException cause) {
    super(
        "Nothing was saved, because of a conflict with a concurrent transaction; "
            + (inCallersTransaction
                ? "the server may have ended yours, so roll it back and retry it as a whole"
                : "the retries were used up, so retry later")
            + ": "
            + cause.getMessage(),
        sql,
        cause);
  }

  /** Always {@code CONTENTION}. */
  @Override
  public Kind kind() {
    return Kind.CONTENTION;
  }
}
