package io.reldas.core.internal.plan;

import io.reldas.DasException;
import io.reldas.core.internal.mapping.MappedColumn;
import io.reldas.core.internal.mapping.TableMapping;
import io.reldas.core.internal.mapping.TableRules;
import io.reldas.graph.internal.PendingKey;
import io.reldas.graph.internal.RowChange;
import io.reldas.graph.internal.value.ConversionException;
import io.reldas.graph.internal.value.Values;
import io.reldas.metadata.internal.catalog.TableFacts;
import io.reldas.metadata.internal.catalog.TableFacts.ColumnFacts;
import io.reldas.metadata.internal.catalog.TableFacts.Generation;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Turns a graph's changes into the database's values, refusing what cannot be written. */
public final class Rows {
  private Rows() {}

  /** The row for one change. */
  public static Row of(int ordinal, RowChange change, TableMapping table) {
    @Nullable Object[] before = change.before();
    @Nullable Object[] after = change.after();
    Row row =
        new Row(
            ordinal,
            change.node(),
            table,
            before == null ? Row.Kind.INSERT : after == null ? Row.Kind.DELETE : Row.Kind.UPDATE);
    for (int slot = 0; slot < table.type.width; slot++) {
      Object old = before == null ? null : before[slot];
      Object wanted = after == null ? change.node().slots[slot] : after[slot];
      boolean computed = !table.has(slot) && table.type.column(slot).readOnly();
      if ((old == null && wanted == null) || computed) {
        continue;
      }
      MappedColumn column = table.column(slot);
      if (old != null && !(old instanceof PendingKey)) {
        row.was[slot] = column.original(old);
        row.guarded.set(slot, wanted != null && !table.type.isKey(slot));
      }
      if (after == null || wanted == null || Values.same(old, wanted)) {
        row.now[slot] = after == null ? null : row.was[slot];
      } else {
        write(row, slot, column, wanted);
      }
    }
    if (row.kind == Row.Kind.INSERT) {
      checkKey(row);
    } else {
      applyCheckPolicy(row);
    }
    applyVersion(row);
    return row;
  }

  private static void write(Row row, int slot, MappedColumn column, Object wanted) {
    Generation generation = column.facts.generation();
    boolean restoring = row.kind == Row.Kind.INSERT && row.node.revived;
    if (wanted instanceof PendingKey pending && pending.owner == row.node && pending.slot == slot) {
      row.now[slot] = wanted;
      return;
    }
    if (restoring && generation == Generation.COMPUTED) {
      return;
    }
    if (!restoring
        && (generation == Generation.COMPUTED || generation == Generation.IDENTITY_ALWAYS)) {
      throw refuse(row, slot, "the database always generates it; leave it unset");
    }
    if (!restoring && row.table.rules.isReadOnly(slot) && !row.table.type.isHidden(slot)) {
      throw refuse(row, slot, "it is read-only");
    }
    try {
      row.now[slot] = column.toColumn(wanted);
    } catch (ConversionException e) {
      if (!row.table.dialect.isLooselyTyped() || !(restoring || row.table.type.isHidden(slot))) {
        throw refuse(row, slot, String.valueOf(e.getMessage()));
      }
      row.now[slot] = column.original(wanted);
    }
    row.written.set(slot);
  }

  private static void checkKey(Row row) {
    TableFacts facts = row.table.facts;
    for (int slot : row.table.type.key) {
      ColumnFacts column = row.table.column(slot).facts;
      if (!row.written.get(slot)
          && !column.defaulted()
          && column.generation() == Generation.NONE
          && !facts.triggered()
          && !facts.view()) {
        throw refuse(
            row, slot, "it is part of the key and the database does not generate it; set it");
      }
    }
  }

  private static void applyCheckPolicy(Row row) {
    TableRules rules = row.table.rules;
    switch (rules.check) {
      case ALL -> {
        // The key is found with "=", which a collation may make blind to a change of spelling.
        for (int slot : row.table.type.key) {
          row.guarded.set(slot, row.was[slot] instanceof String && !row.table.type.isHidden(slot));
        }
      }
      case NONE -> row.guarded.clear();
      case CHANGED -> {
        if (row.kind == Row.Kind.UPDATE) {
          row.guarded.and(row.written);
        }
      }
      case VERSION, COLUMNS -> {
        if (!hasCoarseVersion(row.table)) {
          row.guarded.clear();
        }
        Arrays.stream(rules.checked)
            .filter(slot -> row.was[slot] != null)
            .forEach(row.guarded::set);
      }
    }
  }

  /**
   * Moves the version on, unless the user or the database does. A trigger may still overrule it.
   */
  private static void applyVersion(Row row) {
    int slot = row.table.rules.version();
    if (slot < 0 || (row.kind == Row.Kind.UPDATE && row.written.isEmpty())) {
      return;
    }
    MappedColumn column = row.table.column(slot);
    boolean insert = row.kind == Row.Kind.INSERT;
    if (!insert && row.was[slot] == null) {
      throw refuse(row, slot, "it is the version column, and the query did not select it");
    }
    boolean generated =
        column.facts.generation() != Generation.NONE || (insert && column.facts.defaulted());
    if (row.kind == Row.Kind.DELETE || row.written.get(slot) || generated) {
      return;
    }
    Object next = Versions.next(Values.shown(row.was[slot]), column.facts.type());
    if (next != null) {
      row.now[slot] = column.toColumn(next);
      row.written.set(slot);
    } else if (!row.table.facts.triggered()) {
      throw refuse(
          row,
          slot,
          "a version column must be a number, a timestamp or a UUID, or be kept by the database");
    }
  }

  /** A time in whole seconds that the database keeps stands still between two quick saves. */
  private static boolean hasCoarseVersion(TableMapping table) {
    ColumnFacts version =
        table.rules.version() < 0 ? null : table.column(table.rules.version()).facts;
    return version != null
        && (version.generation() == Generation.ON_UPDATE || table.facts.triggered())
        && java.time.temporal.Temporal.class.isAssignableFrom(
            version.type().valueType().javaClass())
        && version.type().scale() < 3;
  }

  private static DasException refuse(Row row, int slot, String reason) {
    return new DasException(
        "Cannot save "
            + row.table.type.column(slot).propertyName()
            + " of "
            + row.node
            + ": "
            + reason);
  }
}
