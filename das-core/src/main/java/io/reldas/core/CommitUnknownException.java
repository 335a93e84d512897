package io.reldas.core;

import io.reldas.DasException;
import io.reldas.DasException.Kind;

/**
 * The commit was sent and no answer came: either all of the changes are stored or none is. The
 * graph still shows them as pending.
 */
public final class CommitUnknownException extends DasException {
  private static final long serialVersionUID = 1L;

  private final boolean safeToRetry;

  /** An unanswered commit, with or without a receipt. */
  public CommitUnknownException(boolean safeToRetry, Throwable cause) {
    super(
        "The commit got no answer, so the changes may or may not be saved. "
            + (safeToRetry
                ? "Apply the graph again on a new connection: its receipt will tell"
                : "Read the rows again before repeating the save, or turn receipts on"),
        "COMMIT",
        cause);
    this.safeToRetry = safeToRetry;
  }

  /**
   * True with receipts on: applying the graph again, edited further or not, writes nothing twice.
   */
  public boolean safeToRetry() {
    return safeToRetry;
  }

  /** Always {@code COMMIT_UNKNOWN}. */
  @Override
  public Kind kind() {
    return Kind.COMMIT_UNKNOWN;
  }
}
