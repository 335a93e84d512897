package io.reldas.core.internal.write;

import static java.util.Objects.requireNonNull;

import io.reldas.core.internal.plan.Row;
import io.reldas.core.internal.plan.WritePlan;
import io.reldas.core.internal.session.Session;
import io.reldas.graph.internal.ChangeSet;
import io.reldas.graph.internal.Outcome;
import io.reldas.graph.internal.value.Values;
import org.jspecify.annotations.Nullable;

/** One try at writing a change set, up to but not including the commit. */
final class Attempt {
  private final Session session;
  private final ChangeSet changes;
  private final Verifier verifier;
  private WritePlan plan;

  Attempt(Session session, ChangeSet changes, WritePlan plan, boolean merging) {
    this.session = session;
    this.changes = changes;
    this.plan = plan;
    this.verifier = new Verifier(session, changes, merging);
  }

  /**
   * Writes the rows inside an open transaction.
   *
   * @param setback what went wrong in an earlier attempt, if anything; the rows are then locked and
   *     compared first, which either reports every conflict or proves that there is none
   */
  Outcome write(@Nullable Setback setback) {
    boolean careful = setback != null;
    if (careful || plan.lockFirst()) {
      verifier.lockAndCompare(plan.rows());
    }
    verifier.checkTargets(plan, careful);
    verifier.requireNoConflict(setback != null ? setback.sql : plan.batches().get(0).shape().sql());
    if (careful || isMerged()) {
      if (careful && !isMerged()) {
        session.refreshCatalog();
      }
      plan =
          Planning.plan(
              session,
              Planning.rows(session, changes, verifier.merged, verifier.dropped),
              true,
              true);
    }
    Neighbours neighbours = Neighbours.of(session, changes.graph, plan);
    try (Runner runner =
        new Runner(session, plan, new ReadBack(session, plan, neighbours != null), setback)) {
      runner.run();
    }
    Rings.check(session, changes, plan);
    Outcome outcome = outcome();
    if (neighbours != null) {
      neighbours.addChanges(outcome);
    }
    return outcome;
  }

  boolean isMerged() {
    return !verifier.merged.isEmpty() || !verifier.dropped.isEmpty();
  }

  WritePlan plan() {
    return plan;
  }

  private Outcome outcome() {
    Outcome outcome = new Outcome(changes.rows.size());
    outcome.others.addAll(verifier.ancestors.missing);
    for (Row row : plan.rows()) {
      if (row.kind != Row.Kind.DELETE) {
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
          || (sent[slot] == null && row.kind != Row.Kind.INSERT)) {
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
