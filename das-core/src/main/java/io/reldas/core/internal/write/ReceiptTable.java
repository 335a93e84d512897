package io.reldas.core.internal.write;

import io.reldas.DasException;
import io.reldas.DasException.Kind;
import io.reldas.core.internal.session.DatabaseErrors;
import io.reldas.core.internal.session.Session;
import io.reldas.core.internal.session.StatementFailure;
import io.reldas.core.internal.session.Transaction;
import io.reldas.graph.internal.ChangeSet;
import io.reldas.graph.internal.Outcome;
import io.reldas.graph.internal.store.Receipts;
import io.reldas.metadata.internal.SqlStates;
import io.reldas.metadata.internal.catalog.Catalog;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * The table in which each save records, in its own transaction, that it happened and what it
 * generated. The row goes in before any other write, so a second copy of the save waits on its key
 * until the first has committed or rolled back.
 */
public final class ReceiptTable {
  private static final String NAME = "das_receipt";

  private final Session session;

  /** The table as seen through one session. */
  public ReceiptTable(Session session) {
    this.session = session;
  }

  /** Creates the table unless it exists, and returns whether it did. */
  public boolean create() {
    if (exists()) {
      return false;
    }
    if (session.lease.inCallersTransaction && wouldCommit()) {
      throw new DasException(
          "The receipt table was not created, because this engine would commit the open transaction"
              + " with it. Create it outside a transaction");
    }
    Transaction transaction = Transaction.begin(session.lease);
    try {
      session.execute(session.engine.createReceiptTable(NAME));
      transaction.finish();
      return true;
    } catch (StatementFailure e) {
      // Another instance may have been starting at the same moment.
      if (!transaction.undo(e) || !exists()) {
        throw e;
      }
      return false;
    }
  }

  /** Deletes the receipts made before a moment, and returns how many. */
  public int purge(Instant before) {
    Transaction transaction = Transaction.begin(session.lease);
    try {
      int purged = update("DELETE FROM " + NAME + " WHERE created_at < ?", before.toEpochMilli());
      transaction.finish();
      return purged;
    } catch (StatementFailure e) {
      transaction.undo(e);
      throw e;
    }
  }

  /** Inserts a receipt; false if there is one, after which the transaction has to be undone. */
  boolean claim(UUID id) {
    try {
      update(
          "INSERT INTO " + NAME + " (id, created_at) VALUES (?, ?)",
          id.toString(),
          System.currentTimeMillis());
      return true;
    } catch (StatementFailure e) {
      Kind failure = session.engine.classify(e.error);
      if (failure == Kind.UNIQUE || failure == Kind.CONSTRAINT) {
        return false;
      }
      if (!SqlStates.isInterruption(failure)) {
        throw e.explain(
            failure,
            "Receipts are on, but their table cannot be written; create it with"
                + " createReceiptTable");
      }
      throw e;
    }
  }

  /** Adds to a claimed receipt what the save generated. */
  void record(UUID id, Outcome outcome) {
    if (!outcome.others.isEmpty()
        || !outcome.gone.isEmpty()
        || Arrays.stream(outcome.stored).anyMatch(Objects::nonNull)) {
      update(
          "UPDATE " + NAME + " SET outcome = ? WHERE id = ?",
          Receipts.encode(outcome),
          id.toString());
    }
  }

  /** The outcome that a receipt records, or null if this transaction cannot see one. */
  @Nullable Outcome read(UUID id, ChangeSet changes) {

    String sql =
        "SELECT outcome FROM "
            + NAME
            + " WHERE id = ?"
            + (session.readsOldSnapshot() ? session.engine.latestRowsClause() : "");
    session.trace(sql, () -> List.of(id));
    try (PreparedStatement statement = session.prepareInAnyContext(sql)) {
      statement.setString(1, id.toString());
      try (ResultSet row = statement.executeQuery()) {
        if (!row.next()) {
          return null;
        }
        byte[] bytes = row.getBytes(1);
        return bytes == null
            ? new Outcome(changes.rows.size())
            : Receipts.decode(changes.graph.model, bytes);
      }
    } catch (SQLException e) {
      throw new StatementFailure(sql, e, List.of());
    }
  }

  private boolean wouldCommit() {
    try {
      return session.engine.wouldCommitOnCreate(session.lease.connection);
    } catch (SQLException e) {
      throw DatabaseErrors.unusable(e);
    }
  }

  private boolean exists() {
    try {
      return Catalog.of(session.lease.connection).describe(null, NAME).isPresent();
    } catch (SQLException e) {
      throw new StatementFailure("the catalog query for " + NAME, e, List.of());
    }
  }

  private int update(String sql, Object... values) {
    session.trace(sql, () -> List.of(values));
    try (PreparedStatement statement = session.prepareInAnyContext(sql)) {
      for (int i = 0; i < values.length; i++) {
        statement.setObject(i + 1, values[i]);
      }
      return statement.executeUpdate();
    } catch (SQLException e) {
      throw new StatementFailure(sql, e, List.of());
    }
  }
}
