package io.reldas.core;

import io.reldas.DasException;
import io.reldas.core.internal.write.SaveReport;
import io.reldas.graph.internal.Acceptance;
import io.reldas.pdo.Pdo;

/** What a save did. */
public final class ApplyResult {
  private final SaveReport report;

  ApplyResult(SaveReport report) {
    this.report = report;
  }

  /** The number of rows inserted. */
  public int inserted() {
    return report.inserted();
  }

  /** The number of existing rows changed. */
  public int updated() {
    return report.updated();
  }

  /** The number of objects deleted; rows that the database's cascades removed are not counted. */
  public int deleted() {
    return report.deleted();
  }

  /**
   * The number of statements sent, reads included, apart from catalog queries and transaction
   * control.
   */
  public int statements() {
    return report.statements();
  }

  /**
   * Whether a receipt showed these changes to be saved already, so that this call wrote nothing.
   */
  public boolean replayed() {
    return report.replayed();
  }

  /** Whether other writers' changes were merged in; see {@link ApplyOption#MERGE}. */
  public boolean merged() {
    return report.merged();
  }

  /** False if the save is part of the caller's transaction, which can still undo it. */
  public boolean committed() {
    return report.acceptance() == null;
  }

  /**
   * Tells the graph that the caller's transaction was rolled back: this save's changes, and those
   * of later saves, are pending again. A {@link Pdo} does this by itself; calling it again does no
   * harm.
   *
   * @throws DasException if the save wrote in a transaction of its own, which is committed
   */
  public void rolledBack() {
    Acceptance acceptance = report.acceptance();
    if (acceptance != null) {
      acceptance.revert();
    } else if (!replayed() && inserted() + updated() + deleted() > 0) {
      throw new DasException(
          "This save was committed in a transaction of its own; no rollback can have undone it");
    }
  }

  @Override
  public String toString() {
    return inserted()
        + " inserted, "
        + updated()
        + " updated, "
        + deleted()
        + " deleted"
        + (replayed() ? " (by an earlier save)" : "");
  }
}
