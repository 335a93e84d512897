package io.reldas.core.internal.read;

import static java.util.Objects.requireNonNull;

import io.reldas.core.internal.engine.ColumnReader;
import io.reldas.graph.internal.Link;
import io.reldas.graph.internal.Node;
import io.reldas.graph.internal.NodeType;
import io.reldas.graph.internal.value.Values;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Makes one object per key from the columns that one use of a table has in a result. */
final class TableReader {
  /** The object of the current row, or null on an outer join's empty side. */
  private @Nullable Node current;

  private final TableUse use;
  private final NodeType type;
  private final Staging.Shelf shelf;
  private final Cell[] keys;
  private final Cell[] others;
  private final @Nullable Object[] keyValues;
  private final @Nullable TableReader parent;
  private final @Nullable TableReader neighbour;
  private final boolean comparesRepeats;
  private @Nullable Node lastParent;
  private @Nullable Object lastKey;

  /** A result column with the means to read it. */
  record Cell(int index, int slot, ColumnReader reader, ResultColumn column) {}

  /** A reader that comes after those of the containing tables. */
  TableReader(
      TableUse use, Cell[] keys, Cell[] others, Staging.Shelf shelf, List<TableReader> earlier) {
    this.use = use;
    this.type = use.type;
    this.shelf = shelf;
    this.comparesRepeats = use.mayRepeatKeys();
    this.keys = keys;
    this.others = others;
    this.keyValues = new Object[type.width];
    this.parent = readerOf(use.parent, earlier);
    this.neighbour = readerOf(use.neighbour, earlier);
  }

  private static @Nullable TableReader readerOf(@Nullable TableUse use, List<TableReader> readers) {
    for (TableReader reader : readers) {
      if (reader.use == use) {
        return reader;
      }
    }
    return null;
  }

  /** Reads the current row. */
  void read(ResultSet row) throws SQLException {
    for (Cell cell : keys) {
      keyValues[cell.slot] = cell.reader.read(row, cell.index);
    }
    Node container = parent == null ? null : parent.current;
    if (container != lastParent) {
      inheritKey(container);
    }
    Object key = Values.key(keyValues, type.key);
    if (key == null) {
      checkEmpty(row, container);
      current = null;
    } else if (use.keyOutlivesRow && hasOnlyNulls(row)) {
      if (!use.showsPresence) {
        shelf.possible.computeIfAbsent(key, unused -> rowOfNulls());
      }
      current = null;
      key = null;
    } else if (!key.equals(lastKey) || container != lastParent || comparesRepeats) {
      current = objectFor(key, row, container);
    }
    lastKey = key;
    lastParent = container;
  }

  private Node objectFor(Object key, ResultSet row, @Nullable Node container) throws SQLException {
    Node known = shelf.find(key);
    if (known == null) {
      Node node = shelf.create(key, keyValues);
      for (Cell cell : others) {
        node.load(cell.slot, cell.reader.read(row, cell.index));
      }
      shelf.placeNewest(node, neighbour == null ? null : neighbour.current);
      return node;
    }
    if (container != null) {
      checkSameParent(known, container);
    }
    if (comparesRepeats) {
      checkSameValues(known, row);
    }
    for (int i = 0; use.fillsGaps && i < others.length; i++) {
      if (known.slot(others[i].slot) == null) {
        known.load(others[i].slot, others[i].reader.read(row, others[i].index));
      }
    }
    return known;
  }

  private boolean hasOnlyNulls(ResultSet row) throws SQLException {
    for (Cell cell : others) {
      if (cell.column.direct() && cell.reader.read(row, cell.index) != Values.NULL) {
        return false;
      }
    }
    return true;
  }

  private @Nullable Object[] rowOfNulls() {
    @Nullable Object[] slots = keyValues.clone();
    for (Cell cell : others) {
      slots[cell.slot] = cell.column.direct() ? Values.NULL : null;
    }
    return slots;
  }

  private void checkSameValues(Node known, ResultSet row) throws SQLException {
    for (Cell cell : others) {
      Object earlier = known.slot(cell.slot);
      if (earlier != null
          && !type.column(cell.slot).readOnly()
          && !Values.same(earlier, cell.reader.read(row, cell.index))) {
        throw use.refuse(
            "The result has "
                + Staging.label(known)
                + " twice, with different values of "
                + type.column(cell.slot).name()
                + ", so the two are not one row. "
                + (use.mayHaveHeirs
                    ? "Select FROM ONLY one table"
                    : !use.keyIsUnique
                        ? "The PK in the metadata has to tell the rows apart"
                        : "Select from one table, or pass a column specifier"));
      }
    }
  }

  private void inheritKey(@Nullable Node container) {
    Link link = requireNonNull(type.outerLink());
    for (int i = 0; i < link.columns.length; i++) {
      if (!use.selects(link.columns[i])) {
        keyValues[link.columns[i]] = container == null ? null : lent(container, link, i);
      }
    }
  }

  private Object lent(Node container, Link link, int part) {
    Object value = container.slot(link.targetColumns[part]);
    if (value == null) {
      throw use.refuse(Placement.unreadTarget(link));
    }
    return value;
  }

  private void checkSameParent(Node known, Node container) {
    Link link = requireNonNull(type.outerLink());
    Object earlier = known.key(link.columns);
    for (int i = 0; earlier == null && i < link.columns.length; i++) {
      known.load(link.columns[i], lent(container, link, i));
    }
    Object now = container.key(link.targetColumns);
    if (earlier != null && (now == null || !Values.folded(earlier).equals(Values.folded(now)))) {
      throw use.refuse(
          Staging.label(known)
              + " comes with more than one "
              + link.to.getName()
              + ", so the query does not join them by their foreign key. Correct the join, or"
              + " select "
              + use.names(link.columns));
    }
  }

  /**
   * A row without a key is an outer join's empty side, unless it has data that would be dropped.
   */
  private void checkEmpty(ResultSet row, @Nullable Node container) throws SQLException {
    for (Cell[] cells : List.of(keys, others)) {
      for (Cell cell : cells) {
        boolean own =
            cell.column.direct()
                && !type.column(cell.slot).readOnly()
                && type.links.stream()
                    .noneMatch(link -> link.containment && link.covers(cell.slot));
        if (own && cell.reader.read(row, cell.index) != Values.NULL) {
          String lack =
              parent != null && container == null
                  ? "no " + parent.type.getName()
                  : "NULL in its key " + use.names(type.key);
          throw use.refuse(
              "A row of "
                  + type.getName()
                  + " has "
                  + lack
                  + ", so it cannot be identified; leave such rows out of the query");
        }
      }
    }
  }
}
