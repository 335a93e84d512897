package io.reldas.core.internal.merge;

import static java.util.Objects.requireNonNull;

import io.reldas.DasException;
import io.reldas.core.internal.mapping.TableMapping;
import io.reldas.core.internal.read.FetchedRows;
import io.reldas.core.internal.read.RowFetcher;
import io.reldas.core.internal.session.Session;
import io.reldas.graph.internal.RowChange;
import io.reldas.graph.internal.value.Values;
import io.reldas.metadata.internal.catalog.Product;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads rows again and compares each with our version of it. */
public final class Comparisons {
  private Comparisons() {}

  /** Compares rows of one table that existed, locking them in the order given if asked to. */
  public static List<Comparison> read(
      Session session, TableMapping table, List<RowChange> rows, boolean lock) {
    BitSet columns = new BitSet();
    for (RowChange row : rows) {
      for (int slot = 0; slot < table.type.width; slot++) {
        if (requireNonNull(row.before())[slot] != null
            || (row.after() != null && row.after()[slot] != null)) {
          columns.set(slot);
        }
      }
    }
    RowFetcher fetcher = new RowFetcher(session, table);
    List<@Nullable Object[]> keys =
        rows.stream().<@Nullable Object[]>map(row -> requireNonNull(row.before())).toList();
    FetchedRows stored = fetcher.byKey(keys, columns, lock);
    // PostgreSQL's row policies hide from a locking read the rows that the user may not update.
    List<@Nullable Object[]> missing =
        lock && table.dialect.product() == Product.POSTGRESQL
            ? keys.stream().filter(key -> stored.get(key) == null).toList()
            : List.of();
    FetchedRows unlockable = fetcher.byKey(missing, columns, false);
    List<Comparison> comparisons = new ArrayList<>(rows.size());
    for (RowChange row : rows) {
      @Nullable Object[] before = requireNonNull(row.before());
      @Nullable Object[] theirs = stored.get(before);
      if (theirs == null && unlockable.get(before) != null) {
        throw new DasException(
            "Nothing was saved, because a row policy lets this user read "
                + row.node()
                + " but not change it");
      }
      if (theirs != null) {
        keepSpelling(fetcher, table, before, theirs);
      }
      comparisons.add(new Comparison(table, row, theirs));
    }
    return comparisons;
  }

  /**
   * Text can differ where the value does not: a parent key that was taken from the parent may be
   * spelled otherwise in the row, and a range of times is printed in the session's zone. There the
   * database decides, by the column's guard.
   */
  private static void keepSpelling(
      RowFetcher fetcher,
      TableMapping table,
      @Nullable Object[] before,
      @Nullable Object[] theirs) {
    for (int slot = 0; slot < table.type.width; slot++) {
      if (theirs[slot] instanceof String stored
          && before[slot] != null
          && table.column(slot).original(before[slot]) instanceof String ours
          && !ours.equals(stored)) {
        boolean doubtful =
            table.type.isHidden(slot)
                ? Values.folded(ours).equals(Values.folded(stored))
                : table.dialect.codec().printsBySession(table.column(slot).facts.type());
        if (doubtful && fetcher.holds(before, slot, ours)) {
          theirs[slot] = ours;
        }
      }
    }
  }
}
