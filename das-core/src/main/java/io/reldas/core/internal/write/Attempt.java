package io.reldas.core.internal.write;

import static java.util.Objects.requireNonNull;

import io.reldas.core.internal.engine.WriteKind;
import io.reldas.core.internal.plan.Row;
import io.reldas.core.internal.plan.WritePlan;
import io.reldas.core.internal.session.Session;
import io.reldas.graph.internal.ChangeSet;
import io.reldas.graph.internal.Outcome;
import io.reldas.graph.internal.value.Values;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One try at writing a change set, up to but not including the commit. */
final class Attempt {
  private final Session session;
  private final ChangeSet changes;
  private final ConflictCheck conflictCheck;
  private WritePlan plan;

  /** Whether the database refused a statement that only moved a row out of the way. */
  boolean parkingRefused;

  Attempt(Session session, ChangeSet changes, WritePlan plan, boolean merging) {
    this.session = session;
    this.changes = changes;
    this.plan = plan;
    this.conflictCheck = new ConflictCheck(session, changes, merging);
  }

  /**
   * Writes the rows inside an open transaction.
   *
   * @param setback what went wrong in an earlier attempt, if anything; the rows are then locked and
   *     compared first, which either reports every conflict or proves that there is none
   */
  Outcome write(@Nullable Setback setback, Deferrals deferrals) {
    boolean careful = setback != null;
    SideEffects sideEffects = SideEffects.of(session, changes.graph, plan);
    // The save waits for its own rows before it holds any other, or two saves could deadlock.
    if (careful
        || plan.lockFirst()
        || (sideEffects != null
            && (!sideEffects.isEmpty() || plan.rows().stream().anyMatch(Attempt::hasUnguarded)))) {
      conflictCheck.lockAndCompare(plan.rows());
    }
    conflictCheck.checkTargets(plan, careful);
    conflictCheck.requireNoConflict(
        setback != null ? setback.sql : plan.batches().get(0).shape().sql());
    if (careful || isMerged() || (plan.lockFirst() && !conflictCheck.unlocked.isEmpty())) {
      if (careful && !isMerged()) {
        session.refreshCatalog();
      }
      List<Row> rows = Planning.rows(session, changes, conflictCheck.merged, conflictCheck.dropped);
      if (setback == null || !setback.isolated) {
        rows.forEach(row -> row.unlocked = conflictCheck.unlocked.contains(row.ordinal));
      }
      plan =
          Planning.plan(
              session, changes, rows, true, true, setback == null ? 0 : setback.refusedParkings);
      sideEffects = SideEffects.of(session, changes.graph, plan);
    }
    if (sideEffects != null) {
      sideEffects.hold();
    }
    ReadBack readBack = new ReadBack(session, plan, sideEffects != null, conflictCheck.tolerated);
    Runner runner = new Runner(session, plan, readBack, setback);
    try (runner) {
      deferrals.around(plan, runner::run);
    } finally {
      parkingRefused = runner.parking;
    }
    Rings.check(session, changes, plan);
    Outcome outcome = outcome();
    if (sideEffects != null) {
      sideEffects.addChanges(plan, outcome);
    }
    RuleEffects.add(session, plan, sideEffects == null ? Set.of() : sideEffects.held(), outcome);
    return outcome;
  }

  /** Whether reading the row back could bring in a change by someone else that no guard sees. */
  private static boolean hasUnguarded(Row row) {
    for (int slot = 0; row.kind == WriteKind.UPDATE && slot < row.table.type.width; slot++) {
      if (row.now[slot] != null
          && !row.table.type.isKey(slot)
          && !row.guarded.get(slot)
          && !row.written.get(slot)) {
        return true;
      }
    }
    return false;
  }

  boolean isMerged() {
    return !conflictCheck.merged.isEmpty() || !conflictCheck.dropped.isEmpty();
  }

  WritePlan plan() {
    return plan;
  }

  /** What the rows hold otherwise than the graph sent it. */
  Outcome outcome() {
    Outcome outcome = new Outcome(changes.rows.size());
    outcome.others.addAll(conflictCheck.ancestors.missing);
    for (Row row : plan.rows()) {
      if (row.kind != WriteKind.DELETE) {
        outcome.stored[row.ordinal] =
            differences(row, requireNonNull(changes.rows.get(row.ordinal).after()));
      }
    }
    return outcome;
  }

  /** The slots that the database holds otherwise than they were sent; null if there are none. */
  private static @Nullable Object @Nullable [] differences(Row row, @Nullable Object[] sent) {
    @Nullable Object[] differing = null;
    for (int slot = 0; slot < sent.length; slot++) {
      Object value = row.now[slot];
      if (value == null
          || value == sent[slot]
          || (sent[slot] == null && row.kind != WriteKind.INSERT)) {
        continue;
      }
      Object stored = row.table.column(slot).toSlot(value);
      if (!Values.same(stored, sent[slot])) {
        differing = differing == null ? new Object[sent.length] : differing;
        differing[slot] = stored;
      }
    }
    return differing;
  }
}
