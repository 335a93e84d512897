package io.reldas.core.internal.write;

import static java.util.Objects.requireNonNull;

import io.reldas.DasException;
import io.reldas.core.CommitUnknownException;
import io.reldas.core.ConflictException;
import io.reldas.core.internal.engine.Failure;
import io.reldas.core.internal.engine.WriteKind;
import io.reldas.core.internal.mapping.TableMapping;
import io.reldas.core.internal.plan.Batch;
import io.reldas.core.internal.plan.WritePlan;
import io.reldas.core.internal.session.Session;
import io.reldas.core.internal.session.StatementFailure;
import io.reldas.core.internal.session.Transaction;
import io.reldas.graph.internal.Acceptance;
import io.reldas.graph.internal.ChangeSet;
import io.reldas.graph.internal.Graph;
import io.reldas.graph.internal.Outcome;
import io.reldas.graph.internal.UnansweredSave;
import io.reldas.graph.internal.store.Receipts;
import io.reldas.graph.internal.value.ColumnTraits;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Saves a graph on one connection.
 *
 * <p>The first attempt trusts the guards in its statements. If a count is off or a statement fails,
 * it is rolled back and a careful one follows, which locks and compares the rows. That one reports
 * all conflicts, or names the object behind a refused batch, or finds nothing wrong and completes
 * the save: the count was then distorted by a driver, a trigger, or a catalog that had changed.
 */
final class Save {
  private final Session session;
  private final Graph graph;
  private final boolean merging;
  private final ReceiptTable receipts;

  Save(Session session, Graph graph, boolean merging) {
    this.session = session;
    this.graph = graph;
    this.merging = merging;
    this.receipts = new ReceiptTable(session);
    session.reachRowsOf(graph);
  }

  /**
   * Finds out what became of the graph's unanswered commit, and accepts it if it landed. Claiming
   * its receipt waits for that transaction to end, so a free receipt means that it never will land.
   *
   * @return its result, or null if there was none or it did not land
   */
  @Nullable SaveReport settleUnanswered() {
    UnansweredSave unanswered = graph.unanswered;
    if (unanswered == null) {
      return null;
    }
    Transaction probe = Transaction.begin(session.lease);
    boolean free;
    try {
      free = receipts.claim(unanswered.receipt());
    } catch (RuntimeException e) {
      probe.undo(e);
      throw e;
    }
    probe.undo();
    SaveReport report =
        free ? null : replay(new ChangeSet(graph, unanswered.rows()), unanswered.receipt(), true);
    graph.unanswered = null;
    return report;
  }

  /** Accepts the pending changes if another copy of the graph has already saved just those. */
  void acceptIfSaved(ChangeSet changes) {
    UUID id = Receipts.id(changes);
    Outcome outcome = receipts.read(id, changes);
    if (outcome != null) {
      accept(changes, outcome, id, false);
    }
  }

  SaveReport run(ChangeSet changes) {
    UUID receipt = session.settings.receipts() ? Receipts.id(changes) : null;
    Setback setback = null;
    Deferrals deferrals = new Deferrals(session);
    while (true) {
      WritePlan plan = Planning.first(session, changes);
      if (plan.batches().isEmpty()) {
        Outcome kept = new Attempt(session, changes, plan, merging).outcome();
        return SaveReport.of(plan, 0, false, accept(changes, kept, graph.lineage, false));
      }
      Transaction transaction = Transaction.begin(session.lease);
      if (setback != null && setback.isolated) {
        // Planning may have read the catalog in this transaction, and isolation has to come first.
        transaction.undo();
        transaction = Transaction.begin(session.lease);
      }
      Attempt attempt = new Attempt(session, changes, plan, merging);
      Outcome outcome;
      try {
        if (setback != null && setback.isolated) {
          isolate();
        }
        if (receipt != null && !receipts.claim(receipt)) {
          outcome = null;
        } else {
          outcome = attempt.write(setback, deferrals);
          if (receipt != null) {
            receipts.record(receipt, outcome);
          }
        }
      } catch (RuntimeException | Error e) {
        boolean undone = transaction.undo(e);
        if (undone && e instanceof StatementFailure failure && deferrals.learnFrom(failure)) {
          continue;
        }
        setback = setback == null ? new Setback() : setback;
        setback.parkingRefused = attempt.parkingRefused;
        setback = recover(e, undone, plan, setback);
        if (setback == null) {
          throw e;
        }
        continue;
      }
      if (outcome == null) {
        transaction.undo();
        return replay(changes, requireNonNull(receipt), false);
      }
      commit(transaction, changes, receipt);
      Acceptance acceptance =
          accept(changes, outcome, receipt == null ? UUID.randomUUID() : receipt, false);
      learnTypes(attempt.plan());
      return SaveReport.of(attempt.plan(), session.statements(), attempt.isMerged(), acceptance);
    }
  }

  private void isolate() {
    String sql = "SET TRANSACTION ISOLATION LEVEL SERIALIZABLE";
    session.trace(sql, List::of);
    try (PreparedStatement statement = session.prepareInAnyContext(sql)) {
      statement.execute();
    } catch (SQLException e) {
      throw new StatementFailure(sql, e, List.of());
    }
  }

  /** The state for a careful attempt, or null if the failure stands. */
  private @Nullable Setback recover(
      Throwable failure, boolean undone, WritePlan plan, Setback setback) {
    boolean ours = failure instanceof Mismatch || failure instanceof StatementFailure;
    String sql =
        failure instanceof Mismatch mismatch
            ? mismatch.sql
            : failure instanceof StatementFailure statement ? statement.sql : null;
    if (!(failure instanceof ConflictException)
        && plan.rows().stream().anyMatch(row -> !row.table.facts.transactional())) {
      throw new DasException(
          "The save failed on tables that cannot roll back, so some of its changes may be stored;"
              + " read them again: "
              + failure.getMessage(),
          sql,
          failure);
    }
    if (!ours) {
      return null;
    }
    if (failure instanceof Mismatch mismatch) {
      setback.isolated |= mismatch.unlocked && !session.lease.inCallersTransaction;
      if (undone && setback.add(mismatch)) {
        return setback;
      }
      if (!undone) {
        throw (StatementFailure) failure.getSuppressed()[0];
      }
      throw new DasException(
          mismatch.unlocked
              ? "Nothing was saved: a row that this user may not lock did not match its statement."
                  + " A row policy refuses the write, or the save's own trigger or cascade changed"
                  + " the row first, which only a save in its own transaction can tell"
              : "The database's row counts did not match the statements, so nothing was saved",
          sql,
          null);
    }
    StatementFailure statement = (StatementFailure) failure;
    Failure kind = session.engine.classify(statement.error);
    if (!undone
        || kind == Failure.CONNECTION
        || kind == Failure.CONTENTION
        || kind == Failure.TIMEOUT
        || !setback.add(statement)) {
      return null;
    }
    setback.returningDenied |= session.engine.mayDenyReturning(statement.error);
    session.refreshCatalog();
    return setback;
  }

  private void commit(Transaction transaction, ChangeSet changes, @Nullable UUID receipt) {
    try {
      transaction.finish();
    } catch (StatementFailure e) {
      boolean refused = session.lease.inCallersTransaction || wasAnswered(e.error);
      transaction.undo(e);
      if (refused) {
        throw e;
      }
      if (receipt != null) {
        graph.unanswered = new UnansweredSave(receipt, changes.rows);
      }
      throw e.withSuppressed(new CommitUnknownException(receipt != null, e.error));
    }
  }

  /** Only an error that the server sent shows that the commit did not happen. */
  private boolean wasAnswered(SQLException error) {
    return switch (session.engine.classify(error)) {
      case UNIQUE, CONSTRAINT, CONTENTION -> true;
      case CONNECTION, TIMEOUT -> false;
      case OTHER ->
          error.getSQLState() != null
              && !error.getSQLState().startsWith("HY")
              && session.lease.isAlive();
    };
  }

  private SaveReport replay(ChangeSet changes, UUID receipt, boolean committed) {
    Outcome outcome = receipts.read(receipt, changes);
    if (outcome == null) {
      // Purged this very moment, or newer than the snapshot of the caller's transaction.
      throw new StatementFailure(
          "the receipt's query",
          new SQLException("the save's receipt exists but cannot be read here", "40001"),
          List.of());
    }
    return SaveReport.replayed(
        changes, session.statements(), accept(changes, outcome, receipt, committed));
  }

  private @Nullable Acceptance accept(
      ChangeSet changes, Outcome outcome, UUID lineage, boolean committed) {
    if (committed || !session.lease.inCallersTransaction) {
      Acceptance.committed(changes, outcome, lineage);
      return null;
    }
    Acceptance acceptance = Acceptance.provisional(changes, outcome, lineage);
    session.lease.onRollback(acceptance::revert);
    session.lease.onCommit(acceptance::confirm);
    return acceptance;
  }

  /** A graph that began empty now knows its columns' types, and can refuse a bad value at once. */
  private void learnTypes(WritePlan plan) {
    for (Batch batch : plan.batches()) {
      TableMapping table = batch.shape().table;
      @Nullable ColumnTraits[] traits = graph.extent(table.type).traits;
      // A parent key that a query left to be inferred has to stay marked as not read.
      boolean queried = graph.extent(table.type).wasRead();
      for (int slot = 0; batch.shape().kind == WriteKind.INSERT && slot < traits.length; slot++) {
        if (traits[slot] == null
            && table.canRead(slot)
            && table.column(slot).conversion == null
            && !(queried && table.type.isHidden(slot))) {
          traits[slot] = table.column(slot).traits;
        }
      }
    }
  }
}
