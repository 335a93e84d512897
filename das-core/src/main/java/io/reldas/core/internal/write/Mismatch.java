package io.reldas.core.internal.write;

/**
 * A statement did not fail, but did not do as planned either. Only a careful attempt can say why.
 */
final class Mismatch extends RuntimeException {
  private static final long serialVersionUID = 1L;

  enum Reason {
    /**
     * The rows that were counted, or those that a delete rule reached, are not the expected ones.
     */
    ROWS,
    /** The same, for a row that had been compared but could not be locked. */
    UNLOCKED_ROW,
    /** The rows of a multi-row INSERT could not be matched to their objects. */
    INSERTED_ROWS
  }

  final String sql;
  final Reason reason;

  Mismatch(String sql, Reason reason) {
    super(null, null, true, false);
    this.sql = sql;
    this.reason = reason;
  }
}
