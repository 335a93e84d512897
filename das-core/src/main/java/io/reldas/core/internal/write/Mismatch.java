package io.reldas.core.internal.write;

/** A guarded statement did not count exactly one row per step. Only a locked read can say why. */
final class Mismatch extends RuntimeException {
  private static final long serialVersionUID = 1L;

  final String sql;

  /** Whether the statement was for a row that had been compared, but could not be locked. */
  final boolean unlocked;

  Mismatch(String sql) {
    this(sql, false);
  }

  Mismatch(String sql, boolean unlocked) {
    super(null, null, true, false);
    this.unlocked = unlocked;
    this.sql = sql;
  }
}
