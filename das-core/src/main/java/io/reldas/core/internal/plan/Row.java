package io.reldas.core.internal.plan;

import io.reldas.core.internal.mapping.TableMapping;
import io.reldas.graph.internal.Node;
import io.reldas.graph.internal.value.Values;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One row's part in a save, in the database's own values. Arrays are numbered like the table's
 * columns.
 */
public final class Row {
  /** What is done to a row. */
  public enum Kind {
    INSERT,
    UPDATE,
    DELETE
  }

  /** The position in the change set. */
  public final int ordinal;

  public final Node node;
  public final TableMapping table;
  public final Kind kind;

  /**
   * The row before the save; null where that is not known. The graph or other rows may share it.
   */
  public @Nullable Object[] was;

  /** The row after the save: first as wanted, then as stored. */
  public final @Nullable Object[] now;

  /**
   * The columns that the save gives a value. Like {@link #guarded}, it is shared with other rows.
   */
  public BitSet written;

  /** The columns whose old values must still be there. */
  public BitSet guarded;

  /** Whether {@link #now} began with a placeholder for a generated key, its own or another's. */
  public boolean hasPlaceholder;

  /** Whether the row was compared but could not be locked, so that it still needs its guards. */
  public boolean unlocked;

  /** The rows that hold a copy of this one's values, with the columns that hold it. */
  public List<Edge> dependents = List.of();

  /** The row as its statement will find it, after the database's own cascades. */
  @Nullable Object[] expected;

  /** The row whose change of key the database passes on to this one. */
  @Nullable Row cause;

  /** Set to NULL before all else, to open a cycle. */
  @Nullable BitSet parked;

  /** Written as NULL, and filled in after all else, to open a cycle. */
  @Nullable BitSet postponed;

  List<Edge> prerequisites = List.of();

  /** How many of those {@link Waves} has yet to place. */
  int waiting;

  Row(
      int ordinal,
      Node node,
      TableMapping table,
      Kind kind,
      @Nullable Object[] was,
      @Nullable Object[] now,
      BitSet written,
      BitSet guarded) {
    this.ordinal = ordinal;
    this.node = node;
    this.table = table;
    this.kind = kind;
    this.was = was;
    this.now = now;
    this.written = written;
    this.guarded = guarded;
    this.expected = was;
  }

  /** The order in which every save locks the rows of one table. */
  public static int compareKeys(Row a, Row b) {
    for (int slot : a.table.type.key) {
      int order = Values.compare(Values.shown(a.was[slot]), Values.shown(b.was[slot]));
      if (order != 0) {
        return order;
      }
    }
    return 0;
  }

  /** Whether a cycle was opened at this row, so that it has more than one statement. */
  public boolean isCut() {
    return parked != null || postponed != null;
  }

  /**
   * Whether the save leaves other values in these columns, or no row, or a row where there was
   * none.
   */
  boolean changes(int[] columns) {
    if (kind != Kind.UPDATE) {
      return true;
    }
    for (int column : columns) {
      if (!Values.same(was[column], now[column])) {
        return true;
      }
    }
    return false;
  }
}
