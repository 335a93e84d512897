package io.reldas.core.internal.sql;

/** A part of a query is beyond the reader. The caller goes on with that part unknown. */
final class UnknownSyntax extends RuntimeException {
  private static final long serialVersionUID = 1L;

  UnknownSyntax() {
    super(null, null, false, false);
  }
}
