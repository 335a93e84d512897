package io.reldas.core.internal.write;

import io.reldas.DasException.Kind;
import io.reldas.core.internal.plan.WritePlan;
import io.reldas.core.internal.session.Session;
import io.reldas.core.internal.session.StatementFailure;
import io.reldas.metadata.internal.catalog.TableFacts.Deferral;
import io.reldas.metadata.internal.catalog.TableName;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * Defers constraints for the length of a save, and leaves them as they were.
 *
 * <p>In a caller's transaction a constraint may have been set either way, and no query tells which.
 * So none is touched at first. One that then refuses a statement has shown itself to be immediate:
 * the next attempt defers it, and makes it immediate again at the end.
 */
final class Deferrals {
  private final Session session;
  private final Set<TableName> immediate = new HashSet<>();

  /** The constraints that the last plan needs deferred, as they are declared. */
  private Map<TableName, Deferral> needed = Map.of();

  Deferrals(Session session) {
    this.session = session;
  }

  /** Runs a plan's statements. If they fail, the rollback puts the constraints back. */
  void around(WritePlan plan, Runnable statements) {
    needed = plan.deferred();
    if (!session.lease.inCallersTransaction) {
      immediate.addAll(untouched(this::isDeclaredImmediate));
    }
    set("DEFERRED");
    statements.run();
    set("IMMEDIATE");
  }

  /** Returns whether a failure shows a constraint that the next attempt has to defer. */
  boolean learnFrom(StatementFailure failure) {
    Kind kind = session.engine.classify(failure.error);
    if (kind != Kind.UNIQUE && kind != Kind.CONSTRAINT) {
      return false;
    }
    String message = String.valueOf(failure.error.getMessage());
    List<TableName> named =
        untouched(constraint -> message.contains('"' + constraint.name() + '"'));
    // An error in a partition names the partition's own copy of the constraint.
    return immediate.addAll(named.isEmpty() ? untouched(this::isDeclaredImmediate) : named);
  }

  private boolean isDeclaredImmediate(TableName constraint) {
    return needed.get(constraint) == Deferral.INITIALLY_IMMEDIATE;
  }

  private List<TableName> untouched(Predicate<TableName> test) {
    return needed.keySet().stream().filter(test).filter(one -> !immediate.contains(one)).toList();
  }

  private void set(String timing) {
    String names =
        needed.keySet().stream()
            .filter(immediate::contains)
            .map(session.engine::quote)
            .collect(Collectors.joining(", "));
    if (!names.isEmpty()) {
      session.execute("SET CONSTRAINTS " + names + " " + timing);
    }
  }
}
