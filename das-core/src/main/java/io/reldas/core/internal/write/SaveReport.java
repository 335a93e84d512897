package io.reldas.core.internal.write;

import io.reldas.core.internal.engine.WriteKind;
import io.reldas.core.internal.plan.Row;
import io.reldas.core.internal.plan.WritePlan;
import io.reldas.graph.internal.Acceptance;
import io.reldas.graph.internal.ChangeSet;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * What a save did.
 *
 * @param acceptance how to take it back in the graph; null once it is committed
 */
public record SaveReport(
    int inserted,
    int updated,
    int deleted,
    int statements,
    boolean replayed,
    boolean merged,
    @Nullable Acceptance acceptance) {
  static final SaveReport NOTHING = new SaveReport(0, 0, 0, 0, false, false, null);

  static SaveReport of(
      WritePlan plan, int statements, boolean merged, @Nullable Acceptance acceptance) {
    int[] counts = new int[WriteKind.values().length];
    for (Row row : plan.rows()) {
      counts[row.kind == WriteKind.INSERT ? 0 : row.kind == WriteKind.UPDATE ? 1 : 2] +=
          row.kind == WriteKind.UPDATE && row.written.isEmpty() && Arrays.equals(row.was, row.now)
              ? 0
              : 1;
    }
    return new SaveReport(counts[0], counts[1], counts[2], statements, false, merged, acceptance);
  }

  static SaveReport replayed(ChangeSet changes, int statements, @Nullable Acceptance acceptance) {
    int inserted = (int) changes.rows.stream().filter(row -> row.before() == null).count();
    int deleted = (int) changes.rows.stream().filter(row -> row.after() == null).count();
    return new SaveReport(
        inserted,
        changes.rows.size() - inserted - deleted,
        deleted,
        statements,
        true,
        false,
        acceptance);
  }

  /** This save followed by another in the same call. */
  SaveReport then(SaveReport next) {
    return new SaveReport(
        inserted + next.inserted,
        updated + next.updated,
        deleted + next.deleted,
        next.statements,
        false,
        next.merged,
        next.acceptance);
  }
}
