package io.reldas.core.internal.read;

import static java.util.Objects.requireNonNull;

import io.reldas.DasException;
import io.reldas.core.internal.engine.Capability;
import io.reldas.core.internal.mapping.MappedColumn;
import io.reldas.core.internal.mapping.TableMapping;
import io.reldas.core.internal.session.Session;
import io.reldas.graph.internal.Link;
import io.reldas.graph.internal.Node;
import io.reldas.graph.internal.NodeType;
import io.reldas.graph.internal.value.ConversionException;
import io.reldas.graph.internal.value.Values;
import io.reldas.metadata.ValueType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Asks one table about what a query left unproven, by reading the staged rows again by key.
 *
 * <p>A value or a parent that was only assumed must be the one that the table holds, or the query
 * is refused. So the graph is right whatever the reader of SQL made of the text.
 */
final class RowCheck {
  private final Session session;
  private final Staging.Shelf shelf;
  private final NodeType type;
  private final TableMapping table;
  private final String sql;

  private RowCheck(Session session, Staging.Shelf shelf, String sql) {
    this.session = session;
    this.shelf = shelf;
    this.type = shelf.extent.type;
    this.table = session.map(type, shelf.mayHaveHeirs);
    this.sql = sql;
  }

  /** Notes on a shelf what one use of its table leaves to be checked. */
  static void note(ResultLayout layout, TableUse use, Staging.Shelf shelf) {
    shelf.mayHaveHeirs |= use.mayHaveHeirs;
    boolean keyAssumed = false;
    for (ResultColumn key : use.keys) {
      keyAssumed |= key.evidence() == Evidence.NAMED;
    }
    for (ResultColumn[] columns : List.of(use.keys, use.others)) {
      for (ResultColumn column : columns) {
        if (column.evidence() == Evidence.REPORTED) {
          shelf.reported.set(column.slot());
        }
        // Under a key that is only assumed, no value is known to be that row's.
        if (column.evidence() == Evidence.NAMED
            || (keyAssumed && column.evidence() != Evidence.STATED)
            || (column.evidence() == Evidence.REPORTED && use.type.isHidden(column.slot()))) {
          shelf.assumed.put(column.slot(), row -> complaint(layout, column, row));
        }
      }
    }
    for (ResultColumn key : use.keys) {
      if (key.evidence() == Evidence.MERGED && key.sqlType().valueType() == ValueType.STRING) {
        shelf.assumed.putIfAbsent(
            key.slot(),
            row ->
                "The table spells the key of "
                    + row
                    + " otherwise than the column of USING does. Put "
                    + use.type.getName()
                    + " first in the join, or join with ON");
      }
    }
    Link outer = use.type.outerLink();
    for (int slot : outer == null || use.parent == null ? new int[0] : outer.columns) {
      if (!use.selects(slot)) {
        shelf.inferred.set(slot);
        if (use.parentDoubt != null) {
          shelf.assumed.put(
              slot,
              row ->
                  row
                      + " is not in the "
                      + requireNonNull(outer).to.getName()
                      + " that it comes with. "
                      + use.parentDoubt);
        }
      }
    }
  }

  private static String complaint(ResultLayout layout, ResultColumn column, String row) {
    return "Result column "
        + column.index()
        + ", "
        + Values.describe(layout.headings().get(column.index() - 1).label())
        + ", is named like "
        + column.name()
        + ", but for "
        + row
        + " the table does not hold its value. Select the column itself, label a computed value as"
        + " a readOnly column, or pass a column specifier such as "
        + layout.specifierWithout(column);
  }

  /** Checks a shelf, if it needs that. A table that cannot be read cannot be saved to either. */
  static void run(ModelTables tables, Staging.Shelf shelf, String sql) {
    NodeType type = shelf.extent.type;
    boolean needed = shelf.needsCheck() && !(shelf.nodes.isEmpty() && shelf.possible.isEmpty());
    if (needed
        && Arrays.stream(type.key)
            .mapToObj(slot -> tables.facts(type, slot))
            .allMatch(column -> column != null && column.selectable())
        && tables.session().mapIfPossible(type) != null) {
      new RowCheck(tables.session(), shelf, sql).run();
    }
  }

  private void run() {
    List<@Nullable Object[]> keys = new ArrayList<>();
    shelf.possible.values().forEach(slots -> keys.add(slots.clone()));
    shelf.nodes.forEach(node -> keys.add(node.columns()));
    // A key that is only assumed may be of any type. One that does not fit finds no row.
    keys.removeIf(slots -> !fitsKey(slots));
    BitSet columns = new BitSet();
    for (int slot = 0; slot < type.width; slot++) {
      columns.set(
          slot, isReadable(slot) && (shelf.traits[slot] != null || shelf.inferred.get(slot)));
    }
    if (table.withHeirs) {
      columns.set(table.holder());
    }
    // The key need not be unique, and a collation may find it under another spelling.
    Map<Object, List<@Nullable Object[]>> stored = new HashMap<>();
    for (@Nullable Object[] row :
        new RowFetcher(session, table).where(type.key, keys, columns, false)) {
      stored.computeIfAbsent(foldedKey(row), unused -> new ArrayList<>(1)).add(row);
    }
    shelf.possible.forEach(
        (key, slots) -> {
          if (shelf.find(key) == null && !matching(slots, stored).isEmpty()) {
            shelf.create(key, slots);
          }
        });
    for (Node node : shelf.nodes) {
      List<@Nullable Object[]> rows =
          stored.getOrDefault(Values.folded(requireNonNull(node.key())), List.of());
      @Nullable Object[] row = table.withHeirs ? rowThatWasRead(node, stored) : null;
      row =
          row != null
              ? row
              : rows.stream()
                  .filter(found -> Objects.equals(node.key(), Values.key(found, type.key)))
                  .findFirst()
                  .orElse(rows.isEmpty() ? null : rows.get(0));
      check(node, row);
    }
    // An expression may have had another type than its column.
    shelf.assumed.keySet().stream()
        .filter(slot -> isReplaceable(slot) && table.column(slot).conversion == null)
        .forEach(slot -> shelf.traits[slot] = table.column(slot).traits);
  }

  private void check(Node node, @Nullable Object @Nullable [] row) {
    shelf.assumed.forEach(
        (slot, complaint) -> {
          boolean wrong =
              row == null
                  ? type.isKey(slot) && !shelf.reported.get(slot)
                  : !holds(node.slot(slot), row[slot], slot);
          if (wrong) {
            throw new DasException(complaint.apply(Staging.label(node)), sql, null);
          }
        });
    for (int slot = 0; row != null && slot < type.width; slot++) {
      if ((shelf.reported.get(slot) || shelf.assumed.containsKey(slot))
          && isReplaceable(slot)
          && node.slot(slot) != null) {
        node.load(slot, table.column(slot).toSlot(requireNonNull(row[slot])));
      }
    }
  }

  /** A key is unique only within each table of a family, so the values tell which row it was. */
  private @Nullable Object @Nullable [] rowThatWasRead(
      Node node, Map<Object, List<@Nullable Object[]>> stored) {
    List<@Nullable Object[]> rows = matching(node.columns(), stored);
    Set<@Nullable Object> holders =
        rows.stream().map(row -> row[table.holder()]).collect(Collectors.toSet());
    if (holders.size() > 1) {
      throw new DasException(
          Staging.label(node)
              + " is in both "
              + holders.stream().map(String::valueOf).sorted().collect(Collectors.joining(" and "))
              + ", and the query does not show which is meant; select FROM ONLY one of them",
          sql,
          null);
    }
    if (rows.isEmpty()) {
      return null;
    }
    String holder = String.valueOf(rows.get(0)[table.holder()]);
    if (!holder.equals(table.facts.identity().toString())) {
      shelf.heirs.put(node, holder);
    }
    return rows.get(0);
  }

  /** The stored rows that have all the values of these slots. */
  private List<@Nullable Object[]> matching(
      @Nullable Object[] slots, Map<Object, List<@Nullable Object[]>> stored) {
    return stored.getOrDefault(foldedKey(slots), List.of()).stream()
        .filter(
            row ->
                IntStream.range(0, type.width)
                    .allMatch(slot -> holds(slots[slot], row[slot], slot)))
        .toList();
  }

  private boolean holds(@Nullable Object read, @Nullable Object stored, int slot) {
    if (read == null || stored == null) {
      return true;
    }
    MappedColumn column = table.column(slot);
    try {
      Object own = column.original(read);
      // A parent key that was taken from the parent is spelled as the parent has it.
      return column.isSame(own, stored)
          || (shelf.inferred.get(slot) && Values.folded(own).equals(Values.folded(stored)))
          || column.isSame(column.toColumn(read), stored);
    } catch (ConversionException doesNotFit) {
      return false;
    }
  }

  private boolean fitsKey(@Nullable Object[] slots) {
    try {
      for (int slot : type.key) {
        if (shelf.assumed.containsKey(slot)) {
          slots[slot] = table.column(slot).toColumn(requireNonNull(slots[slot]));
        }
      }
      return true;
    } catch (ConversionException e) {
      return session.engine.has(Capability.LOOSE_TYPES);
    }
  }

  private boolean isReadable(int slot) {
    return table.has(slot) && table.column(slot).facts.selectable();
  }

  /** Objects are already filed by their keys and their parents' keys. */
  private boolean isReplaceable(int slot) {
    return isReadable(slot) && !type.isKey(slot) && !type.isHidden(slot);
  }

  private Object foldedKey(@Nullable Object[] slots) {
    return Values.folded(requireNonNull(Values.key(slots, type.key)));
  }
}
