package io.reldas.core.internal.read;

import static java.util.Objects.requireNonNull;

import io.reldas.DasException;
import io.reldas.core.internal.dialect.ValueReader;
import io.reldas.graph.internal.Link;
import io.reldas.graph.internal.Node;
import io.reldas.graph.internal.NodeType;
import io.reldas.graph.internal.value.Values;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Makes one object per key from the columns that one use of a table has in a result. */
final class TableReader {
  final NodeType type;
  final String role;

  /** The object of the current row, or null on an outer join's empty side. */
  @Nullable Node current;

  private final Staging.Shelf shelf;
  private final Cell[] keys;
  private final Cell[] others;
  private final String sql;
  private final @Nullable Object[] keyValues;

  /** Supplies the parent key where the query does not select it. */
  private @Nullable TableReader parent;

  private @Nullable Node lastParent;
  private @Nullable Object lastKey;
  private boolean fillsGaps;

  private record Cell(int index, int slot, ValueReader reader, ResultColumn column) {}

  TableReader(
      List<ResultColumn> columns,
      Map<ResultColumn, ValueReader> readers,
      Staging staging,
      String sql) {
    this.type = columns.get(0).type();
    this.role = columns.get(0).role();
    this.sql = sql;
    this.shelf = staging.shelf(type);
    this.keyValues = new Object[type.width];
    List<Cell> cells =
        columns.stream()
            .map(c -> new Cell(c.index(), c.slot(), requireNonNull(readers.get(c)), c))
            .toList();
    this.keys = cells.stream().filter(cell -> type.isKey(cell.slot)).toArray(Cell[]::new);
    this.others = cells.stream().filter(cell -> !type.isKey(cell.slot)).toArray(Cell[]::new);
    if (cells.stream().map(Cell::slot).distinct().count() < cells.size()) {
      Cell twice =
          cells.stream()
              .filter(a -> cells.stream().anyMatch(b -> b != a && b.slot == a.slot))
              .findFirst()
              .orElseThrow();
      throw refuse(
          "The result has "
              + twice.column.name()
              + " more than once. For a self-join, pass a column specifier that gives each use of"
              + " the table a role, as in \""
              + type.getName()
              + ".id\", \""
              + type.getName()
              + "#other.id\"; otherwise select it once");
    }
  }

  /**
   * Finds this table's container among the result's tables, and checks that its key will be known.
   */
  void connect(List<TableReader> all, boolean laterResult) {
    List<TableReader> alike = all.stream().filter(other -> other.type == type).toList();
    fillsGaps = laterResult || alike.size() > 1;
    Link self = type.selfLink();
    if (self != null
        && alike.size() > 1
        && alike.stream().noneMatch(reader -> reader.selects(self.columns))) {
      throw refuse(
          "A self-join of "
              + type.getName()
              + " has to select "
              + names(self.columns)
              + ", which says which row contains which");
    }
    Link outer = type.outerLink();
    if (outer != null && !selects(outer.columns)) {
      List<TableReader> parents = all.stream().filter(other -> other.type == outer.to).toList();
      parent =
          parents.stream()
              .filter(other -> parents.size() == 1 || other.role.equals(role))
              .findFirst()
              .orElse(null);
      // In a self-join, only the unnamed use is known to be the one joined to the container.
      if (alike.size() > 1 && parent != null && !parent.role.equals(role)) {
        parent = null;
      }
      Link other = parent == null ? null : JoinKeys.joinedInstead(outer, sql);
      if (other != null) {
        throw refuse(
            "The query seems to join "
                + type.getName()
                + " and "
                + outer.to.getName()
                + " by "
                + other.feature()
                + " instead of their containment; select "
                + names(outer.columns)
                + " as well");
      }
      if (parent == null && type.rootList() == null && alike.size() == 1) {
        throw refuse(
            type.getName()
                + " is contained in "
                + outer.to.getName()
                + ", which the result lacks. Join "
                + outer.to.getName()
                + " and select its key; or select "
                + names(outer.columns)
                + " and load into a graph that has it");
      }
    }
    int[] missing =
        Arrays.stream(type.key)
            .filter(
                slot ->
                    !selects(slot)
                        && (parent == null
                            || keys.length == 0
                            || outer == null
                            || !outer.covers(slot)))
            .toArray();
    if (missing.length > 0) {
      throw refuse(
          "The result has columns of "
              + type.getName()
              + (role.isEmpty() ? "" : " (as " + role + ")")
              + " but not its primary key; add "
              + names(missing)
              + " to the query");
    }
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
    } else if (!key.equals(lastKey) || container != lastParent) {
      current = objectFor(key, row, container);
    }
    lastKey = key;
    lastParent = container;
  }

  private Node objectFor(Object key, ResultSet row, @Nullable Node container) throws SQLException {
    Node known = shelf.find(key);
    if (known == null) {
      Node node = shelf.create(key);
      System.arraycopy(keyValues, 0, node.slots, 0, keyValues.length);
      for (Cell cell : others) {
        node.slots[cell.slot] = cell.reader.read(row, cell.index);
      }
      return node;
    }
    if (container != null) {
      checkSameParent(known, container);
    }
    for (int i = 0; fillsGaps && i < others.length; i++) {
      if (known.slots[others[i].slot] == null) {
        known.slots[others[i].slot] = others[i].reader.read(row, others[i].index);
      }
    }
    return known;
  }

  private void inheritKey(@Nullable Node container) {
    Link link = requireNonNull(type.outerLink());
    for (int i = 0; i < link.columns.length; i++) {
      if (!selects(link.columns[i])) {
        keyValues[link.columns[i]] = container == null ? null : container.slots[link.to.key[i]];
      }
    }
  }

  private void checkSameParent(Node known, Node container) {
    Link link = requireNonNull(type.outerLink());
    Object earlier = Values.key(known.slots, link.columns);
    for (int i = 0; earlier == null && i < link.columns.length; i++) {
      known.slots[link.columns[i]] = container.slots[link.to.key[i]];
    }
    if (earlier != null
        && !Values.folded(earlier).equals(Values.folded(requireNonNull(container.key())))) {
      throw refuse(
          Staging.label(known)
              + " comes with more than one "
              + link.to.getName()
              + ", so the query does not join them by their foreign key. Correct the join, or"
              + " select "
              + names(link.columns));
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
                  : "NULL in its key " + names(type.key);
          throw refuse(
              "A row of "
                  + type.getName()
                  + " has "
                  + lack
                  + ", so it cannot be identified; leave such rows out of the query");
        }
      }
    }
  }

  private boolean selects(int... slots) {
    for (int slot : slots) {
      if (!has(keys, slot) && !has(others, slot)) {
        return false;
      }
    }
    return true;
  }

  private static boolean has(Cell[] cells, int slot) {
    for (Cell cell : cells) {
      if (cell.slot == slot) {
        return true;
      }
    }
    return false;
  }

  private String names(int[] slots) {
    return Arrays.stream(slots)
        .mapToObj(slot -> type.getName() + "." + type.column(slot).name())
        .collect(Collectors.joining(", "));
  }

  private DasException refuse(String message) {
    return new DasException(message, sql, null);
  }
}
