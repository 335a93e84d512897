package io.reldas.core.internal.write;

import static java.util.Objects.requireNonNull;

import io.reldas.DasException;
import io.reldas.core.internal.mapping.TableMapping;
import io.reldas.core.internal.plan.Row;
import io.reldas.core.internal.plan.Step;
import io.reldas.core.internal.read.FetchedRows;
import io.reldas.core.internal.read.RowFetcher;
import io.reldas.core.internal.session.Session;
import io.reldas.graph.internal.Link;
import io.reldas.graph.internal.PendingKey;
import io.reldas.graph.internal.value.Values;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads the unique columns of new rows that other rows wait for, where the INSERT did not give
 * them: a driver may return only the key, and an AFTER trigger may fill the column later.
 */
final class UniqueValues {
  private UniqueValues() {}

  /** Whether a row has lent out a placeholder for a unique column that is not its key. */
  static boolean isAwaited(Row row, int slot) {
    return row.now[slot] instanceof PendingKey pending
        && pending.owner == row.node
        && pending.slot == slot
        && !row.table.type.isKey(slot);
  }

  /** Call when these INSERTs, all of one table, have run. */
  static void learn(Session session, StatementCache cache, List<Step> steps) {
    TableMapping table = steps.get(0).row().table;
    if (table.type.keys.size() == 1) {
      return;
    }
    List<Row> rows =
        steps.stream().map(Step::row).filter(row -> awaited(row).findAny().isPresent()).toList();
    if (rows.isEmpty()) {
      return;
    }
    BitSet columns = new BitSet();
    rows.forEach(row -> awaited(row).forEach(columns::set));
    FetchedRows stored =
        new RowFetcher(session, table)
            .byKey(rows.stream().<@Nullable Object[]>map(row -> row.now).toList(), columns, false);
    for (Row row : rows) {
      @Nullable Object[] found = stored.get(row.now);
      for (int slot : awaited(row).toArray()) {
        Object value = found == null ? null : found[slot];
        if (value != null && value != Values.NULL) {
          cache.generated((PendingKey) requireNonNull(row.now[slot]), value);
        } else if (isCopied(row, slot)) {
          throw new DasException(
              "The database gave "
                  + row.node
                  + " no value for "
                  + table.type.column(slot).name()
                  + ", by which other rows point at it, so nothing was saved; set it");
        }
        row.now[slot] = value;
      }
    }
  }

  private static IntStream awaited(Row row) {
    return IntStream.range(0, row.table.type.width).filter(slot -> isAwaited(row, slot));
  }

  private static boolean isCopied(Row row, int slot) {
    return row.dependents.stream()
        .anyMatch(edge -> edge.copied != null && Link.contains(edge.copied.targetColumns(), slot));
  }
}
