package io.reldas.core.internal.write;

/** A guarded statement did not count exactly one row per step. Only a locked read can say why. */
final class Mismatch extends RuntimeException {
  private static final long serialVersionUID = 1L;

  final String sql;

  Mismatch(String sql) {
    super(null, null, true, false);
    this.sql = sql;
  }
}
