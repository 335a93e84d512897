package io.reldas.core.internal.write;

import io.reldas.DasException;
import io.reldas.core.ConstraintException;
import io.reldas.core.ContentionException;
import io.reldas.core.internal.engine.Failure;
import io.reldas.core.internal.session.Session;
import io.reldas.core.internal.session.StatementFailure;
import io.reldas.graph.internal.Node;

/** The public exceptions for the ways in which a save fails. */
final class SaveErrors {
  private SaveErrors() {}

  /** For a statement that the database refused. */
  static DasException of(StatementFailure e, Failure kind, Session session) {
    Node object = e.nodes.size() == 1 ? e.nodes.get(0) : null;
    if (kind == Failure.UNIQUE || kind == Failure.CONSTRAINT) {
      return e.withSuppressed(
          new ConstraintException(session.engine.constraintName(e.error), object, e.sql, e.error));
    }
    if (kind == Failure.CONTENTION) {
      session.lease.reportFailure(e.error);
      return e.withSuppressed(
          new ContentionException(session.lease.inCallersTransaction, e.sql, e.error));
    }
    return e.explain(
        object == null
            ? "Nothing was saved"
            : "Nothing was saved, because the database refused " + object);
  }

  /** For a mismatch that careful attempts could not explain. */
  static DasException of(Mismatch mismatch) {
    return new DasException(
        mismatch.reason == Mismatch.Reason.UNLOCKED_ROW
            ? "Nothing was saved: a row that this user may not lock did not match its statement."
                + " A row policy refuses the write, or the save's own trigger or cascade changed"
                + " the row first, which only a save in its own transaction can tell"
            : "The database's row counts did not match the statements, so nothing was saved",
        mismatch.sql,
        null);
  }

  /** For any failure after a write to a table that cannot roll back. */
  static DasException partlyStored(Throwable failure) {
    String sql =
        failure instanceof Mismatch mismatch
            ? mismatch.sql
            : failure instanceof StatementFailure statement ? statement.sql : null;
    return new DasException(
        "The save failed on tables that cannot roll back, so some of its changes may be stored;"
            + " read them again: "
            + failure.getMessage(),
        sql,
        failure);
  }
}
