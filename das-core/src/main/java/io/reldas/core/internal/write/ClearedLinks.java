package io.reldas.core.internal.write;

import static java.util.Objects.requireNonNull;

import io.reldas.core.internal.mapping.TableMapping;
import io.reldas.core.internal.read.RowFetcher;
import io.reldas.core.internal.session.Session;
import io.reldas.graph.internal.Link;
import io.reldas.graph.internal.NodeType;
import io.reldas.graph.internal.RowChange;
import io.reldas.graph.internal.value.Values;
import java.util.BitSet;
import java.util.Collections;
import org.jspecify.annotations.Nullable;

/**
 * Leaves the NOT NULL columns of a cleared composite link alone.
 *
 * <p>A graph does not know which columns can be NULL, so it clears them all. One NULL is enough for
 * a key to point at nothing, and the other columns, such as a tenant's, keep their values. A key
 * with no column that can be NULL is sent as it is, for the database to refuse.
 */
final class ClearedLinks {
  private ClearedLinks() {}

  /** The change as it is to be written; the same one if it clears no such link. */
  static RowChange keepRequired(Session session, RowChange change) {
    RowChange kept = change;
    NodeType type = change.node().type();
    for (int i = 0; i < type.links.size(); i++) {
      Link link = type.links.get(i);
      if (link.columns.length == 1 || change.after() == null) {
        continue;
      }
      TableMapping table = session.map(type);
      if (isCleared(table, link, requireNonNull(change.after()))) {
        for (int slot : link.columns) {
          if (requireNonNull(kept.after())[slot] == Values.NULL
              && table.has(slot)
              && !table.column(slot).facts.nullable()) {
            kept = keep(session, table, kept, slot);
          }
        }
      }
    }
    return kept;
  }

  private static boolean isCleared(TableMapping table, Link link, @Nullable Object[] row) {
    for (int slot : link.columns) {
      if (row[slot] == Values.NULL && table.has(slot) && table.column(slot).facts.nullable()) {
        return true;
      }
    }
    return false;
  }

  private static RowChange keep(Session session, TableMapping table, RowChange change, int slot) {
    @Nullable Object[] before = change.before();
    @Nullable Object[] after = requireNonNull(change.after()).clone();
    after[slot] = change.node().graph().values.beforeClearing(change.node(), slot);
    if (after[slot] == null && before != null) {
      if (before[slot] == null) {
        // The graph shows NULL in a column that it never read, so it has to learn the value.
        BitSet column = new BitSet();
        column.set(slot);
        @Nullable Object[] stored =
            new RowFetcher(session, table)
                .byKey(Collections.singletonList(before), column, false)
                .get(before);
        before = before.clone();
        before[slot] = stored == null ? null : stored[slot];
      }
      after[slot] = before[slot];
    }
    return new RowChange(change.node(), before, after, change.list());
  }
}
